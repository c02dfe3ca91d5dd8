"""Contests that invite quadratic time: `python -m benchmarks.extremes SHAPE COUNT DIR`."""

import sys
from pathlib import Path
from random import Random

import numpy as np

from scoring.log import RECORD, Log, Mode, to_minute
from scoring.simulation import IARU_145
from scoring.simulation.files import edi_file
from scoring.simulation.geography import call_in, locator_in

_PARTNER_LOGS = 100


def _log(
    call: str, locator: str, worked: list[tuple[str, str]], minutes: list[int], serials: list[int]
) -> Log:
    records = np.zeros(len(worked), RECORD)
    records["line"] = np.arange(len(worked)) + 1
    records["call"], records["locator"] = zip(*worked, strict=True)
    records["minute"] = np.add(minutes, to_minute(IARU_145.start))
    records["mode"], records["sent_report"], records["received_report"] = Mode.SSB, "59", "59"
    records["sent_serial"], records["received_serial"] = np.arange(len(worked)) % 9999 + 1, serials
    return Log(file=f"{call}.edi", call=call, locator=locator, band="145 MHz", section="SO", records=records)


def long_log(count: int) -> list[Log]:
    """One log of so many different stations, a hundred of which send their own."""
    random, taken = Random(1), set[str]()
    me, *worked = ((call_in("DL", taken, random), locator_in("DL", random)) for _ in range(count + 1))
    minutes = [index * 1440 // count for index in range(count)]
    partners = range(0, count, max(count // _PARTNER_LOGS, 1))
    return [
        _log(*me, worked, minutes, [1] * count),
        *(_log(*worked[index], [me], [minutes[index]], [index % 9999 + 1]) for index in partners),
    ]


def repeats(count: int, tied: bool = False) -> list[Log]:
    """Two logs that name each other so many times. If `tied`, in one minute and with no serial to go by."""
    one, other = ("S50AAA", "JN76GB"), ("9A0AAA", "JN85KV")
    minutes = [0 if tied else index * 1440 // count for index in range(count)]
    serials = [1 if tied else index % 9999 + 1 for index in range(count)]
    return [_log(*one, [other] * count, minutes, serials), _log(*other, [one] * count, minutes, serials)]


def write(shape: str, count: int, folder: Path) -> None:
    folder.mkdir()
    for log in long_log(count) if shape == "long" else repeats(count, tied=shape == "tied"):
        (folder / log.file).write_bytes(edi_file(log, IARU_145.name))


if __name__ == "__main__":
    write(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
