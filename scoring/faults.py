"""What partners show to be wrong in a log, in figures and in words, and the ruling that would mend it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from scoring.log import from_minute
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
    agreed: bool = True  # Whether enough partners agree on a correction.
    # For missing records, the minutes of the first and the last that partners hold.
    between: tuple[int, int] | None = field(default=None, compare=False)

    def correction(self, entry: int, reason: str = "") -> Ruling | None:
        """The ruling that mends it, still without an id. None where the partners agree on no correction."""
        kind = _CORRECTIONS.get(self.kind)
        if kind is None or not self.agreed:
            return None
        return Ruling(
            0, entry, kind, reason, -(self.minutes or self.serials), self.value, stretch=self.stretch
        )


_CORRECTIONS = {
    "clock": RulingKind.SHIFT_CLOCK,
    "own_locator": RulingKind.SET_LOCATOR,
    "own_call": RulingKind.SET_CALL,
    "swapped_serials": RulingKind.SWAP_SERIALS,
    "sent_serials": RulingKind.SHIFT_SERIALS,
    "sent_reports": RulingKind.SET_REPORT,
    "own_exchange": RulingKind.SET_EXCHANGE,
    "band": RulingKind.SET_BAND,
    "modes": RulingKind.SET_MODE,
}


def _(template: str) -> str:
    return template


_AGREED = {
    "clock": _("The log's clock is {minutes} minutes ahead of its partners' in {agreeing} of {out_of} QSOs."),
    "own_locator": _(
        "{agreeing} of {out_of} partners logged this station in {value}, not where its log says."
    ),
    "own_call": _("{agreeing} of {out_of} partners logged this station as {value}, not as its log says."),
    "sent_serials": _(
        "The log's sent serials are {serials} higher than partners received in {agreeing} of {out_of} QSOs."
    ),
    "sent_reports": _("{agreeing} of {out_of} partners received the report {value}, not the one in the log."),
    "own_exchange": _("{agreeing} of {out_of} partners received {value}, not what the log says was sent."),
    "band": _("{agreeing} of {out_of} partners logged these QSOs on {value}, not on this log's band."),
    "modes": _("{agreeing} of {out_of} partners logged {value}, not the mode in the log."),
}
_AGREED_LOWER = {
    "clock": _("The log's clock is {minutes} minutes behind its partners' in {agreeing} of {out_of} QSOs."),
    "sent_serials": _(
        "The log's sent serials are {serials} lower than partners received in {agreeing} of {out_of} QSOs."
    ),
}
_WITHOUT_VALUE = {
    "clock": _(
        "The log's times differ from its partners' in {agreeing} of {out_of} QSOs, by varying amounts."
    ),
    "own_locator": _("{agreeing} of {out_of} partners logged this station in various other locators."),
    "sent_serials": _(
        "The log's sent serials differ from what its partners received in {agreeing} of {out_of} QSOs, "
        "by varying amounts."
    ),
    "sent_reports": _("{agreeing} of {out_of} partners received other reports than those in the log."),
    "modes": _("{agreeing} of {out_of} partners logged other modes than those in the log."),
    "swapped_serials": _("Sent and received serials are the wrong way round in {agreeing} of {out_of} QSOs."),
    "missing_records": _(
        "{agreeing} of the {out_of} QSOs that others have with this station are missing from its log."
    ),
    "not_borne_out": _(
        "{agreeing} of the {out_of} logs that could confirm this one contradict it. "
        "It may be the wrong file, or not this station's."
    ),
}
_ONE_MISFILED = _("The QSO in line {first} belongs on {value}, where the partner logged it.")
_MISFILED = _("{agreeing} QSOs in lines {first} to {last} belong on {value}, where the partners logged them.")
_LINES = _("This concerns lines {first} to {last}.")
_BETWEEN = _("They were logged between {since} and {until} UTC.")


def describe_fault(fault: Fault, translate: Callable[[str], str] = _) -> str:
    offset = fault.minutes or fault.serials
    templates = [
        (_AGREED_LOWER if offset < 0 else _AGREED if offset or fault.value else _WITHOUT_VALUE)[fault.kind]
    ]
    facts: dict[str, object] = {"agreeing": fault.agreeing, "out_of": fault.out_of, "value": fault.value}
    if fault.stretch:
        facts |= {"first": fault.stretch.first_line, "last": fault.stretch.last_line}
        misfiled = _MISFILED if fault.agreeing > 1 else _ONE_MISFILED
        templates = [misfiled] if fault.kind == "band" else [*templates, _LINES]
    if fault.between:
        since, until = (f"{from_minute(minute):%Y-%m-%d %H:%M}" for minute in fault.between)
        facts |= {"since": since, "until": until}
        templates.append(_BETWEEN)
    return " ".join(map(translate, templates)).format(minutes=abs(offset), serials=abs(offset), **facts)
