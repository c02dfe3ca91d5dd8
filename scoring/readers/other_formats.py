"""Tells apart the formats besides EDI."""

from collections.abc import Sequence
from typing import NamedTuple

from scoring.readers import adif, atv, cabrillo, channels, rsgb, strangers, tables
from scoring.readers.channels import ChannelList
from scoring.readers.reading import Reading
from scoring.readers.text import check_lines


class CoverSheet(NamedTuple):
    name: str
    text: str


class BareLog(NamedTuple):
    """An RSGB log that waits for its cover sheet."""

    name: str
    text: str


Content = Reading | CoverSheet | BareLog | ChannelList


def read_document(name: str, data: bytes) -> Sequence[Content]:
    sheets = tables.read_workbook(data)
    if found := atv.read(name, sheets) or channels.read(name, sheets):
        return found
    raise strangers.spreadsheet()


def read_text(name: str, data: bytes, text: str) -> Sequence[Content]:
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
