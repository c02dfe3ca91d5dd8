"""The health of every part on one page, for the site's administrators."""

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.guards import require
from contests.common.permissions import may_administer
from robot import health
from robot.scheduled_backups import age_of_last


def status(request: HttpRequest) -> HttpResponse:
    require(may_administer(request.user))
    age = age_of_last()
    context = {
        "title": _("The site's health"),
        "parts": {
            _("Redis"): health.broker_problem(),
            _("Background work"): health.worker_problem(),
            _("Mail"): health.mail_problem(),
            _("Backups"): health.backup_problem(),
        },
        "last_backup": None if age is None else timezone.now() - age,
    }
    return render(request, "admin/status.html", admin.site.each_context(request) | context)
