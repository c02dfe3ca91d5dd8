"""When the contest runs, and its deadlines."""

from collections.abc import Iterator
from datetime import time

from scoring.messages import Voice, _, listed, ngettext, pgettext
from scoring.rulebook.deadlines import Deadline
from scoring.rulebook.describe.wording import Grid, briefly, grid, in_contest
from scoring.rulebook.schedule import LAST, BandHours, Schedule
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.values import WEEKDAYS

_MONTHS = (
    *(_("January"), _("February"), _("March"), _("April"), _("May"), _("June")),
    *(_("July"), _("August"), _("September"), _("October"), _("November"), _("December")),
)
_DAYS = (_("Monday"), _("Tuesday"), _("Wednesday"), _("Thursday"), _("Friday"), _("Saturday"), _("Sunday"))
# Translators: a day in a month or after the contest.
_NTH = {
    1: _("first {weekday}"),
    2: _("second {weekday}"),
    3: _("third {weekday}"),
    4: _("fourth {weekday}"),
    5: _("fifth {weekday}"),
    LAST: _("last {weekday}"),
}
_NTH_FEMININE = {
    1: pgettext("feminine weekday", "first {weekday}"),
    2: pgettext("feminine weekday", "second {weekday}"),
    3: pgettext("feminine weekday", "third {weekday}"),
    4: pgettext("feminine weekday", "fourth {weekday}"),
    5: pgettext("feminine weekday", "fifth {weekday}"),
    LAST: pgettext("feminine weekday", "last {weekday}"),
}
# Translators: never shown. The feminine weekdays, with Monday as 1: 3 6 7 in Czech. 0 for none.
_FEMININE_DAYS = pgettext("feminine weekdays", "0")
_OF_WEEKEND = {
    1: _("{weekday} of the first full weekend"),
    2: _("{weekday} of the second full weekend"),
    3: _("{weekday} of the third full weekend"),
    4: _("{weekday} of the fourth full weekend"),
    5: _("{weekday} of the fifth full weekend"),
    LAST: _("{weekday} of the last full weekend"),
}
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
    yield grid(
        say,
        {
            _("Deadline"): [say(step) for step in steps],
            _("By 23:59:59 UTC"): [_due(due, say) for due in steps.values()],
        },
    )


def _one_kind_of_round(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    period, zone = rulebook.period, _zone(rulebook, say)
    if period.months:
        yield say(
            _("Day of the start: {day}. Months: {months}."),
            day=_day(period, say),
            months=_months(period, say),
        )
    else:
        yield say(_("The organiser gives the dates."))
    yield say.when(
        period.hours,
        ngettext(
            "The contest starts at {start} {zone} and lasts {count} hour.",
            "The contest starts at {start} {zone} and lasts {count} hours.",
        ),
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
    yield grid(
        say,
        {
            _("Bands"): [briefly(rulebook, bands, say) for _plain, bands in parts],
            _("Day"): [_day(plain, say) for plain, _bands in parts],
            _("Months"): [_months(plain, say) for plain, _bands in parts],
            pgettext("time of day", "From"): [f"{plain.start:%H:%M}" for plain, _bands in parts],
            _("Hours"): [say.number(plain.hours) for plain, _bands in parts],
        },
    )
    yield say(
        _("Each of these days is a separate round. The times are in {zone}."), zone=_zone(rulebook, say)
    )


def _day(period: Schedule, say: Voice) -> str:
    if period.day:
        return say(_("day {day}"), day=period.day)
    if period.full_weekend:
        return say(_OF_WEEKEND[period.week], weekday=_DAYS[WEEKDAYS.index(period.weekday)])
    return _nth(period.week, period.weekday, say)


def _nth(week: int, weekday: str, say: Voice) -> str:
    index = WEEKDAYS.index(weekday)
    forms = _NTH_FEMININE if str(index + 1) in say(_FEMININE_DAYS) else _NTH
    return say(forms[week], weekday=_DAYS[index])


def _months(period: Schedule, say: Voice) -> str:
    months = sorted(set(period.months))
    if len(months) == len(_MONTHS):
        return say(
            _("each month that has this day") if period.week == 5 or period.day > 28 else _("every month")
        )
    # The months that begin and end a run, which may go over the new year.
    firsts = [month for month in months if (month - 2) % 12 + 1 not in months]
    lasts = [month for month in months if month % 12 + 1 not in months]
    if len(months) > 3 and len(firsts) == 1:
        first, last = (say(_MONTHS[month - 1]) for month in (*firsts, *lasts))
        return say(_("each month from {first} to {last}"), first=first, last=last)
    return say(listed(_MONTHS[month - 1] for month in months))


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
            ngettext(
                "On {bands}, QSOs count only for {count} hour. Start: {weekday}, {start} {zone}.",
                "On {bands}, QSOs count only for {count} hours. Start: {weekday}, {start} {zone}.",
            )
            if own.weekday
            else ngettext(
                "On {bands}, QSOs count only for {count} hour. Start: {start} {zone}.",
                "On {bands}, QSOs count only for {count} hours. Start: {start} {zone}.",
            ),
            bands=listed(bands),
            weekday=own.weekday and say(_DAYS[WEEKDAYS.index(own.weekday)]),
            start=f"{own.start:%H:%M}",
            zone=_zone(rulebook, say),
            count=own.hours,
        )
    yield say(
        _("A QSO logged at exactly the end time still counts.")
        if period.closing_minute
        else _("A QSO logged at the end time or later is outside the contest.")
    )
    yield say.when(
        rulebook.deadlines.complaint_days,
        ngettext(
            "You can send a complaint for {count} day after the preliminary results.",
            "You can send a complaint for {count} days after the preliminary results.",
        ),
    )


def calendar(rulebook: Rulebook, year: int, say: Voice) -> Grid:
    held = rulebook.calendar(year)
    rounds = [period for period, _bands in held]
    bands = [", ".join(bands) for _period, bands in held]
    return grid(
        say,
        {
            _("Start (UTC)"): [say.time(period.start) for period in rounds],
            _("End (UTC)"): [say.time(period.end) for period in rounds],
            _("Bands"): [names or say(pgettext("bands", "All")) for names in bands] if any(bands) else [],
            **{
                step: [say.day(due.after(period).date()) for period in rounds]
                for step, due in _steps(rulebook).items()
            },
        },
    )


def _steps(rulebook: Rulebook) -> dict[str, Deadline]:
    return {step: due for name, step in _STEPS.items() if (due := getattr(rulebook.deadlines, name))}


def _due(deadline: Deadline, say: Voice) -> str:
    if not deadline.weekday:
        return say(
            ngettext("{count} day after the contest", "{count} days after the contest"), count=deadline.days
        )
    weekday = say(_DAYS[WEEKDAYS.index(deadline.weekday)])
    if deadline.week in _NTH:
        # Translators: {day} is, for example, "second Monday".
        return say(_("The {day} after the contest"), day=_nth(deadline.week, deadline.weekday, say))
    return say(_("The {weekday} of week {week} after the contest"), week=deadline.week, weekday=weekday)
