"""Recognises a file by its content, has it repaired, and hands it to its reader."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scoring.readers import edi
from scoring.readers.reading import guarded
from scoring.readers.text import check_lines, text_in

if TYPE_CHECKING:
    from scoring.readers.companions import Content


def read_content(name: str, data: bytes) -> "Sequence[Content]":
    """What one unpacked file holds."""
    return guarded(name, lambda: _read(name, data, text_in(data)))


def skim_content(name: str, data: bytes) -> "Sequence[Content | edi.Skimmed]":
    """The same, except that an ordinary EDI file's QSO lines are left for later."""

    def skim() -> "Sequence[Content | edi.Skimmed]":
        text = text_in(data)
        whole = text if not text or edi.is_plain(text) else _repaired_edi(data, text)
        if whole:
            check_lines(whole)
            if skimmed := edi.skim(name, whole):
                return [skimmed]
        return _read(name, data, text)

    return guarded(name, skim)


def _read(name: str, data: bytes, text: str | None) -> "Sequence[Content]":
    if text and edi.is_plain(text):
        check_lines(text)
        return edi.read(name, text)
    from scoring.readers import other_formats

    return other_formats.read(name, data, text)


def _repaired_edi(data: bytes, text: str) -> str:
    from scoring.readers import other_formats

    return other_formats.repaired_edi(data, text)
