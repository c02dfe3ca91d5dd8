"""A big contest read for adjudication alone: the same logs as `read_paths` gives, but no advice on them.

It goes in two steps, so that `skim` can run in one process while another does `finish`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from scoring.readers import edi_kernel, files
from scoring.readers.edi import Skimmed
from scoring.readers.edi_records import read_line
from scoring.readers.formats import skim_content
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import review

if TYPE_CHECKING:
    from scoring.readers.companions import Content

_AT_ONCE = 128  # Logs. Their lines fit the processor's cache.


def skim(paths: Iterable[Path]) -> "list[Content | Skimmed]":
    """Everything but the QSO lines of ordinary EDI files."""
    return list(skimming(paths))


def skimming(paths: Iterable[Path]) -> "Iterator[Content | Skimmed]":
    for file in files.walk(paths):
        yield from [file] if isinstance(file, Reading) else skim_content(*file)


def in_batches(contents: "Iterable[Content | Skimmed]") -> "Iterator[list[Content | Skimmed]]":
    rest = iter(contents)
    while batch := list(islice(rest, _AT_ONCE)):
        yield batch


def finish(contents: "Iterable[Content | Skimmed]") -> list[Reading]:
    finished: list[Content] = []
    for batch in in_batches(contents):
        readings = iter(_with_records([content for content in batch if isinstance(content, Skimmed)]))
        finished += [next(readings) if isinstance(content, Skimmed) else content for content in batch]
    return files.joined(finished)


def _with_records(logs: list[Skimmed]) -> list[Reading]:
    records, odd = edi_kernel.convert(b"".join([log.lines for log in logs]))
    sizes = np.array([log.size for log in logs], np.int64)
    starts = np.cumsum(sizes) - sizes
    records["line"] = np.arange(len(records)) + np.repeat([log.first_line for log in logs] - starts, sizes)
    kept = np.ones(len(records), np.bool_)
    lines, last = [], None
    for row, log in zip(odd.tolist(), (np.searchsorted(starts, odd, "right") - 1).tolist(), strict=True):
        if log != last:
            lines, last = logs[log].lines.decode().split("\n"), log
        record = read_line(lines[row - starts[log]], int(records["line"][row]), Notes())
        if record:
            records[row] = record
        kept[row] = record is not None
    ends = np.cumsum(kept)[starts + sizes - 1].tolist()
    if not kept.all():
        records = records.view(f"V{records.itemsize}")[kept].view(records.dtype)
    readings = []
    for log, start, end in zip(logs, [0, *ends], ends, strict=False):
        notes = Notes()
        if start == end:
            review(records[:0], notes)  # Which refuses a log without QSOs.
        full = replace(log.log, records=records[start:end])
        readings.append(Reading(full, notes.findings(), "edi", files=(log.name,)))
    return readings
