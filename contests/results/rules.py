"""Rules in plain words and as TOML, for everybody."""

from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.common.permissions import may_create_contest, may_organise
from contests.common.voice import voice
from contests.models import Contest, Series
from scoring.rulebook import Rulebook, builtin_names, current_names, example_names, load_rulebook, toml_of
from scoring.rulebook.describe import calendar, describe
from scoring.rulebook.stored import not_taken_up


class Shelf(NamedTuple):
    heading: str
    rulebooks: dict[str, Rulebook]


def shelves() -> list[Shelf]:
    """The rulebooks that come with the robot, in the order in which they are offered."""
    groups = {
        _("IARU Region 1: today's rules"): current_names(),
        _("Other contests, and earlier editions"): [n for n in builtin_names() if n not in current_names()],
        _("Examples: compare them with your current rules"): example_names(),
    }
    return [
        Shelf(heading, {name: load_rulebook(name) for name in names}) for heading, names in groups.items()
    ]


def newer_settings(holder: Contest | Series) -> dict[str, Any]:
    """What an earlier release's copy has not taken up, unless its own rulebook declines it too."""
    name = holder.rulebook_name
    declined = not_taken_up(load_rulebook(name)) if name in builtin_names() else {}
    return {key: value for key, value in not_taken_up(holder.rulebook).items() if key not in declined}


def _built_in_at(name: str) -> Rulebook:
    if name not in (*builtin_names(), *example_names()):
        raise Http404
    return load_rulebook(name)


def _download(name: str, rulebook: Rulebook) -> HttpResponse:
    response = HttpResponse(toml_of(rulebook), content_type="application/toml; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"{name}.toml") or ""
    return response


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    context = {"shelves": shelves(), "may_create": may_create_contest(request.user)}
    return render(request, "results/rules/index.html", context)


@require_safe
def rulebook(request: HttpRequest, name: str) -> HttpResponse:
    rules, year = _built_in_at(name), timezone.now().year
    years = {number: calendar(rules, number, voice) for number in (year, year + 1) if rules.calendar(number)}
    context = {
        "name": name,
        "rulebook": rules,
        "topics": describe(rules, voice),
        "years": years,
        "is_example": name in example_names(),
        "may_create": may_create_contest(request.user),
    }
    return render(request, "results/rules/rulebook.html", context)


@require_safe
def rulebook_toml(request: HttpRequest, name: str) -> HttpResponse:
    return _download(name, _built_in_at(name))


@require_safe
def contest_rules(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    published = contest.runs.filter(pk=contest.publication.run_id) if contest.publication else None
    same = {name: getattr(contest, name) for name in ("rulebook_settings", "starts_at", "ends_at")}
    context = {
        "contest": contest,
        "topics": describe(contest.rulebook, voice, dated=True),
        "changed": published is not None and not published.filter(**same).exists(),
        "may_organise": may_organise(request.user, contest),
        "outdated": bool(newer_settings(contest)),
    }
    return render(request, "results/rules/contest.html", context)


@require_safe
def contest_toml(request: HttpRequest, slug: str) -> HttpResponse:
    return _download(slug, contest_at(slug).rulebook)


@require_safe
def series_rules(request: HttpRequest, slug: str) -> HttpResponse:
    series = get_object_or_404(Series, slug=slug)
    context = {"series": series, "topics": describe(series.rulebook, voice, dated=True)}
    return render(request, "results/rules/series.html", context)


@require_safe
def series_toml(request: HttpRequest, slug: str) -> HttpResponse:
    return _download(slug, get_object_or_404(Series, slug=slug).rulebook)
