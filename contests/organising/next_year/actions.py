"""Copies a year's contests and series into the next, with their organisers, rules and settings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Min, QuerySet
from django.utils.text import slugify

from contests.common.locks import lock_contest
from contests.common.permissions import contests_organised_by, series_organised_by
from contests.models import Contest, Series, User
from contests.organising.contests.actions import copy_of, free_slug
from contests.organising.contests.dates import deadlines_after_move, first_day, period_next_year, redated
from contests.organising.rulebooks.actions import adapted
from contests.organising.series.actions import Session, add_rounds, round_slug
from contests.results.rules import newer_settings
from scoring.rulebook import Period

# An announcement and a write-up speak of their own year, and are not copied.
_SETTINGS = ("rulebook_name", "simulated", "autopilot", "rules_url", "contact_name", "contact_email")


def series_of_year(user: User, year: int) -> QuerySet[Series]:
    """A season that runs into the next year belongs to the one in which it starts."""
    own = Series.objects.filter(pk__in=series_organised_by(user)).annotate(first=Min("contests__starts_at"))
    return own.filter(first__year=year).select_related("next").order_by("first", "id")


def contests_of_year(user: User, year: int) -> QuerySet[Contest]:
    """But for the rounds of this person's series, which go with those."""
    own = (
        contests_organised_by(user).filter(starts_at__year=year).exclude(series__in=series_organised_by(user))
    )
    return own.select_related("next").order_by("starts_at", "id")


def title_next_year(series: Series) -> str:
    """Each year in it goes up, as in “Winter 2026/27”."""
    years = r"\b((?:19|20)\d\d)(?:([/–-])(\d\d))?\b"
    title = re.sub(years, _next_years, series.title)
    first = series.contests.earliest("starts_at").starts_at
    return title if title != series.title else f"{title[:105]} {first.year + 1}"


def _next_years(found: re.Match[str]) -> str:
    second = f"{found[2]}{(int(found[3]) + 1) % 100:02}" if found[3] else ""
    return f"{int(found[1]) + 1}{second}"


@dataclass(frozen=True)
class Copier:
    by: User
    take_up: bool = True  # Whether rules that an earlier release stored get today's checking.

    @transaction.atomic
    def copy(self, series: Iterable[Series], contests: Iterable[Contest]) -> None:
        """All or nothing. What has been copied before is passed over, so a double click does no harm."""
        series, contests = list(series), list(contests)
        rounds = Contest.objects.filter(series__in=series).values_list("pk", flat=True)
        for pk in sorted({*rounds, *(contest.pk for contest in contests)}):
            lock_contest(pk)
        for each in series:
            if not Series.objects.filter(previous=each).exists():
                self._series(each)
        for contest in contests:
            self._contest(contest)

    def _series(self, old: Series) -> None:
        title = title_next_year(old)
        year = old.contests.earliest("starts_at").starts_at.year
        new = Series.objects.create(
            slug=free_slug(Series, _slug(old, title, year)), title=title, **self._same(old)
        )
        new.organisers.set(old.organisers.all())
        rounds = list(old.contests.order_by("starts_at", "id"))
        copies = list(filter(None, (self._contest(contest, (old, new)) for contest in rounds)))
        add_rounds(new, self.by, _rest_of_calendar(old, rounds, copies), copies)

    def _contest(self, old: Contest, series: tuple[Series, Series] | None = None) -> Contest | None:
        if copied := Contest.objects.filter(previous=old).first():
            return copied
        if (period := period_next_year(old)) is None:
            return None
        title, slug = _names(old, period, series)
        new = Contest.objects.create(
            slug=slug,
            title=title,
            starts_at=period.start,
            ends_at=period.end,
            claims_from=old.claims_from,
            **deadlines_after_move(old, old.rulebook, period),
            **self._same(old),
        )
        new.organisers.set(old.organisers.all())
        return new

    def _same(self, old: Contest | Series) -> dict[str, object]:
        rules = {name: getattr(old, name) for name in ("rulebook_text", "rulebook_settings")}
        if self.take_up and (newer := newer_settings(old)):
            rules = copy_of(adapted(old.rulebook, newer))
        return {"previous": old, **rules, **{name: getattr(old, name) for name in _SETTINGS}}


def _names(old: Contest, period: Period, series: tuple[Series, Series] | None) -> tuple[str, str]:
    title = redated(old.title, old.starts_at, period.start)[:150]
    if series and old.title.startswith(f"{series[0].title}, "):
        rest = redated(old.title.removeprefix(series[0].title), old.starts_at, period.start)
        title = f"{series[1].title}{rest}"[:150]
    if series and old.slug.startswith(f"{series[0].slug[:64]}-"):
        return title, round_slug(series[1], period)
    return title, free_slug(Contest, _slug(old, title, old.starts_at.year))


def _slug(old: Contest | Series, title: str, year: int) -> str:
    if title != old.title and old.slug == slugify(old.title):
        return slugify(title)
    return (
        old.slug.replace(str(year), str(year + 1)) if str(year) in old.slug else f"{old.slug[:70]}-{year + 1}"
    )


def _rest_of_calendar(series: Series, rounds: list[Contest], copies: list[Contest]) -> list[Session]:
    """A series that held every round of its calendar does so again, though a year has more fifth Tuesdays."""
    rulebook = series.rulebook
    year = first_day(rulebook, rounds[0].period).year
    if not {each.period for each in rulebook.calendar(year)} <= {contest.period for contest in rounds}:
        return []
    taken = {contest.period for contest in copies}
    return [each for each in rulebook.calendar(year + 1) if each.period not in taken]
