"""Every file that is not plain EDI: it is taken out of its mail or workbook, repaired, and told apart."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from scoring.findings import Finding, Severity
from scoring.messages import _, joined
from scoring.readers import adif, atv, cabrillo, channels, edi, limits, rsgb, strangers, tables
from scoring.readers.companions import BareLog, Content, CoverSheet, join
from scoring.readers.reading import Reading, Refusal, base_name, guarded
from scoring.readers.repairs import mail, repaired, spreadsheets
from scoring.readers.text import check_lines, text_in

_LOG_IN_A_CELL = re.compile(r"\[REG1TEST|START-OF-LOG|.*<EOR>", re.IGNORECASE)
_FROM_A_MAIL = Finding(
    "mail",
    Severity.NOTE,
    None,
    _("The log was taken from a saved e-mail. Line numbers start at the first line of the log."),
)


def read(name: str, data: bytes, text: str | None) -> Sequence[Content]:
    """`text` is None for an office document."""
    if text is not None and (parts := mail.opened(data)):
        return _read_mail(name, *parts)
    return _read_file(name, data, text)


def repaired_edi(data: bytes, text: str) -> str:
    """Empty unless it is an EDI file by itself."""
    return repaired(text)[0] if edi.recognises(text) and not mail.opened(data) else ""


def _read_mail(name: str, attached: list[mail.File], texts: list[mail.File]) -> list[Reading]:
    """The attached logs. A log in the text counts only if there is none."""
    readings = _read_parts(mail.files_in(attached))
    logs = [reading for reading in readings if reading.format]
    for part in texts:
        logs = logs or [reading for reading in _read_parts([part]) if reading.format]
    if not logs:
        # Translators: {problem} is one or more whole sentences.
        cause = (
            _("About its attachment: {problem}", problem=readings[0].findings[0].message) if readings else ""
        )
        raise Refusal(
            "mail_without_log", joined(_("This is a saved e-mail, with no log that can be read."), cause)
        )
    return [
        replace(log, log=replace(log.log, file=base_name(name)), files=(name,)).with_notes([_FROM_A_MAIL])
        for log in logs[: limits.LOGS_IN_FILE]
    ]


def _read_parts(parts: Iterable[mail.File]) -> list[Reading]:
    def contents(name: str, data: bytes) -> Sequence[Content]:
        return guarded(name, lambda: _read_file(name, data, text_in(data)))

    return join([content for part in parts for content in contents(*part)])


def _read_file(name: str, data: bytes, text: str | None) -> Sequence[Content]:
    if text is None:
        return _read_document(name, data)
    text, notes = repaired(text)
    contents = _read_text(name, data, text)
    return [item.with_notes(notes) if isinstance(item, Reading | BareLog) else item for item in contents]


def _read_document(name: str, data: bytes) -> Sequence[Content]:
    sheets = tables.read_workbook(data)
    for sheet in sheets:
        if any(_LOG_IN_A_CELL.match(cell) for _, cells in sheet.rows[:40] for cell in cells):
            return _read_file(name, b"", spreadsheets.as_text(sheet.rows))
    if found := atv.read(name, sheets) or channels.read(name, sheets):
        return found
    raise strangers.spreadsheet()


def _read_text(name: str, data: bytes, text: str) -> Sequence[Content]:
    if edi.recognises(text):
        check_lines(text)
        return edi.read(name, text)
    if adif.recognises(text):
        return adif.read(name, text)
    strangers.check_text(name, data, text)
    check_lines(text)
    if cabrillo.recognises(text):
        return cabrillo.read(name, text)
    return _read_unmarked(name, text)


def _read_unmarked(name: str, text: str) -> Sequence[Content]:
    """The formats that do not say what they are."""
    sheets = tables.read_csv(text)
    if readings := atv.read(name, sheets):
        return readings
    if rsgb.has_qsos(text):
        return rsgb.read(name, text) if rsgb.has_cover(text) else [BareLog(name, text)]
    if rsgb.has_cover(text):
        return [CoverSheet(name, text)]
    if lists := channels.read_text(name, text, sheets):
        return lists
    raise strangers.unknown()
