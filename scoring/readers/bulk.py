"""A big contest read for adjudication alone: the same logs as `read_paths` gives, but no advice on them.

It goes in two steps, so that `skim` can run in one process while another loads the kernel for `finish`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from scoring import jit
from scoring.readers import edi_kernel, files
from scoring.readers.edi import Skimmed
from scoring.readers.edi_records import read_line
from scoring.readers.formats import skim_content
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import review

if TYPE_CHECKING:
    from scoring.readers.companions import Content


def skim(paths: Iterable[Path]) -> "list[Content | Skimmed]":
    """Everything but the QSO lines of ordinary EDI files."""
    return [
        content
        for file in files.walk(paths)
        for content in ([file] if isinstance(file, Reading) else skim_content(*file))
    ]


def finish(contents: "Sequence[Content | Skimmed]") -> list[Reading]:
    readings = iter(_with_records([content for content in contents if isinstance(content, Skimmed)]))
    return files.joined([next(readings) if isinstance(content, Skimmed) else content for content in contents])


def _with_records(logs: list[Skimmed]) -> list[Reading]:
    with jit.compiled():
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
