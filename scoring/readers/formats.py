"""Recognises a file by its content, and hands it to its reader."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scoring.readers import archives, edi, strangers
from scoring.readers.reading import guarded
from scoring.readers.text import check_lines, decode

if TYPE_CHECKING:
    from scoring.readers.other_formats import Content


def read_content(name: str, data: bytes) -> "Sequence[Content]":
    """What one unpacked file holds."""
    return guarded(name, lambda: _read(name, data))


def skim_content(name: str, data: bytes) -> "Sequence[Content | edi.Skimmed]":
    """The same, except that an ordinary EDI file's QSO lines are left for later."""

    def skim() -> "Sequence[Content | edi.Skimmed]":
        text = _text(data)
        if text and edi.recognises(text):
            check_lines(text)
            if skimmed := edi.skim(name, text):
                return [skimmed]
        return _read(name, data)

    return guarded(name, skim)


def _text(data: bytes) -> str | None:
    """None for an office document."""
    archives.check_unpacked(data)
    strangers.check_signature(data)
    return None if archives.is_document(data) else decode(data)


def _read(name: str, data: bytes) -> "Sequence[Content]":
    text = _text(data)
    if text and edi.recognises(text):
        check_lines(text)
        return edi.read(name, text)
    # Most contests are all EDI, and the other readers take a while to load.
    from scoring.readers import other_formats

    return (
        other_formats.read_document(name, data) if text is None else other_formats.read_text(name, data, text)
    )
