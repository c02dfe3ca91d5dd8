"""The things that a log asserts, and what the mates of its records say of each.

A question gives the rows on which partners have something to say, and the testimony on those rows.
A log is a witness on itself too: its times and serials run in order, and where they do not, that counts.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from scoring.checking.columns import TONE, Columns, View, as_numbers
from scoring.checking.comparison import MIRRORED, agreeing_serials, extras_expected, same_locator, same_report
from scoring.checking.timing import SAME_MOMENT, offsets
from scoring.checking.weighing import RARE, Testimony
from scoring.exchanges import SUBSQUARES
from scoring.jit import Floats, Ints, Mask
from scoring.log import BLANK, Mode
from scoring.verdicts import FaultKind

# What a disagreement weighs on top of RARE when others give the same value. The likelier a slip, the less.
_OFF_BY_ONE, _ONE_SYMBOL, _NO_SLIP = 2.0, 4.0, 8.0
_PROOF = 3 * _NO_SLIP  # For a value that breaks the log's own order, where the partner's restores it.


@dataclass(frozen=True, slots=True)
class Pairs:
    """Rows in the order of their logs' QSOs, each with its mate."""

    columns: Columns
    view: View  # As submitted, but for swapped serials.
    rows: Ints
    mates: Ints
    misdated: Mask  # By log: most of its records are outside the contest.

    def where(self, which: Mask) -> "Pairs":
        if which.all():
            return self
        return Pairs(self.columns, self.view, self.rows[which], self.mates[which], self.misdated)

    def testimony(
        self,
        dissent: Ints,
        value: Ints,
        alike: Floats | float,
        rare: Floats | float = RARE,
        unlike: Floats | float | None = None,
        slack: int = 0,
    ) -> tuple["Pairs", Testimony]:
        log, ones = self.columns.log, np.ones(len(dissent))
        weights = (rare * ones, alike * ones, value, slack, None if unlike is None else unlike * ones)
        return self, Testimony(log[self.rows], log[self.mates], dissent, *weights)


@dataclass(frozen=True, slots=True)
class Question:
    kind: FaultKind
    ask: Callable[[Pairs], tuple[Pairs, Testimony]]
    mutual: bool = False  # Between two logs, the fault looks the same from either side.
    in_header: bool = False  # The log says it once, so partners may know it from elsewhere.
    voidable: bool = True  # Whether partners who agree on nothing can make it no evidence.
    varies: bool = False  # Stations choose it QSO by QSO, so a correction needs every partner.

    @property
    def by_line(self) -> bool:
        """Whether it is no evidence where a log's lines do not go with their calls."""
        return self.voidable and not self.in_header


def _clock(pairs: Pairs) -> tuple[Pairs, Testimony]:
    columns, minute = pairs.columns, pairs.view.minute
    tolerance = columns.rulebook.checking.time_tolerance
    pairs = pairs.where(columns.timed[pairs.rows] & columns.timed[pairs.mates])
    offset = offsets(columns, minute, minute, pairs.rows, pairs.mates)
    far = np.flatnonzero(np.abs(offset) > tolerance)
    offset[far[_slip_of_partner(pairs, pairs.rows[far], pairs.mates[far])]] = 0
    dissent = np.flatnonzero(2 * np.abs(offset) > tolerance)
    # An offset within the tolerance is no error, and says something only where others share it.
    error = np.abs(offset[dissent]) > tolerance
    own, other = (pairs.misdated[columns.log[side[dissent]]] for side in (pairs.rows, pairs.mates))
    # The contest's hours are a second witness against a log that lies outside them.
    unlike = np.where(error, RARE, 0.0)
    rare = np.where(error & own & ~other, RARE + _NO_SLIP, unlike)
    alike = np.where(error, _NO_SLIP, RARE + _OFF_BY_ONE)
    # Less than for a shared offset, or a wrong clock in an evenly paced log would get no correction.
    unlike += RARE * _on_next_line(pairs, dissent)
    return pairs.testimony(dissent, offset[dissent], alike, rare, unlike, min(tolerance // 2, 5))


def _slip_of_partner(pairs: Pairs, rows: Ints, mates: Ints) -> Mask:
    """Whether the mate's time is out of order in its own log, where the row's would be in order."""
    minute, slack = pairs.view.minute, pairs.columns.rulebook.checking.time_tolerance // 2
    before, after = pairs.columns.beside(minute, mates)
    ours, theirs = (
        (before - slack <= minute[side]) & (minute[side] <= after + slack) for side in (rows, mates)
    )
    slip: Mask = ours & ~theirs & (before != BLANK)
    return slip


def _on_next_line(pairs: Pairs, dissent: Ints) -> Mask:
    """Whether the log, though in order, gives the mate's time for the QSO before or after."""
    minute = pairs.view.minute
    ours, theirs = minute[pairs.rows[dissent]], minute[pairs.mates[dissent]]
    before, after = pairs.columns.beside(minute, pairs.rows[dissent])
    nearest = np.minimum(np.abs(before - theirs), np.abs(after - theirs))
    found: Mask = (nearest <= SAME_MOMENT) & (before <= ours) & (ours <= after)
    return found


def of_other_qsos(pairs: Pairs) -> tuple[Pairs, Testimony]:
    """Whether a record and its mate share only the calls: no serial, and no part of the mate's locator."""
    heard, sent = pairs.columns.locator, pairs.view.sent_locator
    pairs = pairs.where((heard[pairs.rows] != BLANK) & (sent[pairs.mates] != BLANK))
    dissent = np.flatnonzero(heard[pairs.rows] != sent[pairs.mates])
    rows, mates = pairs.rows[dissent], pairs.mates[dissent]
    apart = np.not_equal(np.divmod(heard[rows], SUBSQUARES), np.divmod(sent[mates], SUBSQUARES)).all(axis=0)
    dissent = dissent[apart & (agreeing_serials(pairs.view, rows, mates) == 0)]
    pairs, said = pairs.testimony(dissent, dissent, 0, _NO_SLIP)
    return pairs, replace(said, value=None)


def _swapped_serials(pairs: Pairs) -> tuple[Pairs, Testimony]:
    sent, received = pairs.view.sent, pairs.view.received
    pairs = pairs.where(((sent != received) & (sent != BLANK) & (received != BLANK))[pairs.rows])
    rows, mates = pairs.rows, pairs.mates
    # One serial in the wrong column is enough, as the other may be miscopied.
    crossed = np.flatnonzero((sent[rows] == sent[mates]) | (received[rows] == received[mates]))
    rows, mates = rows[crossed], mates[crossed]
    crossed = crossed[(sent[rows] != received[mates]) & (received[rows] != sent[mates])]
    rows = pairs.rows[crossed]
    rare = np.where(_counts_up(pairs, received, rows) & ~_counts_up(pairs, sent, rows), RARE + _NO_SLIP, RARE)
    return pairs.testimony(crossed, np.zeros_like(crossed), _NO_SLIP, rare, unlike=0)


def _counts_up(pairs: Pairs, serial: Ints, rows: Ints) -> Mask:
    before, after = pairs.columns.beside(serial, rows)
    counts: Mask = (serial[rows] == before + 1) | (serial[rows] == after - 1)
    return counts


def _sent_serials(pairs: Pairs) -> tuple[Pairs, Testimony]:
    view = pairs.view
    pairs = pairs.where((view.sent[pairs.rows] > 0) & (view.received[pairs.mates] > 0))
    sent, heard = view.sent[pairs.rows], view.received[pairs.mates]
    dissent = np.flatnonzero(sent != heard)
    sent, heard = sent[dissent], heard[dissent]
    alike = np.where(np.abs(sent - heard) == 1, _OFF_BY_ONE, _by_symbols(sent, heard, (10, 10, 10)))
    before, after = pairs.columns.beside(pairs.columns.submitted.sent, pairs.rows[dissent])
    rare = RARE + _PROOF * ((np.maximum(before, 0) + 1 == heard) & (heard == after - 1))
    return pairs.testimony(dissent, sent - heard, alike, rare, RARE)


def _sent_reports(pairs: Pairs) -> tuple[Pairs, Testimony]:
    columns, sent = pairs.columns, pairs.view.sent_report
    pairs = pairs.where((sent[pairs.rows] != BLANK) & (columns.received_report[pairs.mates] != BLANK))
    heard = columns.received_report[pairs.mates]
    dissent = np.flatnonzero(~same_report(columns, heard, sent[pairs.rows]))
    # Reports are miscopied more often, there are few to choose from, and many log 59 whatever they hear.
    alike = np.where(heard[dissent] % TONE == 59, _OFF_BY_ONE, _ONE_SYMBOL)
    # The log may show how it went wrong: by one unusual report again and again, or by swapped columns.
    rows, mates = pairs.rows[dissent], pairs.mates[dissent]
    stuck = (sent[rows] % TONE != 59) & np.equal(pairs.columns.beside(sent, rows), sent[rows]).any(axis=0)
    crossed = (sent[rows] == sent[mates]) & (columns.received_report[rows] == heard[dissent])
    rare = RARE - 1 + np.maximum(_OFF_BY_ONE * stuck, _ONE_SYMBOL * crossed)
    return pairs.testimony(dissent, heard[dissent], alike, rare)


def _own_locator(pairs: Pairs) -> tuple[Pairs, Testimony]:
    columns, sent = pairs.columns, pairs.view.sent_locator
    pairs = pairs.where((sent[pairs.rows] != BLANK) & (columns.locator[pairs.mates] != BLANK))
    own, heard = sent[pairs.rows], columns.locator[pairs.mates]
    dissent = np.flatnonzero(own != heard)
    # A partner may give less than the log does. A log that gives less than its partners has left it out.
    dissent = dissent[~same_locator(own[dissent], heard[dissent]) | (own[dissent] % SUBSQUARES == 0)]
    own, heard = own[dissent], heard[dissent]
    alike = _by_symbols(_symbols(own), _symbols(heard), (24, 24, 10, 10, 18))
    # A station on the move is logged in ever new places. The same one again and again is a database's.
    novel = np.zeros(len(dissent))
    novel[np.unique(columns.log[pairs.rows[dissent]] << 32 | heard, return_index=True)[1]] = RARE
    return pairs.testimony(dissent, heard, alike, unlike=novel)


def _own_call(pairs: Pairs) -> tuple[Pairs, Testimony]:
    columns, view = pairs.columns, pairs.view
    dissent = np.flatnonzero(columns.call[pairs.mates] != view.sent_call[pairs.rows])
    own, heard = view.sent_call[pairs.rows[dissent]], columns.call[pairs.mates[dissent]]
    length = np.char.str_len(columns.call_bytes)
    dropped = (columns.station_of_call[own] == columns.station_of_call[heard]) & (length[heard] < length[own])
    # Many leave out a prefix or suffix, and there is only one way to do so.
    return pairs.testimony(dissent, heard, np.where(dropped, 0, _ONE_SYMBOL), RARE - dropped / 2, unlike=0)


def _own_exchange(pairs: Pairs) -> tuple[Pairs, Testimony]:
    columns, sent = pairs.columns, pairs.view.sent_extra
    heard = as_numbers(columns.extra)
    pairs = pairs.where((sent[pairs.rows] != 0) & (heard[pairs.mates] != 0))
    heard = heard[pairs.mates]
    dissent = np.flatnonzero(
        heard != extras_expected(columns, sent[pairs.rows], columns.log[pairs.rows], heard)
    )
    return pairs.testimony(dissent, heard[dissent], _ONE_SYMBOL, unlike=0)


def _band(pairs: Pairs) -> tuple[Pairs, Testimony]:
    heard = pairs.columns.band[pairs.mates]
    dissent = np.flatnonzero(heard != pairs.columns.band[pairs.rows])
    return pairs.testimony(dissent, heard[dissent], _NO_SLIP, unlike=0)


def _modes(pairs: Pairs) -> tuple[Pairs, Testimony]:
    mode = pairs.columns.mode
    pairs = pairs.where((mode[pairs.rows] != Mode.NONE) & (mode[pairs.mates] != Mode.NONE))
    heard = MIRRORED[mode[pairs.mates]]
    dissent = np.flatnonzero(heard != mode[pairs.rows])
    return pairs.testimony(dissent, heard[dissent], _OFF_BY_ONE, RARE - 1)


def _real_reports(columns: Columns) -> bool:
    """False in a contest where nearly everybody sends 59."""
    heard = columns.received_report[columns.received_report != BLANK]
    return bool(20 * np.count_nonzero(heard % TONE != 59) > len(heard))


def _symbols(locator: Ints) -> Ints:
    """A locator as a number whose digits are its characters."""
    square, small = np.divmod(locator, SUBSQUARES)
    number: Ints = square * (SUBSQUARES - 1) + np.maximum(small - 1, 0)
    return number


def _by_symbols(one: Ints, other: Ints, bases: tuple[int, ...]) -> Floats:
    """Whether one miscopied symbol turns a value into the other. `bases` are its digits', lowest first."""
    differing = np.zeros(len(one), np.int64)
    for base in bases:
        differing += one % base != other % base
        one, other = one // base, other // base
    return np.where(differing + (one != other) <= 1, _ONE_SYMBOL, _NO_SLIP)


SWAPPED_SERIALS = Question(FaultKind.SWAPPED_SERIALS, _swapped_serials, mutual=True, voidable=False)
OWN_CALL = Question(FaultKind.OWN_CALL, _own_call, in_header=True, voidable=False)


def questions(columns: Columns) -> list[Question]:
    """Those that these rules and logs give rise to. Swapped serials bear on later ones, and so come first."""
    rulebook, exchange = columns.rulebook, columns.rulebook.exchange
    asked = [
        (exchange.serial, SWAPPED_SERIALS),
        (True, Question(FaultKind.CLOCK, _clock, mutual=True)),
        (exchange.locator, Question(FaultKind.OWN_LOCATOR, _own_locator, in_header=True)),
        (True, OWN_CALL),
        (exchange.serial, Question(FaultKind.SENT_SERIALS, _sent_serials)),
        (exchange.report, Question(FaultKind.SENT_REPORTS, _sent_reports, varies=_real_reports(columns))),
        (
            rulebook.extra != "none",
            Question(FaultKind.OWN_EXCHANGE, _own_exchange, in_header=True, voidable=False),
        ),
        (columns.several_bands, Question(FaultKind.BAND, _band, mutual=True, voidable=False)),
        (rulebook.checking.modes_compared, Question(FaultKind.MODES, _modes, mutual=True, varies=True)),
    ]
    return [question for applies, question in asked if applies]
