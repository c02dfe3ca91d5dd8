"""A contest or series that an earlier release stored takes up today's checking."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_organiser
from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import Contest, Series
from contests.organising.contests.actions import change_contest, copy_of
from contests.organising.rulebooks.actions import adapted, rules_in
from contests.organising.series.actions import change_series_rules
from contests.organising.series.guards import for_series_organiser
from contests.organising.series.views import tell_reach
from contests.results.rules import newer_settings
from scoring.rulebook import Rulebook
from scoring.rulebook.describe import describe


@for_organiser
def for_contest(request: HttpRequest, contest: Contest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "organising/rulebooks/take_up.html", {"contest": contest, **_preview(contest)})
    with transaction.atomic():
        contest = lock_contest(contest.pk)
        if newer_settings(contest):
            change_contest(contest, **copy_of(_taken_up(contest)))
    messages.success(request, _("The contest now has today's checking. Published results stay as they are."))
    return redirect("organise", contest.slug)


@for_series_organiser
def for_series(request: HttpRequest, series: Series) -> HttpResponse:
    if request.method != "POST":
        return render(request, "organising/rulebooks/take_up.html", {"series": series, **_preview(series)})
    try:
        tell_reach(request, change_series_rules(series, _taken_up(series), empty_rounds_too=True))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("organise-series", series.slug)


def _taken_up(holder: Contest | Series) -> str:
    return adapted(holder.rulebook, newer_settings(holder))


def _preview(holder: Contest | Series) -> dict[str, Any]:
    before, after = _sentences(holder.rulebook), _sentences(rules_in(_taken_up(holder)))
    return {
        "settings": newer_settings(holder),
        "added": [sentence for sentence in after if sentence not in before],
        "dropped": [sentence for sentence in before if sentence not in after],
    }


def _sentences(rulebook: Rulebook) -> list[str]:
    return [sentence for topic in describe(rulebook, _, dated=True) for sentence in topic.sentences]
