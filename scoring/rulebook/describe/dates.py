"""When the contest runs, and its deadlines."""

from collections.abc import Iterator
from datetime import time

from scoring.rulebook.deadlines import Deadline
from scoring.rulebook.describe.wording import Grid, Voice, _, briefly, in_contest
from scoring.rulebook.schedule import LAST, BandHours, Schedule
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.values import WEEKDAYS

_MONTHS = (
    *(_("January"), _("February"), _("March"), _("April"), _("May"), _("June")),
    *(_("July"), _("August"), _("September"), _("October"), _("November"), _("December")),
)
_DAYS = (_("Monday"), _("Tuesday"), _("Wednesday"), _("Thursday"), _("Friday"), _("Saturday"), _("Sunday"))
_NTH = {1: _("first"), 2: _("second"), 3: _("third"), 4: _("fourth"), 5: _("fifth"), LAST: _("last")}
_STEPS = {
    "logs": _("Logs"),
    "manager_uploads": _("Managers' uploads"),
    "preliminary": _("Preliminary results"),
    "validation": _("Validation"),
    "final": _("Final results"),
}


def when(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    yield from _sessions(rulebook, say) if rulebook.period.sessions else _one_kind_of_round(rulebook, say)
    steps = _steps(rulebook)
    yield say.grid(
        {
            _("Deadline"): [say(step) for step in steps],
            _("By 23:59:59 UTC"): [_due(due, say) for due in steps.values()],
        }
    )


def _one_kind_of_round(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    period, zone = rulebook.period, _zone(rulebook, say)
    if period.months:
        yield say(
            _("The contest starts on the {day} of {months}."),
            day=_day(period, say),
            months=_months(period, say),
        )
    else:
        yield say(_("The organiser gives the dates."))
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


def _sessions(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    parts = [
        (plain, in_contest(rulebook, bands or rulebook.bands)) for plain, bands in rulebook.period.parts()
    ]
    parts = [part for part in parts if part[1]]
    yield say.grid(
        {
            _("Bands"): [briefly(rulebook, bands, say) for _plain, bands in parts],
            _("Day"): [_day(plain, say) for plain, _bands in parts],
            _("Months"): [_months(plain, say) for plain, _bands in parts],
            _("From"): [f"{plain.start:%H:%M}" for plain, _bands in parts],
            _("Hours"): [f"{plain.hours:g}" for plain, _bands in parts],
        }
    )
    yield say(
        _("Each of these days is a round of its own. The hours are in {zone}."), zone=_zone(rulebook, say)
    )


def _day(period: Schedule, say: Voice) -> str:
    if period.day:
        return say(_("day {day}"), day=period.day)
    return say(
        _("{weekday} of the {nth} full weekend") if period.full_weekend else _("{nth} {weekday}"),
        nth=say(_NTH[period.week]),
        weekday=say(_DAYS[WEEKDAYS.index(period.weekday)]),
    )


def _months(period: Schedule, say: Voice) -> str:
    months = sorted(set(period.months))
    if len(months) == len(_MONTHS):
        return say(_("each month that has one") if period.week == 5 or period.day > 28 else _("every month"))
    # The months that begin and end a run, which may go over the new year.
    firsts = [month for month in months if (month - 2) % 12 + 1 not in months]
    lasts = [month for month in months if month % 12 + 1 not in months]
    if len(months) > 3 and len(firsts) == 1:
        first, last = (say(_MONTHS[month - 1]) for month in (*firsts, *lasts))
        return say(_("each month from {first} to {last}"), first=first, last=last)
    return say.listed(say(_MONTHS[month - 1]) for month in months)


def _zone(rulebook: Rulebook, say: Voice) -> str:
    zone = rulebook.period.timezone
    return "UTC" if zone == "UTC" else say(_("local time ({zone})"), zone=zone)


def limits(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    period = rulebook.period
    bands_of: dict[BandHours, list[str]] = {}
    for band in in_contest(rulebook, period.band_hours):
        bands_of.setdefault(period.band_hours[band], []).append(band)
    for own, bands in bands_of.items():
        yield say(
            _("On {bands}, QSOs count only on {weekday}, from {start} {zone} for {hours:g} hours.")
            if own.weekday
            else _("On {bands}, QSOs count only from {start} {zone} for {hours:g} hours."),
            bands=say.listed(bands),
            weekday=own.weekday and say(_DAYS[WEEKDAYS.index(own.weekday)]),
            start=f"{own.start:%H:%M}",
            zone=_zone(rulebook, say),
            hours=own.hours,
        )
    yield say(
        _("A QSO logged in the closing minute still counts.")
        if period.closing_minute
        else _("A QSO logged in the closing minute or later is outside the contest.")
    )
    yield say.when(
        rulebook.deadlines.complaint_days,
        _("Complaints are taken for {value} days after the preliminary results."),
    )


def calendar(rulebook: Rulebook, year: int, say: Voice) -> Grid:
    held = rulebook.calendar(year)
    rounds = [period for period, _bands in held]
    bands = [", ".join(bands) for _period, bands in held]
    return say.grid(
        {
            _("Start (UTC)"): [f"{period.start:%Y-%m-%d %H:%M}" for period in rounds],
            _("End (UTC)"): [f"{period.end:%Y-%m-%d %H:%M}" for period in rounds],
            _("Bands"): [names or say(_("All")) for names in bands] if any(bands) else [],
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
