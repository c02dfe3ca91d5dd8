"""An organiser makes a contest, and changes its dates and rules."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_any_organiser, for_organiser, signed_in
from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.organising.contests.actions import change_contest, change_rules, create_contest, stranded_by
from contests.organising.contests.dates import DEADLINES
from contests.organising.contests.forms import NewContestForm, SettingsForm
from contests.organising.rulebooks.actions import text_to_edit
from contests.organising.rulebooks.editor import Editor
from contests.organising.rulebooks.forms import RulebookForm, fingerprint
from contests.organising.series.actions import add_rounds
from contests.organising.series.guards import own_series
from contests.results.rules import newer_settings
from scoring.rulebook import Period, Rulebook


@for_any_organiser
def new_contest(request: HttpRequest) -> HttpResponse:
    """The rulebook and year come in the query; the rest is asked once they are known."""
    choice = RulebookForm(request.GET, signed_in(request))
    if not choice.is_valid():
        return render(request, "organising/contests/new.html", {"form": choice})
    source = choice.cleaned_data["rulebook"]
    user, joins = signed_in(request), choice.cleaned_data["series"]
    series = own_series(request, joins) if joins else None
    form = NewContestForm(request.POST or None, source, choice.cleaned_data["year"])
    form.initial["autopilot"] = bool(series and series.autopilot)
    if form.is_valid():
        try:
            with transaction.atomic():
                contest = create_contest(user, rulebook_name=source.name, **form.cleaned_data)
                if series:
                    add_rounds(series, user, contests=[contest])
            messages.success(request, _("The contest has been created."))
            return redirect("organise-series", series.slug) if series else redirect("organise", contest.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "source": source, "series": series}
    return render(request, "organising/contests/new.html", context)


def _warning(request: HttpRequest, contest: Contest, rulebook: Rulebook, period: Period) -> dict[str, Any]:
    """Empty if no entry is stranded, or the organiser has agreed to just these."""
    stranded = stranded_by(contest, rulebook, period)
    if not stranded or request.POST.get("strand") == fingerprint(stranded):
        return {}
    return {"stranded": stranded, "strand": fingerprint(stranded)}


@for_organiser
def settings(request: HttpRequest, contest: Contest) -> HttpResponse:
    form, warning = SettingsForm(request.POST or None, contest), {}
    if form.is_valid():
        changes = form.cleaned_data
        warning = _warning(
            request, contest, contest.rulebook, Period(changes["starts_at"], changes["ends_at"])
        )
        if not warning:
            change_contest(contest, **changes)
            messages.success(request, _("The settings have been saved."))
            if any(changes[name] < changes["logs_due"] for name in filter(changes.get, DEADLINES)):
                messages.warning(request, _("Some dates come before the deadline for logs. Check them."))
            return redirect("organise", contest.slug)
    return render(request, "organising/contests/settings.html", {"contest": contest, "form": form, **warning})


@for_organiser
def edit_rules(request: HttpRequest, contest: Contest) -> HttpResponse:
    editor, warning = Editor(request, text_to_edit(contest), contest.rulebook_settings), {}
    if request.POST and editor.rulebook:
        warning = _warning(request, contest, editor.rulebook, contest.period)
    if editor.saving and not warning:
        with transaction.atomic():
            if editor.is_current(lock_contest(contest.pk).rulebook_settings):
                change_rules(contest, editor.text)
                messages.success(request, _("The rules have been saved. Published results stay as they are."))
                return redirect("organise", contest.slug)
    context = {"contest": contest, **editor.context(dated=True), **warning}
    context["outdated"] = bool(newer_settings(contest))
    return render(request, "organising/contests/edit_rules.html", context)
