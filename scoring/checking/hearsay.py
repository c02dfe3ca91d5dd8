"""What the other logs say of a station that sent none."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scoring.bands import BANDS
from scoring.checking.columns import Columns, View
from scoring.checking.matching import candidates, edits, most_common
from scoring.checking.participation import different
from scoring.jit import Ints, Mask
from scoring.log import BLANK

_MINUTES, _SERIALS = 1 << 20, 1 << 14


@dataclass(frozen=True, slots=True)
class Majority:
    """By row: the locator that most logs give for the named station, or BLANK where too few agree."""

    locator: Ints
    votes: Ints
    voters: Ints


def held_elsewhere(columns: Columns, view: View, credible: Mask) -> Mask:
    """Whether the named station sent a log, or is in another station's, on any band."""
    known = held_by_another(
        columns.station, view.own_station[columns.log], credible & columns.claimed, len(columns.stations)
    )
    sent_log = np.zeros(len(columns.stations), np.bool_)
    sent_log[view.own_station] = True
    held: Mask = known | sent_log[columns.station]
    return held


def held_by_another(station: Ints, holder: Ints, credible: Mask, stations: int) -> Mask:
    lowest, highest = np.full(stations, np.iinfo(np.int64).max), np.full(stations, BLANK)
    np.minimum.at(lowest, station[credible], holder[credible])
    np.maximum.at(highest, station[credible], holder[credible])
    held: Mask = (lowest[station] < holder) | (highest[station] > holder)
    return held


def holders(columns: Columns, credible: Mask) -> Ints:
    """By station: how many other stations logged it, on any band."""
    holder = columns.submitted.own_station[columns.log]
    pairs = different(
        (columns.station << 32 | holder)[credible & columns.claimed & (holder != columns.station)]
    )
    return np.bincount(pairs >> 32, minlength=len(columns.stations))


class Votes:
    """For each of `rows`, what the other stations among them give as the named station's `value`, such as
    its locator. Values are numbers from 0 to 2³².
    """

    def __init__(self, columns: Columns, rows: Ints, value: Ints, *, by_band: bool = True) -> None:
        subject = np.unique(columns.station[rows] << 8 | columns.band[rows] * by_band, return_inverse=True)[1]
        choices, choice = np.unique(subject << 32 | value[rows], return_inverse=True)
        voter = columns.submitted.own_station[columns.log[rows]]
        ballots = different((choice << 32 | voter)[columns.claimed[rows]])
        count = np.bincount(ballots >> 32, minlength=len(choices))
        # Each subject's choices, most votes first. The best other one is the first, or else the second.
        ranked = np.append(np.lexsort((-count, choices >> 32)), BLANK)
        first = np.searchsorted(choices >> 32, subject)
        other = np.where(ranked[first] == choice, ranked[first + 1], ranked[first])
        contested = (other != BLANK) & (choices[other] >> 32 == subject)
        self.seconded: Ints = count[choice] - columns.claimed[rows]
        """How many of them give the row's own value."""
        self.other: Ints = np.where(contested, choices[other] & 0xFFFFFFFF, BLANK)
        self.against: Ints = count[other] * contested
        """How many give that `other` one."""


def majority(columns: Columns, voting: Mask, band: Ints) -> Majority:
    """Each log has one vote on each station, within the `band` that each row was really on."""
    rules = columns.rulebook.checking
    rows = np.flatnonzero(voting & columns.claimed)
    subjects, subject = np.unique(columns.station[rows] << 8 | band[rows], return_inverse=True)
    first = np.unique(columns.log[rows] << 32 | subject, return_index=True)[1]
    locator, votes = most_common(subject[first], columns.locator[rows[first]], len(subjects))
    voters = np.bincount(subject[first], minlength=len(subjects))
    agreed = (votes >= rules.majority_logs) & (100 * votes >= rules.majority_percent * voters)
    found = Majority(
        np.full(len(columns), BLANK), np.zeros(len(columns), np.int64), np.zeros(len(columns), np.int64)
    )
    found.locator[rows] = np.where(agreed & (rules.rover_km == 0), locator, BLANK)[subject]
    found.votes[rows], found.voters[rows] = votes[subject], voters[subject]
    return found


def likely_meant(columns: Columns, unique: Ints, locator: Ints) -> tuple[Ints, Ints]:
    """Uniques that are one edit from a much-worked station in the same locator, and a row of that station.

    `locator` is where each row's named station really is, or BLANK.
    """
    worked = np.bincount(columns.station, minlength=len(columns.stations))
    much_worked = worked >= columns.rulebook.checking.majority_logs
    rows = np.flatnonzero((locator != BLANK) & much_worked[columns.station])
    example = np.full(len(columns.stations), BLANK)
    example[columns.station[rows]] = rows
    example = example[example != BLANK]
    rows, meant = candidates(
        unique, columns.locator[unique], example, locator[example], columns.station, width=64
    )
    near = edits(columns.station_bytes, columns.station[rows], columns.station[meant]) == 1
    return rows[near], meant[near]


def out_of_order(columns: Columns, view: View, heard: Mask) -> Mask:
    """Received serials that do not fit among those that others received from the same station."""
    rules = columns.rulebook.checking
    rows = np.flatnonzero(heard & columns.claimed & columns.timed & (view.received > 0))
    subject = columns.station[rows] * len(BANDS) + view.band[rows]
    # One sort by subject, time and serial. Only times and serials that make no sense are cut short.
    usual = np.median(view.minute[rows[::64]]) if len(rows) else 0
    minute = np.clip(view.minute[rows] - int(usual) + _MINUTES // 2, 0, _MINUTES - 1)
    order = np.argsort(
        (subject * _MINUTES + minute) * _SERIALS + np.minimum(view.received[rows], _SERIALS - 1)
    )
    rows, subject = rows[order], subject[order]
    bounds = np.concatenate(([0], np.flatnonzero(np.diff(subject)) + 1, [len(rows)]))
    odd = np.zeros(len(columns), np.bool_)
    rising = _longest_rising(view.received[rows].tolist(), bounds.tolist())
    odd[rows] = _contradicted(view.received[rows], subject, minute[order], rising, rules.time_tolerance)
    odd[rows] &= np.repeat(np.diff(bounds) >= rules.majority_logs, np.diff(bounds))
    # A serial goes to one station only. Of two that claim it, either may have listened to the other's QSO.
    twice = np.flatnonzero((np.diff(subject) == 0) & (np.diff(view.received[rows]) == 0))
    twice = twice[
        (columns.log[rows[twice]] != columns.log[rows[twice + 1]]) & (view.received[rows[twice]] > 1)
    ]
    odd[rows[twice]] = odd[rows[twice + 1]] = True
    return odd


def _longest_rising(serials: list[int], bounds: list[int]) -> Ints:
    """The places of each group's longest run of serials that never falls: the station's likely sequence."""
    rising, before = [], [BLANK] * len(serials)
    for begin, end in pairwise(bounds):
        # For each length of run, the lowest serial that ends one, and its place.
        tails, places = [0], [BLANK]
        for place, serial in enumerate(serials[begin:end], begin):
            length = bisect_right(tails, serial)
            before[place] = places[length - 1]
            if length == len(tails):
                tails.append(serial)
                places.append(place)
            else:
                tails[length], places[length] = serial, place
        place = places[-1]
        while place != BLANK:
            rising.append(place)
            place = before[place]
    return np.sort(np.array(rising, np.int64))


def _contradicted(serial: Ints, subject: Ints, minute: Ints, rising: Ints, tolerance: int) -> Mask:
    """Serials off the sequence by more than the loggers' clocks can explain."""
    time = subject * _MINUTES + minute
    # With a last item, of no subject, for a search that runs off either end.
    serials, subjects = np.append(serial[rising], 0), np.append(subject[rising], BLANK)
    before = np.searchsorted(time[rising], time - tolerance) - 1
    after = np.searchsorted(time[rising], time + tolerance, "right")
    low = (subjects[before] == subject) & (serial < serials[before])
    odd: Mask = low | ((subjects[after] == subject) & (serial > serials[after]))
    return odd
