"""Getting a worker ready for its first contest."""

from itertools import permutations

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
    records["minute"], records["sent_serial"], records["received_serial"] = 25_000_000, 1, 2
    entries = []
    # Each has the other's serial wrong, so that the kernel which weighs errors is loaded too.
    for call, worked in permutations(("S50AAA", "S50BBB")):
        records["call"] = worked
        entries.append(Entry(Log(call=call, locator="JN76AA", band="145 MHz", records=records.copy())))
    adjudicate(load_rulebook("iaru-r1-145"), entries, compiled=True)
