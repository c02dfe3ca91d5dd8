"""What partners show to be wrong in a log, in figures and in words, and the ruling that would mend it."""

from dataclasses import dataclass, field

from scoring.log import from_minute
from scoring.messages import ENGLISH, Translate, Voice, _, joined, ngettext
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


# Translators: each says what is wrong in a log. The error shows in {agreeing} of {count} QSOs or logs.

_AGREED = {
    "clock": ngettext(
        "The log's times are {minutes} min later than in the other logs, in {agreeing} of {count} QSO.",
        "The log's times are {minutes} min later than in the other logs, in {agreeing} of {count} QSOs.",
    ),
    "own_locator": ngettext(
        "In {agreeing} of {count} QSO, the other station logged the locator {value}. "
        "This log gives a different own locator.",
        "In {agreeing} of {count} QSOs, the other station logged the locator {value}. "
        "This log gives a different own locator.",
    ),
    "own_call": ngettext(
        "In {agreeing} of {count} QSO, the other station logged the call {value}. "
        "This log gives a different own call.",
        "In {agreeing} of {count} QSOs, the other station logged the call {value}. "
        "This log gives a different own call.",
    ),
    "sent_serials": ngettext(
        "In {agreeing} of {count} QSO, the sent serial number is {serials} higher than the other station "
        "received.",
        "In {agreeing} of {count} QSOs, the sent serial number is {serials} higher than the other "
        "station received.",
    ),
    "sent_reports": ngettext(
        "In {agreeing} of {count} QSO, the other station received the report {value}. "
        "This log gives a different sent report.",
        "In {agreeing} of {count} QSOs, the other station received the report {value}. "
        "This log gives a different sent report.",
    ),
    "own_exchange": ngettext(
        "In {agreeing} of {count} QSO, the other station received {value}. "
        "This log gives a different sent exchange.",
        "In {agreeing} of {count} QSOs, the other station received {value}. "
        "This log gives a different sent exchange.",
    ),
    "band": ngettext(
        "In {agreeing} of {count} QSO, the other station logged the band {value}. "
        "This log is for a different band.",
        "In {agreeing} of {count} QSOs, the other station logged the band {value}. "
        "This log is for a different band.",
    ),
    "modes": ngettext(
        "In {agreeing} of {count} QSO, the other station logged the mode {value}. "
        "This log gives a different mode.",
        "In {agreeing} of {count} QSOs, the other station logged the mode {value}. "
        "This log gives a different mode.",
    ),
}
_AGREED_LOWER = {
    "clock": ngettext(
        "The log's times are {minutes} min earlier than in the other logs, in {agreeing} of {count} QSO.",
        "The log's times are {minutes} min earlier than in the other logs, in {agreeing} of {count} QSOs.",
    ),
    "sent_serials": ngettext(
        "In {agreeing} of {count} QSO, the sent serial number is {serials} lower than the other station "
        "received.",
        "In {agreeing} of {count} QSOs, the sent serial number is {serials} lower than the other station "
        "received.",
    ),
}
_WITHOUT_VALUE = {
    "clock": ngettext(
        "The log's times differ from the other logs in {agreeing} of {count} QSO. "
        "The difference is not always the same.",
        "The log's times differ from the other logs in {agreeing} of {count} QSOs. "
        "The difference is not always the same.",
    ),
    "own_locator": ngettext(
        "In {agreeing} of {count} QSO, the other station logged a different locator for this station. "
        "It is not always the same one.",
        "In {agreeing} of {count} QSOs, the other station logged a different locator for this station. "
        "It is not always the same one.",
    ),
    "sent_serials": ngettext(
        "In {agreeing} of {count} QSO, the sent serial number is not what the other station received. "
        "The difference is not always the same.",
        "In {agreeing} of {count} QSOs, the sent serial number is not what the other station received. "
        "The difference is not always the same.",
    ),
    "sent_reports": ngettext(
        "In {agreeing} of {count} QSO, the sent report is not what the other station received.",
        "In {agreeing} of {count} QSOs, the sent report is not what the other station received.",
    ),
    "modes": ngettext(
        "In {agreeing} of {count} QSO, the other station logged a different mode.",
        "In {agreeing} of {count} QSOs, the other station logged a different mode.",
    ),
    "swapped_serials": ngettext(
        "In {agreeing} of {count} QSO, the sent and received serial numbers are in each other's place.",
        "In {agreeing} of {count} QSOs, the sent and received serial numbers are in each other's place.",
    ),
    "missing_records": ngettext(
        "Other logs have {count} QSO with this station. This log does not have {agreeing} of them.",
        "Other logs have {count} QSOs with this station. This log does not have {agreeing} of them.",
    ),
    "not_borne_out": ngettext(
        "{count} other log could confirm this log, but it does not agree with {agreeing} of them. "
        "It may be the wrong file, or from another station.",
        "{count} other logs could confirm this log, but it does not agree with {agreeing} of them. "
        "It may be the wrong file, or from another station.",
    ),
}
_ONE_MISFILED = _("The QSO on line {first} belongs on {value}. The other station logged it there.")
_MISFILED = ngettext(
    "Lines {first} to {last} have {count} QSO that belongs on {value}. The other station logged it there.",
    "Lines {first} to {last} have {count} QSOs that belong on {value}. The other stations logged them there.",
)
_LINES = _("This is about lines {first} to {last}.")
_BETWEEN = _("They were logged between {since} and {until} UTC.")


def describe_fault(fault: Fault, translate: Translate = ENGLISH) -> str:
    offset = fault.minutes or fault.serials
    templates = [
        (_AGREED_LOWER if offset < 0 else _AGREED if offset or fault.value else _WITHOUT_VALUE)[fault.kind]
    ]
    facts: dict[str, object] = {"agreeing": fault.agreeing, "count": fault.out_of, "value": fault.value}
    if fault.stretch:
        facts |= {"first": fault.stretch.first_line, "last": fault.stretch.last_line}
        misfiled = _MISFILED.filled(count=fault.agreeing) if fault.agreeing > 1 else _ONE_MISFILED
        templates = [misfiled] if fault.kind == "band" else [*templates, _LINES]
    if fault.between:
        since, until = map(from_minute, fault.between)
        facts |= {"since": since, "until": until}
        templates.append(_BETWEEN)
    facts |= {"minutes": abs(offset), "serials": abs(offset)}
    return Voice.of(translate)(joined(*(each.filled(**facts | each.values) for each in templates)))
