"""Each log's totals: points, multipliers, bonus and penalties."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.ledger import Ledger
from scoring.checking.participation import different
from scoring.countries import country_of
from scoring.exchanges import SUBSQUARES, locator_text, postcode_areas
from scoring.jit import Floats, Ints, Mask, kernel
from scoring.log import BLANK
from scoring.points import Worth
from scoring.results import Penalty, round_half_up
from scoring.sections import is_home
from scoring.verdicts import COUNTS, DELETED, Verdict


@dataclass(frozen=True, slots=True)
class Score:
    points: int
    multiplier: int
    multipliers: dict[str, tuple[str, ...]]
    bonus: int
    penalties: tuple[Penalty, ...]
    exact: Fraction


class Totals:
    """Lists by log. `credible` marks records that name the right station; None takes a log's word."""

    def __init__(
        self, columns: Columns, ledger: Ledger, worth: Worth, earlier: Ints, credible: Mask | None
    ) -> None:
        self._columns, self._as_claimed = columns, credible is None
        self._counts, deleted = COUNTS[ledger.verdict], DELETED[ledger.verdict]
        points, qsos, odx = _add_up(
            columns.log, self._counts, worth.points, worth.distance, columns.log_count
        )
        lost_points, lost, _ = _add_up(columns.log, deleted, worth.points, worth.distance, columns.log_count)
        self.points: list[int] = points.tolist()
        self.qsos: list[int] = qsos.tolist()
        self.odx_row: list[int] = odx.tolist()
        self.deleted_points: list[int] = lost_points.tolist()
        self.deleted_qsos: list[int] = lost.tolist()
        self.unique_qsos = self._count(columns.log[ledger.verdict == Verdict.UNIQUE])
        located = self._counts & (columns.locator != BLANK)
        self.squares = self._count(
            different((columns.log << 32 | columns.locator // SUBSQUARES)[located]) >> 32
        )
        self.claimed_dupes = self._claimed_dupes(earlier)
        self._validated = self._validated_stations(credible)

    def _count(self, logs: Ints) -> list[int]:
        counts: list[int] = np.bincount(logs, minlength=self._columns.log_count).tolist()
        return counts

    def _claimed_dupes(self, earlier: Ints) -> list[int]:
        """Claims for one station beyond the first, whichever of its records the entrant took for the dupe."""
        records = self._columns.records
        claimed = ~records["marked_dupe"] & (records["claimed_points"] > 0)
        first, repeats = np.unique(earlier[claimed & (earlier != BLANK)], return_counts=True)
        return self._count(np.repeat(self._columns.log[first], repeats - ~claimed[first]))

    def _validated_stations(self, credible: Mask | None) -> Mask:
        columns = self._columns
        needed = columns.rulebook.scoring.home_locator_logs
        if credible is None or not needed:
            return np.ones(len(columns.stations), np.bool_)
        holder = columns.submitted.own_station[columns.log]
        pairs = different((columns.station << 32 | holder)[credible & (holder != columns.station)])
        return np.bincount(pairs >> 32, minlength=len(columns.stations)) >= needed

    def score(self, log: int) -> Score:
        participant, rules = self._columns.participants[log], self._columns.rulebook.scoring
        worked = {str(kind): self._worked(kind, log) for kind in rules.multipliers}
        multiplier = sum(map(len, worked.values())) if worked else 1
        bonus = rules.bonus_on(participant.log.band) * self.squares[log]
        score: Fraction | int = self.points[log] * multiplier + bonus
        penalties = []
        if not self._as_claimed:
            if percent := min(100, rules.dupe_penalty_percent * self.claimed_dupes[log]):
                before, score = score, score * Fraction(100 - percent, 100)
                message = f"{percent}% off, for duplicates claimed for points: {self.claimed_dupes[log]}."
                penalties.append(Penalty("dupes", round_half_up(before) - round_half_up(score), message))
            for ruling in participant.deductions:
                score = max(0, score - ruling.number)
                penalties.append(Penalty("ruling", ruling.number, ruling.reason))
        return Score(self.points[log], multiplier, worked, bonus, tuple(penalties), Fraction(score))

    def _worked(self, kind: str, log: int) -> tuple[str, ...]:
        """Sorted. A postcode area that counts several times is listed as often."""
        columns, rulebook = self._columns, self._columns.rulebook
        rows = np.flatnonzero(self._counts[columns.rows_of(log)]) + columns.starts[log]
        if kind == "countries":
            countries = (country_of(columns.calls[call]) for call in columns.call[rows].tolist())
            return tuple(sorted({country.prefix for country in countries if country}))
        if kind != "squares":
            rows = rows[columns.by_call(lambda call: is_home(rulebook, call), rows)]
        if kind == "postcodes":
            areas = Counter(text.decode() for text in columns.extra[rows].tolist())
            limits = {area: rulebook.scoring.postcode_repeats.get(area, 1) for area in postcode_areas()}
            return tuple(sorted((areas & Counter(limits)).elements()))
        if kind == "home_locators":
            rows = rows[self._validated[columns.station[rows]]]
        length = 4 if kind == "squares" else 6
        return tuple(sorted({locator_text(code)[:length] for code in columns.locator[rows].tolist()} - {""}))


@kernel
def _add_up(log: Ints, which: Mask, points: Ints, distance: Floats, logs: int) -> tuple[Ints, Ints, Ints]:
    """By log: the points of these rows, their number, and the first of the longest."""
    total, count, longest = np.zeros(logs, np.int64), np.zeros(logs, np.int64), np.full(logs, BLANK, np.int64)
    for row in range(len(log)):
        if which[row]:
            at = log[row]
            total[at] += points[row]
            count[at] += 1
            if distance[row] >= 0 and (longest[at] == BLANK or distance[row] > distance[longest[at]]):
                longest[at] = row
    return total, count, longest
