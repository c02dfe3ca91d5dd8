"""What partners show to be wrong in a log, and the ruling that would mend it."""

from dataclasses import dataclass

from scoring.rulings import Ruling, RulingKind, Stretch


@dataclass(frozen=True, slots=True)
class Fault:
    """A way in which a log, or a stretch of it, is wrong: `agreeing` of `out_of` records show it."""

    kind: str  # A name from `scoring.verdicts.FaultKind`, in lower case.
    agreeing: int
    out_of: int
    minutes: int = 0  # How far the clock is ahead.
    value: str = ""  # The locator, call, report, exchange or band that the partners logged.
    serials: int = 0  # How far the sent serials are too high.
    stretch: Stretch | None = None  # None for the whole log.

    def correction(self, entry: int, reason: str = "") -> Ruling | None:
        """The ruling that mends it, still without an id. None where the partners agree on no correction."""
        kind = _CORRECTIONS.get(self.kind)
        number = -(self.minutes or self.serials)
        if kind is None or not (number or self.value or kind == RulingKind.SWAP_SERIALS):
            return None
        return Ruling(0, entry, kind, reason, number, self.value, stretch=self.stretch)


_CORRECTIONS = {
    "clock": RulingKind.SHIFT_CLOCK,
    "own_locator": RulingKind.SET_LOCATOR,
    "own_call": RulingKind.SET_CALL,
    "swapped_serials": RulingKind.SWAP_SERIALS,
}
