"""A contest's dates under other rules, or in another year. What an organiser set by hand is kept."""

import re
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.formats import date_format

from contests.models import Contest
from scoring.rulebook import Period, Rulebook

DEADLINES = ("logs_due", "manager_uploads_due", "preliminary_due", "validation_due", "final_due")
Deadlines = dict[str, datetime | None]


def deadlines_for(rulebook: Rulebook, period: Period) -> Deadlines:
    rules = {name: getattr(rulebook.deadlines, name.removesuffix("_due")) for name in DEADLINES}
    due = {name: rule.after(period) if rule else None for name, rule in rules.items()}
    # Rules that name weekdays can come out of order for a contest on other days than theirs.
    first = due["logs_due"] or period.end
    return {name: time and max(time, first) for name, time in due.items()}


def own_deadlines(contest: Contest) -> Deadlines:
    """Those that are not the rulebook's."""
    usual = deadlines_for(contest.rulebook, contest.period)
    return {name: getattr(contest, name) for name in DEADLINES if getattr(contest, name) != usual[name]}


def deadlines_after_move(contest: Contest, rulebook: Rulebook, period: Period) -> Deadlines:
    """One that was set by hand stays as many days after the contest."""
    shift = period.end.date() - contest.ends_at.date()
    own = {name: due and max(due + shift, period.end) for name, due in own_deadlines(contest).items()}
    return deadlines_for(rulebook, period) | own


def first_day(rulebook: Rulebook, period: Period) -> date:
    """The local day, which in UTC may be the one before or after."""
    return period.start.astimezone(ZoneInfo(rulebook.period.timezone)).date()


def period_under(contest: Contest, rulebook: Rulebook) -> Period | None:
    """When it would run by these rules. None if it has hours of its own."""
    old, day = contest.rulebook, first_day(contest.rulebook, contest.period)
    if old.period == rulebook.period:
        return contest.period
    if _is_on_calendar(contest) and (moved := _same_round(contest, rulebook, day.year)):
        return moved
    return (
        rulebook.period.on(day, rulebook.bands) if old.period.on(day, old.bands) == contest.period else None
    )


def period_next_year(contest: Contest) -> Period | None:
    """By the rulebook's calendar, which may lack it, or else on the same weekday of the same month."""
    rulebook = contest.rulebook
    start = contest.starts_at.astimezone(ZoneInfo(rulebook.period.timezone))
    if _is_on_calendar(contest):
        return _same_round(contest, rulebook, start.year + 1)
    month = (start.replace(year=start.year + 1, day=1) + timedelta(days=day) for day in range(31))
    alike = [day for day in month if (day.month, day.weekday()) == (start.month, start.weekday())]
    moved = alike[min((start.day - 1) // 7, len(alike) - 1)].astimezone(UTC)
    return Period(moved, moved + (contest.ends_at - contest.starts_at))


def _calendar(rulebook: Rulebook, year: int) -> list[Period]:
    return [each.period for each in rulebook.calendar(year)]


def _is_on_calendar(contest: Contest) -> bool:
    return contest.period in _calendar(contest.rulebook, first_day(contest.rulebook, contest.period).year)


def _same_round(contest: Contest, rulebook: Rulebook, year: int) -> Period | None:
    """The one in the same place of the year or, if the years differ in length, of the month."""
    day = first_day(contest.rulebook, contest.period)
    old, new = _calendar(contest.rulebook, day.year), _calendar(rulebook, year)
    if len(old) != len(new):
        old = [period for period in old if first_day(contest.rulebook, period).month == day.month]
        new = [period for period in new if first_day(rulebook, period).month == day.month]
    return dict(zip(old, new, strict=False)).get(contest.period)


def redated(text: str, old: datetime, new: datetime) -> str:
    """A title that names the old day, month or year, made to name the new one."""
    words = {date_format(old, form): date_format(new, form) for form in ("j F", "F", "Y")}
    return re.sub(rf"\b({'|'.join(map(re.escape, words))})\b", lambda found: words[found[0]], text)
