"""Recognises a file by its content, and hands it to its reader."""

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from scoring.readers import adif, archives, atv, cabrillo, channels, edi, rsgb, strangers, tables
from scoring.readers.channels import ChannelList
from scoring.readers.reading import Reading, Refusal
from scoring.readers.text import check_lines, decode

T = TypeVar("T")


class CoverSheet(NamedTuple):
    name: str
    text: str


class BareLog(NamedTuple):
    """An RSGB log that waits for its cover sheet."""

    name: str
    text: str


Content = Reading | CoverSheet | BareLog | ChannelList


def read_content(name: str, data: bytes) -> Sequence[Content]:
    """What one unpacked file holds."""
    return guarded(name, lambda: _read(name, data))


def guarded(name: str, read: Callable[[], Sequence[T]]) -> Sequence[T | Reading]:
    try:
        return read()
    except Refusal as refusal:
        return [refusal.reading(name)]
    except Exception:  # A fault of ours must not stop the other 1,999 logs.
        logging.getLogger(__name__).exception("A reader failed")
        message = "The robot failed on this file. Tell the contest manager, and try sending the log as EDI."
        return [Refusal("reader_failed", message).reading(name)]


def _read(name: str, data: bytes) -> Sequence[Content]:
    archives.check_unpacked(data)
    strangers.check_signature(data)
    if tables.is_document(data):
        sheets = tables.read_workbook(data)
        if found := atv.read(name, sheets) or channels.read(name, sheets):
            return found
        raise strangers.spreadsheet()
    text = decode(data)
    if edi.recognises(text):
        check_lines(text)
        return edi.read(name, text)
    if adif.recognises(text):
        check_lines(text, any_length=True)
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
