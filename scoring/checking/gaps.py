"""Whether a serial that a partner received is missing from the sender's log, at the right time."""

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.jit import Ints, Mask
from scoring.log import BLANK


def gaps(columns: Columns, view: View, mate: Ints, rows: Ints, log: Ints) -> tuple[Mask, Ints, Mask]:
    """Whether each row's received serial fits a gap in that `log`, the gap's width, and whether it ends.

    Beyond the log's last serial, the width is counted up to the one received.
    """
    tolerance = columns.rulebook.checking.time_tolerance
    of_these = np.zeros(columns.log_count, np.bool_)
    of_these[log] = True
    numbered = np.flatnonzero((view.sent != BLANK) & of_these[columns.log])
    keys = columns.log[numbered] << 32 | view.sent[numbered]  # A log and a serial.
    order = np.argsort(keys, kind="stable")
    numbered, keys = numbered[order], keys[order]
    wanted, minute = log << 32 | view.received[rows], view.minute[rows]
    # A stop at each end, in no log, so that every serial has two neighbours.
    stops = (-1, columns.log_count << 32)
    every = np.concatenate((stops[:1], keys, stops[1:]))
    after = np.searchsorted(every, wanted).clip(1)
    fits, closed = every[after] != wanted, every[after] >> 32 == log
    width = np.where(closed, every[after] - 1, wanted) - np.maximum(every[after - 1], log << 32)
    # Records without a usable serial may fill the gap. So may another band, if the log is full of gaps.
    unnumbered = np.diff(columns.starts) - np.bincount(keys >> 32, minlength=columns.log_count)
    skips = np.bincount((keys[1:] >> 32)[np.diff(keys) > 1], minlength=columns.log_count)
    width = np.where(4 * (skips[log] - 2) > np.diff(columns.starts)[log], 0, width - unnumbered[log])

    # A neighbour whose time its partner contradicts says nothing of the order.
    mates = mate[numbered]
    disputed = (mates != BLANK) & (np.abs(view.minute[numbered] - view.minute[mates]) > tolerance)
    sound = view.timed[numbered] & ~disputed
    keys = np.concatenate((stops[:1], keys[sound], stops[1:]))
    minutes = np.concatenate(([0], view.minute[numbered[sound]], [0]))
    after = np.searchsorted(keys, wanted).clip(1)
    fits &= (keys[after - 1] >> 32 != log) | (minutes[after - 1] - tolerance <= minute)
    fits &= (keys[after] >> 32 != log) | (minute <= minutes[after] + tolerance)
    return fits, width, closed
