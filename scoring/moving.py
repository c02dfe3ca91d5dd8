"""QSOs that a ruling moves from a station's log for one band to its log for another.

They stay where they were, as unclaimed records that confirm nobody, and the other log gets copies after its
last line. So every record keeps its row.
"""

from dataclasses import replace

import numpy as np

from scoring.jit import Ints
from scoring.log import Log, Records, Unclaimed


def left_by(log: Log, rows: Ints) -> Log:
    records = log.records.copy()
    records["unclaimed"][rows] = Unclaimed.MOVED
    return replace(log, records=records)


def new_to(log: Log, records: Records, rows: Ints) -> Ints:
    """Those of these rows that the log lacks. Its owner may have sent it again, with the QSOs put in."""
    held = set(log.records[["minute", "call"]].tolist())
    return rows[np.array([qso not in held for qso in records[["minute", "call"]][rows].tolist()], np.bool_)]


def joined_by(log: Log, records: Records) -> Log:
    records = records.copy()
    records["line"] = log.records["line"].max(initial=0) + 1 + np.arange(len(records))
    return replace(log, records=np.concatenate((log.records, records)))
