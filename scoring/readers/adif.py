"""ADIF (`.adi`): fields as `<NAME:length>value`, with `<EOR>` after each QSO."""

import re
from collections.abc import Iterator

from scoring.readers import fields, limits
from scoring.readers.cover import Cover
from scoring.readers.entries import OTHER_BAND, Entry, Group, group
from scoring.readers.exchange import Exchange, read_exchange
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading, Refusal
from scoring.readers.records import Qso, check_count

APP = "APP_CONTESTROBOT_"
"""ADIF's way of adding the fields that it lacks."""

_TAG = re.compile(
    r"< ?(?:(EO[HR]) ?|(\w{1,80}) ?: ?([0-9]{1,9}) ?(?::[^<>]{0,20})?)>", re.IGNORECASE | re.ASCII
)
_SIGN = re.compile(r"<(?:EO[HR]>|(?:CALL|QSO_DATE):[0-9])", re.IGNORECASE)
_BETWEEN_FIELDS = re.compile(r"\s{0,80}(?:<\w{1,80}[:>]|\Z)")
_HF = re.compile(r"(?:[12]?[0-9]|22[0-4]|9[0-2][0-9])(?:[.,][0-9]*)?")
_KEYS = {
    "STATION_CALLSIGN": "PCall",
    "OPERATOR": "MOpe1",
    "TX_PWR": "SPowe",
    "MY_ANTENNA": "SAnte",
    "MY_NAME": "RName",
    "MY_STREET": "RAdr1",
    "MY_CITY": "RCity",
    "MY_POSTAL_CODE": "RPoCo",
    "MY_COUNTRY": "RCoun",
    APP + "SECTION": "PSect",
    APP + "CLUB": "PClub",
    APP + "OPERATORS": "MOpe2",
    APP + "ANTENNA_HEIGHT": "SAntH",
    APP + "SCORE": "CToSc",
    APP + "EMAIL": "RHBBS",
    APP + "PHONE": "RPhon",
}


def recognises(text: str) -> bool:
    return _SIGN.search(text) is not None


def read(name: str, text: str) -> list[Reading]:
    cover, notes, entries, previous = Cover(), Notes(), list[Entry](), 0
    for line, end, values in _records(text):
        if end == "EOH":
            for key, value in _own(values).items():
                cover.put(key, value, None, notes)
            continue
        if line <= previous:  # A line must tell one record from another.
            notes.note_once("shared_line", None, "Several QSOs share a line, so each is numbered as a line.")
        previous = max(line, previous + 1)
        if not end:
            notes.warn(
                "cut_short", previous, "The file ends in the middle of this QSO. Check that none is missing."
            )
        entries.append(_entry(previous, values))
        check_count(len(entries))
    return [_with_own_call(log).reading(name, "adif") for log in group(cover, entries, notes)]


def _records(text: str) -> Iterator[tuple[int, str, dict[str, str]]]:
    """The line on which each starts, the tag that ends it, and its fields."""
    values: dict[str, str] = {}
    line, counted = 1, 0
    tag = _TAG.search(text)
    for _ in range(limits.FIELDS):
        if not tag:
            break
        following = _TAG.search(text, tag.end())
        if tag[1]:
            if values:
                yield line, tag[1].upper(), values
            values = {}
        else:
            if not values:
                line, counted = line + text.count("\n", counted, tag.start()), tag.start()
            value, following = _value(text, tag, following)
            values[tag[2].upper()] = value.strip()[:200]
        tag = following
    else:
        message = f"The file has more than {limits.FIELDS:,} fields. Export only the QSOs of this contest."
        raise Refusal("too_many_records", message)
    if "CALL" in values:
        yield line, "", values


def _value(
    text: str, tag: re.Match[str], following: re.Match[str] | None
) -> tuple[str, re.Match[str] | None]:
    """The value and the next tag. A length may be in characters, in bytes, or wrong after an edit."""
    start, length = tag.end(), int(tag[3])
    room = text[start : following.start() if following else None]
    if length <= len(room):
        is_padded = room[:1] == " " and length > 0 and len(room.split()) == 1
        return (room if is_padded else room[:length]), following
    # A comment may hold something that looks like a tag. A call or a locator never does.
    is_text = tag[2].upper().startswith(("COMMENT", "NOTES", "QSLMSG", "MY_", "APP_"))
    runs_on = len(room.encode()) + room.count("\n") < length <= len(text) - start
    if is_text and runs_on and _BETWEEN_FIELDS.match(text, start + length):
        return text[start : start + length], _TAG.search(text, start + length)
    return room, following


def _own(values: dict[str, str]) -> dict[str, str]:
    own = {key: values[name] for name, key in _KEYS.items() if name in values}
    own["PWWLo"] = values.get("MY_GRIDSQUARE", "") + values.get("MY_GRIDSQUARE_EXT", "")
    return own


def _entry(line: int, values: dict[str, str]) -> Entry:
    def first(*names: str) -> str:
        return next((values[name] for name in names if values.get(name)), "")

    sent = _exchange(first("RST_SENT"), first("STX"), first("STX_STRING"))
    got = _exchange(first("RST_RCVD"), first("SRX"), first("SRX_STRING"))
    own = _own(values)
    own["PWWLo"] = max(own["PWWLo"], sent.locator, key=len)
    own["PExch"] = first(APP + "SENT") or sent.rest
    own["PBand"] = first("BAND") or (OTHER_BAND if _HF.fullmatch(first("FREQ")) else first("FREQ"))
    qso = Qso(
        date=first("QSO_DATE", "QSO_DATE_OFF"),
        time=first("TIME_ON", "TIME_OFF"),
        call=first("CALL"),
        mode=_mode(first(APP + "MODE", "MODE", "SUBMODE")),
        sent_report=sent.report,
        sent_serial=sent.serial,
        received_report=got.report,
        received_serial=got.serial,
        exchange=first(APP + "RECEIVED") or got.rest,
        locator=max(first("GRIDSQUARE") + first("GRIDSQUARE_EXT"), got.locator, key=len),
        points=first(APP + "POINTS", "APP_N1MM_POINTS"),
        marked_dupe=first(APP + "DUPE").upper() == "Y",
    )
    return Entry(line, qso, own)


def _exchange(report: str, serial: str, text: str) -> Exchange:
    """From a side's own fields, and else from its free text. Loggers fill an unused number with 0."""
    number = serial if serial.strip("0") else ""
    words = read_exchange(text.upper().split(), with_report=not report or bool(number))
    if report and not words.serial and words.report.startswith(report):  # Such as 59011.
        words = words._replace(serial=words.report.removeprefix(report))
    return words._replace(report=report or words.report, serial=number or words.serial or serial)


def _mode(name: str) -> str:
    """ADIF's other modes, of which there are dozens, are machine-generated."""
    return name if not name or fields.mode(name) or name.upper() == "DIGITALVOICE" else "MGM"


def _with_own_call(log: Group) -> Group:
    """ADIF says that without a station's call, the operator's is meant."""
    operators = fields.calls_in(log.cover.values.get("MOpe1", ""))
    if "PCall" in log.cover.values or len(operators) != 1:
        return log
    message = (
        f"The file names only the operator, {operators[0]}. If you used another call in the contest, give it."
    )
    log.notes.warn("assumed_own_call", None, message)
    return log._replace(cover=log.cover.with_values({"PCall": operators[0]}))
