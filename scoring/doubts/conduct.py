"""QSOs which suggest that a rule was dodged, or the log carelessly kept."""

from collections.abc import Iterator

import numpy as np

from scoring.checking import counting, operating
from scoring.checking.blanks import partners_modes
from scoring.collecting import prefix_of
from scoring.countries import country_of
from scoring.doubts.inquiry import ALWAYS, Inquiry, Pattern, Suspicion
from scoring.jit import Ints, Mask
from scoring.log import BLANK, Mode, to_minute
from scoring.messages import _
from scoring.verdicts import DELETED, Field, Reason, Verdict


def conduct(inquiry: Inquiry) -> Iterator[Suspicion]:
    columns, rulebook = inquiry.columns, inquiry.columns.rulebook
    # A fault already explains the QSOs that it loses.
    sound = np.ones(columns.log_count, np.bool_)
    sound[list(inquiry.faults)] = False
    yield Suspicion(
        "many_deleted",
        np.flatnonzero(DELETED[inquiry.ledger.verdict] & sound[columns.log]),
        _("{count} of {qsos} QSOs are deleted."),
        (Pattern(5, qsos_percent=20),),
        gainful=False,
    )
    yield Suspicion(
        "blank_sent",
        _blank_sent(inquiry),
        _("{count} of {qsos} QSOs leave out what was sent, so the partner's copy of it cannot be checked."),
        (Pattern(3, qsos_percent=20),),
        gainful=bool(rulebook.checking.both_lose or rulebook.checking.both_lose_for),
    )
    yield Suspicion(
        "other_mode",
        _other_modes(inquiry),
        _("QSOs that would not count in the mode that the partner logged: {calls}."),
        (Pattern(3),),
    )
    yield Suspicion(
        "own_operator",
        np.flatnonzero(inquiry.counts & operating.with_own_operators(columns)),
        _("QSOs with the entry's own operators: {calls}."),
        ALWAYS,
    )
    yield Suspicion(
        "other_prefix",
        _other_prefixes(inquiry),
        _("Calls with a prefix or suffix that bears on the score and is not the partner's own: {calls}."),
        (Pattern(3),),
    )
    yield from _six_hours(inquiry)
    if rulebook.counting.serials_from_one and rulebook.exchange.serial:
        yield from _numbering(inquiry)


def _blank_sent(inquiry: Inquiry) -> Ints:
    columns, rulebook = inquiry.columns, inquiry.columns.rulebook
    blank = (columns.submitted.sent <= 0) & rulebook.exchange.serial
    blank |= (columns.sent_report == BLANK) & rulebook.exchange.report
    if rulebook.extra != "none":
        unstated = columns.by_log(lambda participant: not participant.log.exchange.strip())
        blank |= unstated[columns.log] & (columns.extra != b"")[inquiry.case.witness]
    return np.flatnonzero(blank & inquiry.paired & inquiry.counts)


def _other_modes(inquiry: Inquiry) -> Ints:
    columns = inquiry.columns
    rows = np.flatnonzero(
        inquiry.paired & inquiry.counts & (columns.mode != columns.mode[inquiry.case.witness])
    )
    if not len(rows):
        return rows
    theirs = partners_modes(columns, inquiry.case, rows)
    barred = ~operating.modes_by_log(columns)[columns.log[rows], theirs]
    if columns.rulebook.counting.once_per == "mode":
        repeat = inquiry.ledger.verdict[inquiry.case.witness[rows]] == Verdict.DUPE
        barred |= repeat & (theirs != Mode.NONE) & (theirs != columns.mode[rows])
    return rows[barred]


def _other_prefixes(inquiry: Inquiry) -> Ints:
    """A wrong prefix does not cost the QSO, so it must not quietly bring a country or a home station."""
    columns, case, rules = inquiry.columns, inquiry.case, inquiry.columns.rulebook.scoring
    kinds = (*rules.multipliers, *rules.bonuses)
    if not rules.partner_factors and set(kinds) <= {"squares", "locators"}:
        return np.empty(0, np.int64)
    rows = np.flatnonzero(inquiry.counts & inquiry.paired & (case.differs & Field.CALL != 0))
    origin = prefix_of if any(kind.endswith("prefixes") for kind in kinds) else country_of
    calls = zip(columns.call[rows].tolist(), case.view.own_call[case.partner_log[rows]].tolist(), strict=True)
    differs = [origin(columns.calls[logged]) != origin(columns.calls[own]) for logged, own in calls]
    return rows[np.array(differs, np.bool_)]


def _six_hours(inquiry: Inquiry) -> Iterator[Suspicion]:
    """An entry can move its hours by giving wrong times or none, or by leaving QSOs out."""
    columns, case = inquiry.columns, inquiry.case
    limited = counting.on_the_clock(columns)
    if not limited.any():
        return
    own = columns.as_logged[(limited[columns.log] & columns.claimed)[columns.as_logged]]
    mate = case.witness[own]
    disputed = (case.differs[own] & Field.TIME != 0) & (inquiry.ledger.reason[own] != Reason.PARTNER_TIME)
    theirs = (mate != BLANK) & columns.timed[mate] & (disputed | ~columns.timed[own])
    known = theirs | columns.timed[own]
    minute = np.where(theirs, case.view.minute[mate], columns.submitted.minute[own])
    omitted = np.flatnonzero((case.partner_log != BLANK) & ~inquiry.paired & columns.claimed & columns.timed)
    omitted = omitted[limited[case.partner_log[omitted]] & case.used[columns.log[omitted]]]

    def late(rows: Ints, minutes: Ints) -> Ints:
        logs = np.append(columns.log[rows], case.partner_log[omitted])
        over = counting.beyond_six_hours(
            columns, inquiry.period, logs, np.append(minutes, case.view.minute[omitted])
        )
        return np.sort(rows[over[: len(rows)] & inquiry.counts[rows]])

    by_partners = late(own[known], minute[known])
    yield Suspicion(
        "six_hours",
        by_partners,
        _("By the times in the partners' logs, {count} of {qsos} QSOs came after the six hours."),
        (Pattern(3, qsos_percent=10),),
    )
    if not known.all():
        yield Suspicion(
            "six_hours_untimed",
            np.setdiff1d(late(own, _guessed_times(inquiry, own, minute, known)), by_partners),
            _("Some QSOs have no time, and they may put {count} of {qsos} QSOs after the six hours."),
            ALWAYS,
        )


def _guessed_times(inquiry: Inquiry, rows: Ints, minute: Ints, known: Mask) -> Ints:
    """Evenly between the known times. Before the first of them, from up to an hour earlier."""
    guessed, log = minute.copy(), inquiry.columns.log[rows]
    for one in np.unique(log[~known]).tolist():
        places = np.arange(*np.searchsorted(log, (one, one + 1)))
        if len(given := places[known[places]]):
            earliest = max(minute[given[0]] - 60, to_minute(inquiry.period.start))
            guessed[places] = np.interp(places, given, minute[given], left=earliest)
    return guessed


def _numbering(inquiry: Inquiry) -> Iterator[Suspicion]:
    """A gap or two is a QSO that was begun and struck out."""
    columns, sent = inquiry.columns, inquiry.columns.submitted.sent
    rows = columns.as_logged[(sent > 0)[columns.as_logged]]
    log, serial = columns.log[rows], sent[rows]
    first = np.append(True, log[1:] != log[:-1])[: len(rows)]
    lowest = np.full(columns.log_count, np.iinfo(np.int64).max)
    np.minimum.at(lowest, log, serial)
    excused = [log for log, faults in inquiry.faults.items() if _IN_SERIALS & {one.kind for one in faults}]
    counted = ~np.isin(log, excused, kind="table") if excused else np.ones(len(rows), np.bool_)
    yield Suspicion(
        "first_serial",
        np.sort(rows[(lowest[log] > 1) & counted]),
        _("The sent serials do not start from 001, as the rules require."),
        ALWAYS,
        gainful=False,
    )
    yield Suspicion(
        "serial_steps",
        np.sort(rows[~first & (np.diff(serial, prepend=0) != 1) & counted & (lowest[log] == 1)]),
        _("{count} sent serials are not one more than the last, as the rules require."),
        # Two neighbours in the wrong order make three such steps.
        (Pattern(4, qsos_percent=20), Pattern(3, qsos_percent=50)),
        gainful=False,
    )


_IN_SERIALS = frozenset({"sent_serials", "swapped_serials", "missing_records", "not_borne_out", "band"})
