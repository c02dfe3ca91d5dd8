"""Getting a worker ready for its first contest."""

import numpy as np

from scoring.adjudication import adjudicate
from scoring.allocator import keep_freed_memory
from scoring.entries import Entry
from scoring.log import RECORD, Log
from scoring.rulebook import load_rulebook


def warm_up() -> None:
    """About a second from numba's cache, and some ten seconds when there is none yet."""
    keep_freed_memory()
    records = np.zeros(1, RECORD)
    records["minute"] = 25_000_000
    log = Log(call="S50AAA", locator="JN76AA", band="145 MHz", records=records)
    adjudicate(load_rulebook("iaru-r1-145"), [Entry(log)], compiled=True)
