"""What one station sent in a QSO, from the fields that a format has for it, wherever the logger put it."""

from scoring.locators import is_locator
from scoring.log import BLANK, Mode
from scoring.messages import _
from scoring.readers import fields
from scoring.readers.exchange import Exchange, is_report, read_exchange, split_joined, words_of
from scoring.readers.notes import Notes
from scoring.terms import TERMS

_WITH_TONE = (Mode.CW, Mode.SSB_CW, Mode.CW_SSB)


def report_and_serial(report: str, serial: str, mode: int, line: int, notes: Notes) -> tuple[str, int]:
    """A serial of zero is how loggers write that there was none."""
    if len(report) > 4 or len(serial) > 4:
        report, serial = _parted(report, serial, mode, line, notes)
    number = fields.serial(serial)
    if number == 0:
        notes.note("zero_serial", line, _("The serial number is 0. It was read as no serial number."))
    return fields.plain(report, 4), number or BLANK


def _parted(report: str, serial: str, mode: int, line: int, notes: Notes) -> tuple[str, str]:
    first, second = _numbers(report), _numbers(serial)
    given = first[0] if first else ""
    has_tone = mode in _WITH_TONE
    if len(first) > 1:
        parts = first[0], first[1]
    elif joined := split_joined(given, has_tone=has_tone):
        parts = joined
    else:
        parts = given or report, ""
    if len(second) > 1 and is_report(second[0]):
        parts = (parts[0] if given else second[0]), second[1]
    elif (
        second
        and (joined := split_joined(second[0], has_tone=has_tone))
        and starts_with_report(parts[0], second[0])
    ):
        parts = parts[0].strip() or joined[0], joined[1]
    elif fields.serial(serial) > 0 or not parts[1]:
        if parts[1] and fields.serial(parts[1]) != fields.serial(serial):
            conflict("serial", fields.serial(serial), fields.serial(parts[1]), line, notes)
        return parts[0], serial
    notes.note(
        "joined_serial",
        line,
        _("The report and the serial number are in one field. They were read separately."),
    )
    return parts


def _numbers(text: str) -> list[str]:
    """The one or two that the field starts with."""
    words = [word for word in words_of(text) if not is_locator(word)]
    if not words or not any(map(str.isdigit, words[0])):
        return []
    return words[: 2 if words[1:] and words[1].isdigit() else 1]


def starts_with_report(report: str, serial: str) -> bool:
    """Whether this long serial is a report and a serial, as WSJT-X sends 570007, and not a high number."""
    return serial[0] in "345" or serial[:2] == report.strip()[:2]


def received_numbers(got: Exchange) -> tuple[str, str]:
    """The report and serial as written. Without a serial, those that stand beside a locator will do."""
    for text in () if got.serial else (got.locator, got.rest):
        words = read_exchange(words_of(text), with_report=not got.report) if len(text) > 6 else None
        if words and is_locator(words.locator) and (words.serial or len(words.report) > 4):
            return (got.report or words.report, words.serial) if words.serial else (got.report, words.report)
    return got.report, got.serial


def received_locator(got: Exchange, line: int, notes: Notes) -> tuple[str, str]:
    """The locator and the rest of the exchange, from the four fields as they are written."""
    locator, rest = fields.plain(got.locator, 16), fields.plain(got.rest, 16)
    if len(locator) != 6 or len(rest) > 3:
        locator, rest = _sought(got, locator, rest, line, notes)
    if fields.is_no_locator(locator):
        notes.warn(
            "not_a_locator",
            line,
            _("{locator} cannot be the place of a station. Give the real locator.", locator=locator),
        )
        locator = ""
    return locator[:10], fields.without_street(rest, locator)[:8]


def _sought(got: Exchange, locator: str, rest: str, line: int, notes: Notes) -> tuple[str, str]:
    if locator[:4] == locator[4:8]:  # The square, and then the whole locator.
        locator = locator[4:]
    if len(got.locator) > 6 and not is_locator(locator):
        words = read_exchange(words_of(got.locator))
        if is_locator(words.locator):
            locator, rest = words.locator, rest or fields.plain(words.rest, 8)
    for field, text in (("serial", got.serial), ("exchange", got.rest), ("report", got.report)):
        words = read_exchange(words_of(text)) if len(text) > 3 else Exchange("", "", "", "")
        found = fields.plain(words.locator, 10)
        is_miscopied = field == "serial" and not locator and fields.has_locator_shape(found)
        if not (is_locator(found) or is_miscopied) or (
            field == "exchange" and fields.may_be_postcode(found, locator)
        ):
            continue
        if found != locator and (found.startswith(locator) or fields.is_no_locator(locator)):
            notes.note(
                "moved_locator",
                line,
                _(
                    "The locator {locator} was in another field ({field}). It was read from there.",
                    locator=found,
                    field=TERMS[field],
                ),
            )
            return found, fields.plain(words.rest, 8) if field == "exchange" or not rest else rest
        if not locator.startswith(found):
            conflict("locator", locator, found, line, notes)
    return locator, rest


def conflict(what: str, used: object, other: object, line: int, notes: Notes) -> None:
    message = _(
        "This QSO has two different values ({what}): {used} and {other}. {used} was used. "
        "Correct it if that is wrong.",
        what=TERMS[what],
        used=used,
        other=other,
    )
    notes.warn("conflicting_fields", line, message)
