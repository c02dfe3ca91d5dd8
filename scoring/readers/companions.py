"""Joins cover sheets and channel lists to their logs. A companion whose log is not clear is reported."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Self

from scoring.calls import base_call
from scoring.findings import Finding
from scoring.log import Mode
from scoring.messages import _
from scoring.readers import fields, rsgb
from scoring.readers.atv_cover import band_in
from scoring.readers.channels import ChannelList
from scoring.readers.reading import Reading, Refusal, base_name, guarded

_LONE_COVER = Refusal(
    "cover_without_log",
    _("This is a cover sheet. Send it together with its .LOG file, and give both files the same name."),
)
_LONE_LIST = Refusal(
    "channels_without_log",
    _("This is a list of FM channels. Send it together with its EDI log, and give both files the same name."),
)


class CoverSheet(NamedTuple):
    name: str
    text: str


class BareLog(NamedTuple):
    """An RSGB log that waits for its cover sheet."""

    name: str
    text: str
    notes: Sequence[Finding] = ()

    def with_notes(self, notes: Sequence[Finding]) -> Self:
        return self._replace(notes=notes)


Content = Reading | CoverSheet | BareLog | ChannelList


def join(contents: list[Content]) -> list[Reading]:
    """In the order in which the files came."""
    return _join_channels(_join_covers(contents))


def _stem(name: str) -> str:
    return name.lower().rpartition(".")[0] or name.lower()


def _folder(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[0]


def _join_covers(contents: list[Content]) -> list[Reading | ChannelList]:
    covers = {at: item for at, item in enumerate(contents) if isinstance(item, CoverSheet)}
    logs = {at: item for at, item in enumerate(contents) if isinstance(item, BareLog)}
    # By name; failing that, where a folder has only one of each. Leftovers among many may be two stations'.
    cover_of = _pair_off(logs, covers, _folder) | _pair_off(logs, covers, _stem)
    used = set(cover_of.values())
    joined: list[Reading | ChannelList] = []
    for at, item in enumerate(contents):
        if isinstance(item, BareLog):
            joined += _read_bare(item, covers[cover_of[at]] if at in cover_of else None)
        elif not isinstance(item, CoverSheet):
            joined.append(item)
        elif at not in used:
            joined.append(_LONE_COVER.reading(item.name))
    return joined


def _pair_off(
    logs: dict[int, BareLog], covers: dict[int, CoverSheet], key: Callable[[str], str]
) -> dict[int, int]:
    """Pairs a log and a cover that are the only ones with their key."""
    groups: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for at, log in logs.items():
        groups[key(log.name)][0].append(at)
    for at, cover in covers.items():
        groups[key(cover.name)][1].append(at)
    return {one[0]: other[0] for one, other in groups.values() if len(one) == len(other) == 1}


def _read_bare(log: BareLog, cover: CoverSheet | None) -> Sequence[Reading]:
    readings = guarded(log.name, partial(rsgb.read, log.name, log.text, cover.text if cover else ""))
    readings = [reading.with_notes(log.notes) for reading in readings]
    return [replace(reading, files=(log.name, cover.name)) for reading in readings] if cover else readings


def _join_channels(contents: list[Reading | ChannelList]) -> list[Reading]:
    readings = {at: item for at, item in enumerate(contents) if isinstance(item, Reading)}
    index: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, reading in readings.items():
        if reading.format not in ("", "atv"):
            name = reading.files[0]
            for key in (
                ("stem", _stem(name)),
                ("call", base_call(reading.log.call)),
                ("folder", _folder(name)),
            ):
                index[key].append(at)
    for at, item in enumerate(contents):
        if isinstance(item, ChannelList):
            owner = _owner(item, index, readings)
            if owner is None:
                readings[at] = _LONE_LIST.reading(item.name)
            else:
                readings[owner] = item.joined_to(readings[owner])
    return [readings[at] for at in sorted(readings)]


def _owner(
    channels: ChannelList, index: dict[tuple[str, str], list[int]], readings: dict[int, Reading]
) -> int | None:
    """The log with the list's name, else the one whose call it names, else the only one beside it."""
    words = re.sub(r"[_-]", " ", f"{_stem(base_name(channels.name))} {channels.title}")
    calls = [base_call(call) for call in fields.calls_in(words) if not band_in(call)]
    named = [at for call in calls for at in index.get(("call", call), [])]
    beside = [] if calls else index.get(("folder", _folder(channels.name)), [])
    found = index.get(("stem", _stem(channels.name))) or named or beside
    if len(found) > 20 or len({base_call(readings[at].log.call) for at in found}) != 1:
        return None
    # One station's logs: the list is for the band that it names, or for the only one with FM QSOs.
    if band := band_in(words) or next(filter(None, map(band_in, re.findall(r"\b[0-9]{2,4}\b", words))), ""):
        found = [at for at in found if readings[at].log.band == band] or found[: len(found) == 1]
    if len(found) > 1:
        found = [at for at in found if (readings[at].log.records["mode"] == Mode.FM).any()]
    return found[0] if len(found) == 1 else None
