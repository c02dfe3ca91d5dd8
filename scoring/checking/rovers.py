"""Where the rulebook has rovers, each place of one is a station of its own."""

import math
from collections import defaultdict

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.exchanges import extras_sent
from scoring.jit import Ints, Mask
from scoring.locators import KM_PER_DEGREE, centres, distance, on_sphere
from scoring.log import BLANK


def sites_of(columns: Columns) -> tuple[Ints, Ints]:
    """Each row's own and worked station, where a move far enough makes a new one."""
    chord = 2 * math.sin(math.radians(columns.rulebook.checking.rover_km / KM_PER_DEGREE) / 2)
    valid = (columns.place_codes != BLANK).tolist()
    points = on_sphere(*centres(np.where(valid, np.array(columns.places, "S10"), b"AA00"))).T.tolist()
    sites: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    numbers: dict[tuple[int, ...], int] = {}

    def site(station: tuple[int, ...], place: int) -> int:
        if (*station, place) not in numbers:
            known = sites.setdefault(station, [])
            # Only the latest sites are compared, to bound the work; a rover visits a handful.
            near = (
                number
                for other, number in known[-50:]
                if not valid[place] or math.dist(points[place], points[other]) < chord
            )
            numbers[*station, place] = number = next(near, len(numbers))
            if number == len(numbers) - 1 and valid[place]:
                known.append((place, number))
        return numbers[*station, place]

    own, worked = np.zeros(len(columns), np.int64), np.zeros(len(columns), np.int64)
    for row in np.argsort(columns.submitted.minute, kind="stable").tolist():
        log = int(columns.log[row])
        owner = (int(columns.band[row]), int(columns.submitted.own_station[log]))
        own[row] = site(owner, int(columns.sent_place[row]))
        worked[row] = site((*owner, int(columns.station[row])), int(columns.place[row]))
    return own, worked


def at_a_place_without_log(columns: Columns, view: View, partner_log: Ints, unpaired: Mask) -> Mask:
    """Rows that name a rover far from every place that it sent a log for.

    A rover has a suffix or several logs. For a fixed station another locator is just a mistake.
    """
    logs = defaultdict(list)
    for log, participant in enumerate(columns.participants):
        logs[columns.own_band[log], view.own_station[log]].append(participant.log)
    elsewhere = np.zeros(len(columns), np.bool_)
    for row in np.flatnonzero(unpaired & (partner_log != BLANK) & (columns.locator != BLANK)).tolist():
        sent, place = logs[columns.band[row], columns.station[row]], columns.places[columns.place[row]]
        roves = len(sent) > 1 or any(log.call.endswith(("/P", "/M", "/R")) for log in sent)
        elsewhere[row] = roves and all(
            distance(place, log.locator) >= columns.rulebook.checking.rover_km for log in sent
        )
    return elsewhere


def with_unrecorded_code(columns: Columns) -> Mask:
    """Rows that work a station again, for which the rules ask a new code, in a log that gives only one."""
    one_code = columns.by_log(lambda participant: len(extras_sent("code", participant.log.exchange)) == 1)
    rows = columns.by_time
    again = np.ones(len(columns), np.bool_)
    again[rows[np.unique(columns.log[rows] << 32 | columns.station[rows], return_index=True)[1]]] = False
    unrecorded: Mask = again & one_code[columns.log]
    return unrecorded
