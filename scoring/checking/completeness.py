"""Whether a log holds the QSOs that others have with it, and whether anybody bears it out at all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.comparison import agreeing_serials, comparable_serials, same_locator, same_report
from scoring.checking.gaps import gaps
from scoring.checking.matching import in_order
from scoring.checking.symptoms import Diagnosis, Symptom
from scoring.checking.timing import on_time
from scoring.checking.weighing import RARE, Reputation, Testimony, weigh
from scoring.exchanges import SUBSQUARES
from scoring.jit import Floats, Ints, Mask
from scoring.log import BLANK
from scoring.verdicts import FaultKind

_DRIFT = 60  # Minutes.


class Presence:
    """What the records that name a log, and could count, say of it."""

    def __init__(self, columns: Columns, view: View, mate: Ints, partner_log: Ints, heard: Mask) -> None:
        """`partner_log` is the log that each row names, and `heard` the rows that may testify."""
        self.columns, self.view, self.mate, self.partner_log = columns, view, mate, partner_log
        self.naming = (partner_log != BLANK) & (partner_log != columns.log) & heard & columns.claimed
        self.firm = self._firm()
        self.strangers = _strangers(columns, view, mate, partner_log)
        self.astray = _astray(columns, view, partner_log, self.naming & ~self.firm)

    def _firm(self) -> Mask:
        """The rows whose mates share more with them than the calls: a serial or, failing those, the time."""
        view, rows = self.view, np.flatnonzero(self.mate != BLANK)
        firm = np.zeros(len(self.columns), np.bool_)
        firm[rows] = agreeing_serials(view, rows, self.mate[rows]) > 0
        rows = rows[~firm[rows]]
        mates = self.mate[rows]
        timely = on_time(self.columns, view.minute, view.minute, rows, mates)
        # A clock that is shown to be unreliable may have drifted. A forger's times would be further off.
        void = ~(view.timed[rows] & view.timed[mates]) & self.columns.timed[rows] & self.columns.timed[mates]
        timely |= void & (np.abs(view.minute[rows] - view.minute[mates]) < _DRIFT)
        firm[rows] = timely & (comparable_serials(view, rows, mates) < 2)
        return firm

    def added_to(self, diagnosis: Diagnosis, stray: Mask) -> Diagnosis:
        """What else seems wrong in a log that nobody bears out, or in another contest's, is mostly chance."""
        missing = self._missing_records()
        lost = np.zeros(len(self.columns), np.bool_)
        for symptom in missing:
            lost[symptom.spared] = True
        doubtful = self._not_borne_out(lost)
        logs = {symptom.log for symptom in doubtful}
        return [
            symptom
            for symptom in (*diagnosis, *missing)
            if symptom.log not in logs and (not stray[symptom.log] or (symptom.whole and symptom.value))
        ] + doubtful

    def unsupported(self, diagnosis: Diagnosis) -> Mask:
        """By log: those not borne out, or that nobody confirms and a well-confirmed log contradicts."""
        columns = self.columns
        confirmed = np.bincount(columns.log[self.firm], minlength=columns.log_count)
        credible = (confirmed >= columns.rulebook.checking.fault_records)[columns.log]
        unsupported = np.zeros(columns.log_count, np.bool_)
        unsupported[self.partner_log[self.naming & (self.mate == BLANK) & credible]] = True
        unsupported &= confirmed == 0
        unsupported[[item.log for item in diagnosis if item.kind == FaultKind.NOT_BORNE_OUT]] = True
        return unsupported

    def accused_by_strangers(self) -> Mask:
        """Records that only a stranger's word, without a serial, would make miscopies."""
        rows = np.flatnonzero((self.mate != BLANK) & self.strangers[self.mate])
        accused = np.zeros(len(self.columns), np.bool_)
        accused[rows] = agreeing_serials(self.view, rows, self.mate[rows]) == 0
        return accused

    def _missing_records(self) -> Diagnosis:
        """The stretches that logs lack. A symptom's `spared` are the partners' rows that lie in it."""
        columns, view, subject = self.columns, self.view, self.partner_log
        absent = self.naming & (self.mate == BLANK)
        rare, fits = np.zeros(len(columns)), np.ones(len(columns), np.bool_)
        rare[absent], fits[absent] = self._weights(np.flatnonzero(absent))
        rows = np.flatnonzero(absent | (self.naming & self.firm))
        minute = view.minute[rows] - view.minute[rows].min(initial=1 << 31)
        rows = rows[in_order(subject[rows] * (minute.max(initial=0) + 1) + minute)]
        dissent = np.flatnonzero(absent[rows])
        weights = rare[rows[dissent]], np.zeros(len(dissent))
        said = Testimony(subject[rows], columns.log[rows], dissent, *weights, None)
        naming = np.bincount(subject[self.naming], minlength=columns.log_count)
        found: Diagnosis = []
        renumbered = set()
        for run in weigh(said, Reputation(said, columns.log_count), columns.rulebook.checking):
            lost = rows[run.dissent]
            # One serial that the log gave to another is a miscopy or a guess. Several are its own numbering.
            if len(np.unique(columns.log[lost[~fits[lost]]])) < 2:
                lost = lost[fits[lost]]
            else:
                renumbered.add(run.log)
            if found and found[-1].log == run.log:
                lost = np.concatenate((found.pop().spared, lost))
            if len(lost):
                found.append(self._symptom(FaultKind.MISSING_RECORDS, run.log, lost, int(naming[run.log])))
        fitting = np.flatnonzero(absent & fits & (view.received > 0) & ~self.strangers)
        found = [self._with_other_gaps(symptom, fitting) for symptom in found]
        return [self._with_doubtful_mates(symptom, symptom.log in renumbered) for symptom in found]

    def _with_other_gaps(self, symptom: Symptom, fitting: Ints) -> Symptom:
        """A log that has lost so much has lost whatever else fits a gap in its serials, too."""
        if self.columns.rulebook.checking.missing_one_in * symptom.agreeing < symptom.out_of:
            return symptom
        spared = np.union1d(symptom.spared, fitting[self.partner_log[fitting] == symptom.log])
        return replace(symptom, agreeing=len(spared), spared=spared)

    def _with_doubtful_mates(self, symptom: Symptom, renumbered: bool) -> Symptom:
        """What is left of a log may be too little to show its other faults, and then it convicts nobody."""
        columns, view = self.columns, self.view
        theirs = self.mate[columns.rows_of(symptom.log)]
        theirs = theirs[(theirs != BLANK) & self.naming[theirs]]
        own = self.mate[theirs]
        serial = (view.sent[own] > 0) & (view.sent[own] != view.received[theirs])
        doubtful = serial & renumbered
        if 2 * symptom.agreeing > symptom.out_of:
            differs = serial | ~on_time(columns, view.minute, view.minute, theirs, own)
            differs |= (view.sent_locator[own] != BLANK) & ~same_locator(
                view.sent_locator[own], columns.locator[theirs]
            )
            differs |= (view.sent_report[own] != BLANK) & ~same_report(
                columns, view.sent_report[own], columns.received_report[theirs]
            )
            few = len(set(columns.log[theirs[~differs]].tolist())) < columns.rulebook.checking.fault_records
            doubtful |= ~self.firm[theirs] | (differs & few)
        return replace(symptom, spared=np.concatenate((symptom.spared, theirs[doubtful])))

    def _weights(self, rows: Ints) -> tuple[Floats, Mask]:
        """A gap in the log's own numbering is a witness too, and the more so the wider it is."""
        log = self.partner_log[rows]
        fits, width, closed = gaps(self.columns, self.view, self.mate, rows, log)
        # The file's end proves nothing: anybody can make up a serial beyond it.
        gap = np.where(closed, np.minimum(1.5 * (width - 1), 20), np.minimum(width, 4))
        numbered = self.view.received[rows] > 0
        weight = np.where(numbered, np.where(fits, RARE + np.maximum(gap, 0), RARE - 1), RARE)
        return weight * ~(self.strangers[rows] | self.astray[rows]), fits | ~numbered

    def _not_borne_out(self, lost: Mask) -> Diagnosis:
        """Logs that others contradict and hardly any confirm. `lost` rows lie in a missing stretch."""
        columns, subject = self.columns, self.partner_log
        firm = np.flatnonzero(self.firm)
        against = np.flatnonzero(self.naming & ~self.firm & ~self.strangers)
        own = against[~lost[against]]  # Of the log's own lines, those that the other log should hold.
        witnesses = against[~self.astray[against]]

        def partners(log: Ints, other: Ints) -> Ints:
            pairs = np.unique(log << 32 | other, return_counts=True)[0]
            return np.bincount(pairs >> 32, minlength=columns.log_count)

        either = np.concatenate((subject[witnesses], columns.log[own]))
        contradicting = partners(either, np.concatenate((columns.log[witnesses], subject[own])))
        firm = firm[(contradicting > 1)[columns.log[firm]]]
        firm = firm[~_as_another_entrant(columns, self.view, firm)]
        confirming = partners(columns.log[firm], columns.log[self.mate[firm]])
        denying = partners(columns.log[own], subject[own])
        needed = columns.rulebook.checking.fault_records - (confirming == 0)
        doubtful = (contradicting >= np.maximum(needed, 2)) & ((confirming <= 1) | (3 * confirming < denying))
        # A log that only lacks a stretch is not in doubt for that, while somebody confirms the rest.
        unexplained = np.bincount(subject[witnesses[~lost[witnesses]]], minlength=columns.log_count) + denying
        doubtful &= (unexplained > 0) | (confirming == 0)
        found = []
        for log in np.flatnonzero(doubtful).tolist():
            spared, against_it = against[subject[against] == log], int(contradicting[log])
            symptom = self._symptom(FaultKind.NOT_BORNE_OUT, log, spared, against_it + int(confirming[log]))
            found.append(
                replace(symptom, agreeing=against_it, rows=np.arange(*columns.starts[log : log + 2]))
            )
        return found

    def _symptom(self, kind: FaultKind, log: int, spared: Ints, out_of: int) -> Symptom:
        return Symptom(
            kind=kind, log=log, agreeing=len(spared), out_of=out_of, rows=spared[:0], spared=spared
        )


def _as_another_entrant(columns: Columns, view: View, rows: Ints) -> Mask:
    """Whether partners have these QSOs with another station that has a log. They bear out only that one."""
    filed, stations = columns.submitted, len(columns.stations)
    entered = np.isin(
        view.band[rows] * stations + view.sent_station[rows], filed.own_band * stations + filed.own_station
    )
    found: Mask = entered & (view.sent_station[rows] != filed.sent_station[rows])
    return found


def _astray(columns: Columns, view: View, partner_log: Ints, unconfirmed: Mask) -> Mask:
    """The `unconfirmed` rows that put the station where neither its log nor any other record does.

    Such a record is likely a QSO with somebody else, under a miscopied call. A slip in the locator would
    leave its square or its small square right.
    """

    def parts(rows: Ints) -> Iterator[tuple[Ints, Ints]]:
        locators = columns.locator[rows], view.own_locator[partner_log[rows]]
        return zip(*(np.divmod(locator, SUBSQUARES) for locator in locators), strict=True)

    rows = np.flatnonzero(unconfirmed)
    rows = rows[(columns.locator[rows] != BLANK) & (view.own_locator[partner_log[rows]] != BLANK)]
    rows = rows[np.all([heard != own for heard, own in parts(rows)], axis=0)]
    astray, named = np.zeros(len(columns), np.bool_), np.zeros(columns.log_count + 1, np.bool_)
    astray[rows] = named[partner_log[rows]] = True
    rows = np.flatnonzero(named[partner_log])
    rows = rows[columns.locator[rows] != BLANK]
    for heard, _ in parts(rows):
        _, place, times = np.unique(partner_log[rows] << 32 | heard, return_inverse=True, return_counts=True)
        astray[rows[times[place] > 1]] = False
    return astray


def _strangers(columns: Columns, view: View, mate: Ints, partner_log: Ints) -> Mask:
    """Rows of logs that nobody names, which speak of a log that others do bear out. Anybody can send one."""
    named = np.zeros(len(columns.stations), np.bool_)
    named[columns.station[columns.station != view.sent_station]] = True
    paired = mate != BLANK
    busy = np.bincount(columns.log[paired], minlength=columns.log_count) > 1
    established = np.zeros(columns.log_count + 1, np.bool_)
    established[columns.log[paired & busy[columns.log[mate]]]] = True
    found: Mask = ~named[view.sent_station] & established[partner_log]
    return found
