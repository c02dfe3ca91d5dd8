"""ZRS channel lists: the FM channel of each QSO number, for loggers that have no field for it."""

import re
from dataclasses import dataclass, replace

from scoring.messages import _
from scoring.readers import fields
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading, base_name
from scoring.readers.records import check_count
from scoring.readers.tables import Sheet

_CHANNEL = r"[0-9]{2,3}[.,][0-9]{1,4}|[A-Z]{0,2} ?[0-9]{1,3}|[0-9]{5,6}"
_PAIR = re.compile(
    rf"(?:QSO ?)?#?([0-9]{{1,5}})(?:\.? ?[-–=:/;,|)>]+ ?|\.? )({_CHANNEL})(?: ?MHZ)?(?:[ ;,|]+|$)"
)
_RANGE = re.compile(rf"(?:QSO ?)?([0-9]{{1,4}}) ?[-–] ?([0-9]{{1,4}})[ =:;,|]+({_CHANNEL})(?: ?MHZ)?")
_CHANNEL_CELL = re.compile(rf"({_CHANNEL})(?: ?MHZ)?")
_CHANNEL_HEADING = re.compile(r"KANAL|CHANNEL|\bCH\b|SIMPLE")
_NUMBER_HEADING = re.compile(r"QSO|\bN[RO]\b|NUMBER|SERIAL|ŠT|\bST\b|ZVEZ|#")
_LONGEST_RANGE = 200

Pair = tuple[range, str]
"""QSO numbers, mostly just one, and their channel."""


@dataclass(frozen=True, slots=True)
class ChannelList:
    name: str
    title: str  # Its other text, which may name the call and the band.
    pairs: list[Pair]
    unread: list[int]  # Lines among the pairs.

    def joined_to(self, reading: Reading) -> Reading:
        """The reading with each channel as the exchange of the record that has its sent serial."""
        notes, records, file = Notes(), reading.log.records.copy(), base_name(self.name)
        serials = records["sent_serial"].tolist()
        logged, channels = set(serials), dict[int, str]()
        for numbers, channel in self.pairs:
            if not (known := logged.intersection(numbers)):
                message = _(
                    "{file} lists QSO {serial}, but that QSO is not in the log.", file=file, serial=numbers[0]
                )
                notes.warn("channel_unmatched", None, message)
            if twice := [number for number in known if channels.setdefault(number, channel) != channel]:
                message = _(
                    "{file} gives two channels for QSO {serial}. The first was used.",
                    file=file,
                    serial=min(twice),
                )
                notes.warn("channel_conflict", None, message)
        for line in self.unread:
            notes.warn(
                "channel_unread",
                None,
                _(
                    "Line {line} of {file} cannot be read. It must have a QSO number and a channel.",
                    line=line,
                    file=file,
                ),
            )
        for index, (serial, exchange) in enumerate(zip(serials, records["exchange"].tolist(), strict=True)):
            if serial in channels and not exchange:
                records["exchange"][index] = channels[serial]
            elif serial in channels and exchange.decode() != channels[serial]:
                message = _(
                    "{file} gives another channel for this QSO. The channel in the log was used.", file=file
                )
                notes.warn("channel_conflict", int(records["line"][index]), message)
        return replace(
            reading,
            log=replace(reading.log, records=records),
            findings=(*reading.findings, *notes.findings()),
            files=(*reading.files, self.name),
        )


def read(name: str, sheets: list[Sheet]) -> list[ChannelList]:
    """A list for each sheet that is mostly pairs."""
    return [found for sheet in sheets if (found := _read_sheet(name, sheet))]


def read_text(name: str, text: str, as_csv: list[Sheet]) -> list[ChannelList]:
    """A comma may part two columns or be a decimal point: take the view that finds more pairs."""
    rows = [(line, [" ".join(content.split())]) for line, content in enumerate(text.split("\n"), 1)]
    found = read(name, [*as_csv, Sheet("", [row for row in rows if row[1][0]])])
    return [max(found, key=lambda view: len(view.pairs))] if found else []


def _read_sheet(name: str, sheet: Sheet) -> ChannelList | None:
    title, pairs, unread, columns = [sheet.name], list[Pair](), [], None
    for line, cells in sheet.rows:
        check_count(len(pairs))
        row = [cell.upper() for cell in cells]
        if found := _pairs_in(row, columns):
            pairs += found
        elif not any(map(str.isalnum, "".join(row))):  # A ruled line.
            continue
        elif not pairs and (not columns or _headings(row)):
            columns = _headings(row) or columns
            title += row
        elif (
            sum(map(bool, row)) > 1 or not "".join(row).isdigit()
        ):  # A bare number is a QSO that was not on FM.
            unread.append(line)
    text = " ".join(title)[:1000]
    others = len(unread) + (0 if _CHANNEL_HEADING.search(text) else len(title) // 3)
    return ChannelList(name, text, pairs, unread) if len(pairs) > others else None


def _headings(row: list[str]) -> tuple[int, int] | None:
    channel = next((index for index, cell in enumerate(row) if _CHANNEL_HEADING.search(cell)), None)
    number = next((at for at, cell in enumerate(row) if at != channel and _NUMBER_HEADING.search(cell)), None)
    return None if channel is None or number is None else (number, channel)


def _pairs_in(row: list[str], columns: tuple[int, int] | None) -> list[Pair]:
    """By the headings, unless the row reads as several QSOs without them."""
    loose = _pairs(" ".join(filter(None, row)))
    if columns is None or max(columns) >= len(row) or sum(len(numbers) for numbers, _ in loose) > 1:
        return loose
    number, found = fields.serial(row[columns[0]]), _CHANNEL_CELL.fullmatch(row[columns[1]])
    return [(range(number, number + 1), _channel(found[1]))] if found and number >= 0 else loose


def _pairs(text: str) -> list[Pair]:
    """All the pairs on a line, if it holds nothing else."""
    pairs, at = [], 0
    while found := _PAIR.match(text, at):
        pairs.append((range(int(found[1]), int(found[1]) + 1), _channel(found[2])))
        at = found.end()
    if at != len(text) and (run := _RANGE.fullmatch(text)):  # Such as 1-3 V20.
        numbers = range(int(run[1]), int(run[2]) + 1)
        return [(numbers, _channel(run[3]))] if 0 < len(numbers) <= _LONGEST_RANGE else []
    return pairs if at == len(text) else []


def _channel(text: str) -> str:
    """A spreadsheet keeps 145.500 as 145.5."""
    whole, point, fraction = text.replace(" ", "").replace(",", ".").partition(".")
    return f"{whole}.{fraction.rstrip('0'):0<3}" if point else whole
