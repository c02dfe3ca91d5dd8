"""Creating a series, and changing its rounds and rules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.db import IntegrityError, transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import Contest, Series, User
from contests.organising.contests.actions import (
    bands_in_brief,
    change_rules,
    copy_of,
    create_contest,
    free_slug,
)
from contests.organising.contests.dates import own_deadlines, period_under
from contests.organising.rulebooks.actions import on_bands
from scoring.rulebook import Period, Rulebook, RulebookError

Session = tuple[Period, Sequence[str]]  # A round's period, and its bands if it lacks some of the series'.


@transaction.atomic
def create_series(
    organiser: User,
    *,
    slug: str,
    title: str,
    rulebook_text: str,
    sessions: Iterable[Session] = (),
    rulebook_name: str = "",
    simulated: bool = False,
    autopilot: bool = False,
) -> Series:
    """Makes a contest for each session: all of them, or nothing."""
    series = Series(
        slug=slug,
        title=title,
        rulebook_name=rulebook_name,
        simulated=simulated,
        autopilot=autopilot,
        **copy_of(rulebook_text),
    )
    try:
        series.save()
    except IntegrityError:
        raise RefusedError(_("There is already a series at the address “%s”.") % slug) from None
    series.organisers.add(organiser)
    add_rounds(series, organiser, sessions)
    return series


@transaction.atomic
def add_rounds(
    series: Series, organiser: User, sessions: Iterable[Session] = (), contests: Iterable[Contest] = ()
) -> None:
    """New rounds under the series' rules, and contests that exist already and keep their own."""
    series = Series.objects.select_for_update().get(pk=series.pk)
    rounds = [*series.contests.all()]
    for contest in [*contests, *(_new_round(series, organiser, *session) for session in sessions)]:
        if contest not in rounds:
            _check_not_twice(contest, rounds)
            rounds.append(contest)
    _check_count(series.rulebook, len(rounds))
    series.contests.add(*rounds)


@dataclass
class Reach:
    """Which rounds a change of the series' rules has reached, and why not the others."""

    changed: list[Contest] = field(default_factory=list)
    own_dates: list[Contest] = field(default_factory=list)  # Changed, but for dates that were set by hand.
    own_rulebook: list[Contest] = field(default_factory=list)
    with_logs: list[Contest] = field(default_factory=list)


@transaction.atomic
def change_series_rules(series: Series, text: str, *, empty_rounds_too: bool = False) -> Reach:
    # Rounds are locked before their series, as in publishing.
    keys = series.contests.order_by("pk").values_list("pk", flat=True) if empty_rounds_too else ()
    rounds = [lock_contest(pk) for pk in keys]
    series = Series.objects.select_for_update().get(pk=series.pk)
    copy, reach = copy_of(text), Reach()
    rulebook = Series(**copy).rulebook
    for contest in sorted(rounds, key=lambda contest: contest.starts_at):
        if not _follows(contest, series):
            reach.own_rulebook.append(contest)
        elif contest.entries.exists():
            reach.with_logs.append(contest)
        else:
            _pass_on(rulebook, series, contest, reach)
    now = series.contests.in_bulk()
    for contest in reach.changed:
        if now[contest.pk].period != contest.period:
            _check_not_twice(now[contest.pk], (other for other in now.values() if other != contest))
    _check_count(rulebook, len(now))
    Series.objects.filter(pk=series.pk).update(**copy)
    return reach


def _follows(contest: Contest, series: Series) -> bool:
    """Whether its rules began as the series' own. A cup's rounds have other rulebooks."""
    same_source = bool(series.rulebook_name) and contest.rulebook_name == series.rulebook_name
    return same_source or contest.rulebook.title == series.rulebook.title


def _pass_on(rulebook: Rulebook, series: Series, contest: Contest, reach: Reach) -> None:
    # A round that had only some of the series' bands keeps to those.
    had = contest.rulebook.bands.keys()
    bands = [] if had == series.rulebook.bands.keys() else [band for band in rulebook.bands if band in had]
    if had.isdisjoint(rulebook.bands) and had != series.rulebook.bands.keys():
        reach.own_rulebook.append(contest)
        return
    change_rules(contest, _on_bands(rulebook, bands))
    reach.changed.append(contest)
    new = Contest.objects.get(pk=contest.pk).rulebook
    kept_deadlines = new.deadlines != contest.rulebook.deadlines and own_deadlines(contest)
    if kept_deadlines or period_under(contest, new) is None:
        reach.own_dates.append(contest)


def _on_bands(rulebook: Rulebook, bands: Sequence[str]) -> str:
    try:
        return on_bands(rulebook, bands)
    except RulebookError as error:
        message = _("The rules do not fit a round on %(bands)s alone. %(why)s")
        raise RefusedError(message % {"bands": ", ".join(bands), "why": error}) from None


def round_slug(series: Series, period: Period) -> str:
    return free_slug(Contest, f"{series.slug[:64]}-{period.start:%m-%d}")


def _new_round(series: Series, organiser: User, period: Period, bands: Sequence[str]) -> Contest:
    return create_contest(
        organiser,
        slug=round_slug(series, period),
        title=", ".join([series.title[:110], *bands_in_brief(bands), date_format(period.start, "j F")]),
        rulebook_name=series.rulebook_name,
        rulebook_text=_on_bands(series.rulebook, bands),
        period=period,
        simulated=series.simulated,
        autopilot=series.autopilot,
    )


def _check_not_twice(contest: Contest, rounds: Iterable[Contest]) -> None:
    for other in rounds:
        at_once = other.starts_at < contest.ends_at and contest.starts_at < other.ends_at
        if at_once and other.rulebook.bands.keys() & contest.rulebook.bands.keys():
            raise RefusedError(
                _("Two rounds would run on one band at the same time, on %s. Their QSOs would count twice.")
                % date_format(contest.starts_at, "j F Y")
            )


def _check_count(rulebook: Rulebook, rounds: int) -> None:
    if 0 < rulebook.series.rounds < rounds:
        raise RefusedError(
            _("series.rounds: the rules allow %(allowed)s rounds, and the series would have %(count)s.")
            % {"allowed": rulebook.series.rounds, "count": rounds}
        )
