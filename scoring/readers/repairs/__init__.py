"""Undoes what mail programs, spreadsheets and loggers do to a log's text, before any reader sees it.

A repair gives the text back unchanged unless it is sure. It keeps each QSO on its line where it can, so that
findings point into the file that was sent. A file that needs none costs one look: `edi.is_plain`.

    mail          a whole message, or a transfer encoding (on bytes, so `other_formats` calls it first)
    quoting       `>` before each line
    spreadsheets  another separator, padding, quotes and lost zeros
    headers       other separators in header lines, and a second header
    wrapping      lines that were broken, or run together
"""

from collections.abc import Callable

from scoring.findings import Finding, Severity
from scoring.messages import _
from scoring.readers.repairs import headers, quoting, spreadsheets, wrapping
from scoring.readers.repairs.shapes import Shape, shape_of
from scoring.readers.text import check_lines

_REPAIRS: tuple[tuple[Callable[[str, Shape], str], str, str], ...] = (
    (
        quoting.unquoted,
        "quoted",
        _("The log was quoted in an e-mail. The marks at the start of its lines were removed."),
    ),
    (
        spreadsheets.restored,
        "spreadsheet",
        _(
            "The log was saved by a spreadsheet program. "
            "The separators and the zeros at the start of numbers were put back."
        ),
    ),
    (
        wrapping.parted,
        "run_together",
        _(
            "Some lines were joined together, which can happen in an e-mail. "
            "They were separated, so the line numbers are different."
        ),
    ),
    (
        headers.with_separators,
        "bent_header",
        _("Some lines have an unusual separator. They were still read."),
    ),
    (
        wrapping.joined,
        "wrapped",
        _("Some lines were split, probably by an e-mail program. They were joined again."),
    ),
    (
        headers.merged,
        "second_header",
        _("The file has a second header for the same log. The first was used."),
    ),
)


def repaired(text: str) -> tuple[str, list[Finding]]:
    """With a note for each repair that changed something."""
    check_lines(text, any_length=True)
    notes: list[Finding] = []
    if shape := shape_of(text):
        for repair, code, message in _REPAIRS:
            if (mended := repair(text, shape)) != text:
                text = mended
                notes.append(Finding(code, Severity.NOTE, None, message))
    return text, notes
