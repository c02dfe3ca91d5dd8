"""What a log collects, for multipliers and bonuses: squares, prefixes, countries and the like."""

import re
from collections import Counter, defaultdict
from functools import cache, cached_property, lru_cache

import numpy as np

from scoring.calls import base_call, is_call
from scoring.checking.columns import Columns
from scoring.countries import country_of
from scoring.exchanges import SUBSQUARES, locator_text, postcode_areas
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.results import Standing
from scoring.sections import is_home

# Suffixes that say how a station works, and not where it is.
_MANNERS = re.compile(r"[A-Z]|MM|AM|QRPP?|LH|YL|JOTA|YOTA")


@lru_cache(maxsize=1 << 16)
def prefix_of(call: str) -> str:
    """Up to the last digit: IK2 for IK2ABC, IK4 for IK2ABC/4, and DL0 for DL/IK2ABC. Empty for no call."""
    if not is_call(call):
        return ""
    base = base_call(call)
    own = base.rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    before, _, after = (part.strip("/") for part in call.partition(base))
    added = before.split("/")[0] or next(
        (part for part in after.split("/") if not _MANNERS.fullmatch(part)), ""
    )
    if added.isdigit():
        return own.rstrip("0123456789") + added
    return own if not added else added if re.search(r".\d", added) else f"{added}0"


@cache
def _square_text(square: int) -> str:
    return locator_text(square * SUBSQUARES)


class Collections:
    """`counts` marks the rows that count, and `validated` the stations whose locator is a home locator."""

    def __init__(self, columns: Columns, counts: Mask, validated: Mask, home_locators: Ints) -> None:
        self._columns, self._counts = columns, counts
        self._validated, self._home_locators = validated, home_locators
        self._known: dict[tuple[str, tuple[int, ...]], Counter[str]] = {}  # Each log of a pool asks again.

    def pool(self, log: int, scope: str) -> list[int]:
        """The logs that are taken together with this one, lowest band first. A check log stays alone."""
        participants, ranked_as = self._columns.participants, self._columns.rulebook.ranked_as
        own = participants[log]
        if scope == "band" or own.standing != Standing.ENTERED:
            return [log]
        return [
            other
            for other in self._entered[own.entrant]
            if scope == "contest" or ranked_as(participants[other].log.band) == ranked_as(own.log.band)
        ]

    @cached_property
    def _entered(self) -> dict[str, list[int]]:
        logs = defaultdict(list)
        for log, participant in enumerate(self._columns.participants):
            if participant.standing == Standing.ENTERED:
                logs[participant.entrant].append(log)
        return logs

    def credited(self, kind: str, log: int, scope: str) -> tuple[str, ...]:
        """Sorted. What counts once for several bands goes to the lowest that has it."""
        pool = self.pool(log, scope)
        lower = pool[: pool.index(log)]
        found = self._collected(kind, [*lower, log])
        return tuple(sorted((found - self._collected(kind, lower) if lower else found).elements()))

    def _collected(self, kind: str, logs: list[int]) -> Counter[str]:
        if (key := (kind, tuple(logs))) not in self._known:
            self._known[key] = self._collect(kind, logs)
        return self._known[key]

    def _collect(self, kind: str, logs: list[int]) -> Counter[str]:
        """Each once, but for a postcode area that counts several times."""
        columns, rulebook = self._columns, self._columns.rulebook
        rows = np.concatenate(
            [np.flatnonzero(self._counts[columns.rows_of(log)]) + columns.starts[log] for log in logs]
        )
        active = rows
        if kind.startswith("home_") or (kind in ("postcodes", "exchanges") and rulebook.extra_from_home_only):
            rows = rows[columns.by_call(lambda call: is_home(rulebook, call), rows)]
        if kind == "postcodes":
            limits = {area: rulebook.scoring.postcode_repeats.get(area, 1) for area in postcode_areas()}
            return Counter(text.decode() for text in columns.extra[rows].tolist()) & Counter(limits)
        found = self._names(kind, rows)
        if kind.endswith("squares") and rulebook.scoring.own_square != "if_worked":
            found = self._with_own_square(found, kind, np.unique(columns.log[active]).tolist())
        return Counter(found - {""})

    def _names(self, kind: str, rows: Ints) -> set[str]:
        columns = self._columns
        if kind == "exchanges":
            texts = {text.decode("ascii", "replace") for text in columns.extra[rows].tolist()}
            return texts.intersection(columns.rulebook.exchange.extra_values or texts)
        if kind.endswith("squares"):
            squares = set((columns.locator[rows] // SUBSQUARES).tolist()) - {BLANK}
            return set(map(_square_text, squares))
        if kind.endswith("locators"):
            codes = columns.locator[rows]
            if kind == "home_locators":
                codes = self._home_locators[rows[self._validated[columns.station[rows]]]]
            texts = {locator_text(code) for code in set(codes.tolist())}
            # A square that was accepted for a locator is not one more locator.
            return {text for text in texts if len(text) > 4 or not columns.rulebook.exchange.short_locators}
        calls = {columns.calls[call] for call in set(columns.call[rows].tolist())}
        if kind == "countries":
            return {country.prefix for call in calls if (country := country_of(call))}
        return set(map(prefix_of, calls))

    def _with_own_square(self, found: set[str], kind: str, logs: list[int]) -> set[str]:
        """`logs` have a QSO that counts: an empty log earns nothing."""
        columns, rulebook = self._columns, self._columns.rulebook
        own = [columns.participants[log].log for log in logs]
        if rulebook.scoring.own_square == "never":
            return found - {log.locator[:4] for log in own}
        return found | {log.locator[:4] for log in own if kind == "squares" or is_home(rulebook, log.call)}
