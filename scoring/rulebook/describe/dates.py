"""When the contest runs, and its deadlines."""

from collections.abc import Iterator
from datetime import time

from scoring.rulebook.describe.wording import Grid, Voice, _
from scoring.rulebook.schedule import Deadline
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.values import WEEKDAYS

_MONTHS = (
    *(_("January"), _("February"), _("March"), _("April"), _("May"), _("June")),
    *(_("July"), _("August"), _("September"), _("October"), _("November"), _("December")),
)
_DAYS = (_("Monday"), _("Tuesday"), _("Wednesday"), _("Thursday"), _("Friday"), _("Saturday"), _("Sunday"))
_NTH = {1: _("first"), 2: _("second"), 3: _("third"), 4: _("fourth"), 5: _("fifth")}
_STEPS = {
    "logs": _("Logs"),
    "manager_uploads": _("Managers' uploads"),
    "preliminary": _("Preliminary results"),
    "validation": _("Validation"),
    "final": _("Final results"),
}


def when(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    period = rulebook.period
    if period.months:
        yield say(
            _("The contest starts on the {nth} {weekday} of {months}."),
            nth=say(_NTH[period.week]),
            weekday=say(_DAYS[WEEKDAYS.index(period.weekday)]),
            months=say.listed(say(_MONTHS[month - 1]) for month in sorted(set(period.months))),
        )
    else:
        yield say(_("The organiser gives the dates."))
    zone = "UTC" if period.timezone == "UTC" else say(_("local time ({zone})"), zone=period.timezone)
    yield say.when(
        period.hours,
        _("It runs from {start} {zone} for {value:g} hours."),
        start=f"{period.start:%H:%M}",
        zone=zone,
    )
    yield say.when(
        not period.hours and (period.start != time(0) or period.timezone != "UTC"),
        _("A day of the contest starts at {start} {zone}."),
        start=f"{period.start:%H:%M}",
        zone=zone,
    )
    steps = _steps(rulebook)
    yield say.grid(
        {
            _("Deadline"): [say(step) for step in steps],
            _("By 23:59:59 UTC"): [_due(due, say) for due in steps.values()],
        }
    )


def limits(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    yield say(_("A QSO logged in the closing minute or later is outside the contest."))
    yield say.when(
        rulebook.deadlines.complaint_days,
        _("Complaints are taken for {value} days after the preliminary results."),
    )


def calendar(rulebook: Rulebook, year: int, say: Voice) -> Grid:
    rounds = rulebook.period.rounds(year)
    return say.grid(
        {
            _("Start (UTC)"): [f"{period.start:%Y-%m-%d %H:%M}" for period in rounds],
            _("End (UTC)"): [f"{period.end:%Y-%m-%d %H:%M}" for period in rounds],
            **{
                step: [f"{due.after(period):%Y-%m-%d}" for period in rounds]
                for step, due in _steps(rulebook).items()
            },
        }
    )


def _steps(rulebook: Rulebook) -> dict[str, Deadline]:
    return {step: due for name, step in _STEPS.items() if (due := getattr(rulebook.deadlines, name))}


def _due(deadline: Deadline, say: Voice) -> str:
    if not deadline.weekday:
        return say(_("{days} days after the contest"), days=deadline.days)
    weekday = say(_DAYS[WEEKDAYS.index(deadline.weekday)])
    if deadline.week in _NTH:
        return say(_("The {nth} {weekday} after the contest"), nth=say(_NTH[deadline.week]), weekday=weekday)
    return say(_("The {weekday} of week {week} after the contest"), week=deadline.week, weekday=weekday)
