"""QSOs that count, since nothing disproves them, but that look invented or improved."""

from collections.abc import Iterator

import numpy as np

from scoring.checking import hearsay
from scoring.checking.columns import Columns
from scoring.checking.matching import edits, in_order
from scoring.doubts.inquiry import Inquiry, Pattern, Suspicion
from scoring.doubts.places import places
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.messages import _
from scoring.verdicts import Reason, Sign

_FEW_QSOS = 8
_THIN_LOG = 2  # Confirmed QSOs. Two friends can keep up a log of so few.
_UNLIKELY = 0.02


def signs(inquiry: Inquiry, likely_miscopied: Ints) -> Iterator[Suspicion]:
    columns, case, counts = inquiry.columns, inquiry.case, inquiry.counts
    alone = _in_no_other_log(inquiry)
    hanging = np.flatnonzero(counts & inquiry.paired & ~inquiry.borne_out)
    yield Suspicion(
        "many_uniques",
        alone,
        _("{count} of {qsos} QSOs are with stations that no other log for this band holds: {calls}."),
        (Pattern(5, qsos_percent=30), Pattern(3, points_percent=25, dearer=True)),
    )
    yield Suspicion(
        "unsupported_logs",
        hanging,
        _("{count} of {qsos} QSOs are confirmed by logs that the rest of the contest did not work: {calls}."),
        (Pattern(4, qsos_percent=15), Pattern(3, points_percent=10, dearer=True)),
        Sign.UNSUPPORTED_LOG,
    )
    yield Suspicion(
        "not_in_unsupported_log",
        _spared_by_silence(inquiry),
        _(
            "QSOs that are not in the partner's log, and that count only because nobody confirms that "
            "log: {calls}."
        ),
        (Pattern(2), Pattern(1, points_percent=10, dearer=True)),
        Sign.UNSUPPORTED_LOG,
    )
    yield Suspicion(
        "likely_miscopied",
        likely_miscopied,
        _("Uniques that look like a miscopy of a much-worked call: {calls}."),
        (Pattern(3, qsos_percent=5),),
        Sign.LIKELY_MISCOPIED,
    )
    yield Suspicion(
        "guesses",
        _guesses(inquiry),
        _("QSOs that are logged more than once within minutes, with different details: {calls}."),
        (Pattern(3),),
        Sign.GUESSED,
    )
    if columns.rulebook.exchange.serial and not columns.rulebook.checking.rover_km:
        odd = hearsay.out_of_order(columns, case.view, case.partner_log == BLANK)
        yield Suspicion(
            "serial_out_of_order",
            np.flatnonzero(odd),
            _("Received serials that do not fit among those that others received from the station: {calls}."),
            (Pattern(5, qsos_percent=20),),
            Sign.SERIAL_OUT_OF_ORDER,
        )
    lone = np.union1d(alone, hanging)
    yield Suspicion(
        "dear_unchecked",
        np.setdiff1d(_dear_unchecked(inquiry), lone, assume_unique=True),
        _("QSOs that no full log confirms, and that are worth much more than this log's others: {calls}."),
        (),
        adds_up=False,
    )
    yield Suspicion(
        "unconfirmed_tail",
        _unconfirmed_tails(inquiry),
        _("The log ends with {count} unconfirmed QSOs in a row, which is unlikely by chance: {calls}."),
        (),
        adds_up=False,
    )
    yield from places(inquiry, lone)


def _in_no_other_log(inquiry: Inquiry) -> Ints:
    """Counting rows whose station sent no log for the band, and is in no other supported log for it."""
    columns, rows = inquiry.columns, inquiry.heard
    log, bands = columns.log[rows], np.unique(columns.own_band, return_inverse=True)[1]
    subject = bands[log] * len(columns.stations) + columns.station[rows]
    credible = (inquiry.case.used & ~inquiry.unsupported)[log]
    held = hearsay.held_by_another(subject, log, credible, int(subject.max(initial=0)) + 1)
    return rows[~held & inquiry.counts[rows]]


def _spared_by_silence(inquiry: Inquiry) -> Ints:
    """Where the partner's log has a fault, that is the doubt, and those who worked the station have none."""
    columns, case = inquiry.columns, inquiry.case
    rows = np.flatnonzero(inquiry.counts & (inquiry.ledger.reason == Reason.NOT_BORNE_OUT))
    if not len(rows):
        return rows
    return rows[~np.isin(columns.log_of_partner(case.view, case.unsupported)[rows], list(inquiry.faults))]


def _dear_unchecked(inquiry: Inquiry) -> Ints:
    """Anybody can claim a station that was heard working others, and a cheat picks the dear ones."""
    columns, points = inquiry.columns, inquiry.worth.points
    confirmed = inquiry.counts & inquiry.borne_out
    total, qsos = inquiry.by_log(confirmed, points), inquiry.by_log(confirmed)
    # Half as much again as the average confirmed QSO, and more where few QSOs make that average.
    limit = np.where(qsos > 0, total * (1.5 * qsos + _FEW_QSOS) / np.maximum(qsos, 1) ** 2, np.inf)
    # From the edge of the crowd every path is long, so the band's average sets a limit too.
    usual = inquiry.on_band(inquiry.points) / np.maximum(inquiry.on_band(np.array(inquiry.totals.qsos)), 1)
    rows = np.flatnonzero(inquiry.counts & (points >= np.minimum(limit, 3 * usual)[columns.log]))
    unchecked = rows[~confirmed[rows] | (qsos[inquiry.case.partner_log[rows]] <= _THIN_LOG)]
    # Where the far stations mostly send no log, everybody's dear QSOs are unchecked, and that says nothing.
    dear, alike = (inquiry.on_band(own) - own for own in map(inquiry.by_log, (rows, unchecked)))
    return unchecked[((3 * alike <= 2 * dear) | (alike < _FEW_QSOS))[columns.log[unchecked]]]


def _unconfirmed_tails(inquiry: Inquiry) -> Ints:
    """Padding goes after the last real QSO, where it upsets no serial that a partner received."""
    columns = inquiry.columns
    paired, last = np.flatnonzero(inquiry.borne_out), np.full(columns.log_count, BLANK)
    np.maximum.at(last, columns.log[paired], columns.position[paired])
    in_tail = columns.position > last[columns.log]
    length = inquiry.by_log(in_tail)
    before = np.diff(columns.starts) - length
    # The chance of such a run, were the tail like the rest of the log, given one more QSO of each kind.
    chance = ((before - inquiry.by_log(paired) + 1) / (before + 2)) ** length
    return np.flatnonzero(in_tail & inquiry.counts & ((chance < _UNLIKELY) & (before > 0))[columns.log])


def _guesses(inquiry: Inquiry) -> Ints:
    """Records that repeat a recent QSO with another exchange or a like call, where one of them counts."""
    columns, own = inquiry.columns, inquiry.columns.submitted
    tolerance = columns.rulebook.checking.time_tolerance
    rows = columns.by_time[(columns.claimed & columns.timed)[columns.by_time]]
    later, earlier = _soon_again(columns, rows, tolerance)
    received = (own.received, columns.locator, columns.received_report, columns.records["exchange"])
    changed = np.any([field[later] != field[earlier] for field in received], axis=0)
    # A QSO that is made again, as it was not completed, has a new sent serial and both sides' records.
    changed &= ~(inquiry.paired[later] & inquiry.paired[earlier])
    later, earlier = later[changed], earlier[changed]

    # Neighbours with one locator and the same serials, under two calls.
    same: Mask = (np.diff(columns.locator[rows]) == 0) & (np.diff(own.received[rows]) == 0)
    same &= np.diff(own.sent[rows]) == 0
    one, other = rows[1:][same], rows[:-1][same]
    near = (columns.log[one] == columns.log[other]) & (own.minute[one] - own.minute[other] <= tolerance)
    near &= (columns.station[one] != columns.station[other]) & ~(inquiry.paired[one] & inquiry.paired[other])
    one, other = one[near], other[near]
    alike = edits(columns.station_bytes, columns.station[one], columns.station[other]) <= 1
    later, earlier = np.append(later, one[alike]), np.append(earlier, other[alike])

    guessed = np.union1d(later, earlier)
    # A chain of guesses matters if any of it counts.
    chain = columns.log[guessed] << 32 | columns.station[guessed]
    return guessed[np.isin(chain, chain[inquiry.counts[guessed]])]


def _soon_again(columns: Columns, rows: Ints, tolerance: int) -> tuple[Ints, Ints]:
    """The later and the earlier of a log's two records of one station. `rows` are in order of time."""
    worked = columns.log[rows] * len(columns.stations) + columns.station[rows]
    order = in_order(worked)
    again = np.flatnonzero(np.diff(worked[order]) == 0)
    later, earlier = rows[order[again + 1]], rows[order[again]]
    soon = columns.submitted.minute[later] - columns.submitted.minute[earlier] <= tolerance
    return later[soon], earlier[soon]
