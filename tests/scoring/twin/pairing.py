"""Pairing and whole-log faults, for the logs of one band."""

from collections import Counter, defaultdict
from math import floor
from statistics import median

from tests.scoring.twin.model import TOLERANCE, base, edits, is_full_locator, same_serial


def pair_and_diagnose(logs):
    """A correction may let more records pair, and those may show another fault."""
    for _ in range(4):
        before = [log.faults for log in logs]
        pair(logs)
        found = [faults_of(log) for log in logs]
        for log, faults in zip(logs, found, strict=True):
            log.faults = faults
        if found == before:
            break
    spare_sound_records(logs)
    naming = records_naming(logs)
    for log in logs:
        excuse_missing_records(log, naming[log.station])


def records_naming(logs):
    naming = defaultdict(list)
    for log in logs:
        for record in log.records:
            if record.names != log.station:
                naming[record.names].append(record)
    return naming


def pair(logs):
    for log in logs:
        for record in log.records:
            record.mate = None
    naming = records_naming(logs)
    take_best_first(naming_each_other(logs, naming))
    # Open: records with neither a serial nor the time in common pair only if no miscopy explains them.
    pairs = [(a, a.mate) for log in logs for a in paired(log)]
    weak = [(0, a, b) for a, b in pairs if not agreeing_serials(a, b) and apart(a, b) > TOLERANCE]
    for _, a, _ in weak:
        a.mate = None
    take_best_first(miscopied(logs, naming))
    take_best_first(weak)


def naming_each_other(logs, naming):
    candidates = []
    for log in logs:
        by_partner = defaultdict(list)
        for a in log.records:
            by_partner[a.names].append(a)
        for b in naming[log.station]:
            for a in by_partner[b.log.station]:
                if log.station < b.log.station:
                    candidates.append(((-agreeing_serials(a, b), apart(a, b)), a, b))
    return candidates


def miscopied(logs, naming):
    candidates = []
    for log in logs:
        leftovers = [a for a in log.records if not a.mate]
        for b in (b for b in naming[log.station] if not b.mate):
            for a in leftovers:
                if a.names != b.log.station and apart(a, b) <= TOLERANCE:
                    clues = agreeing_serials(a, b) + (a.locator[:6] == b.log.true_locator)
                    distance = edits(a.names, b.log.station)
                    if clues >= (2 if distance <= 2 else 3):
                        candidates.append(((-clues, distance, apart(a, b)), a, b))
    return candidates


def agreeing_serials(a, b):
    return same_serial(a.true_received, b.true_sent) + same_serial(b.true_received, a.true_sent)


def apart(a, b):
    return abs(a.true_minute - b.true_minute)


def take_best_first(candidates):
    # Open: of equally good candidates, the earlier lines go first.

    def order(candidate):
        merit, a, b = candidate
        return merit, b.log.call, b.line, a.log.call, a.line

    for _, a, b in sorted(candidates, key=order):
        if not a.mate and not b.mate:
            a.mate, b.mate = b, a


def most(count, out_of):
    return count >= 3 and count >= 0.75 * out_of


def paired(log):
    return [record for record in log.records if record.mate]


def faults_of(log):
    mates = [record.mate for record in paired(log)]
    faults = {}
    for locator, count in Counter(mate.locator[:6] for mate in mates).items():
        if locator != log.locator[:6] and is_full_locator(locator) and most(count, len(mates)):
            faults["own_locator"] = locator
    for call, count in Counter(mate.call for mate in mates).items():
        # Open: on a prefix or suffix, a partner who miscopied the call itself has no say.
        voters = [mate for mate in mates if base(call) != base(log.call) or mate.names == base(call)]
        if call != log.call and most(count, len(voters)):
            faults["own_call"] = call
    # Open: these two look the same from both sides, so a partner with more evidence against it is at fault.
    partners = {mate.log for mate in mates}
    clocks = {other: clock(other, {}) for other in (log, *partners)}
    count, offset = clock(log, {other: off for other, (n, off) in clocks.items() if n > clocks[log][0]})
    if count:
        faults["clock"] = offset
    if swapped(log, {other for other in partners if swapped(other, ()) > swapped(log, ())}):
        faults["swapped_serials"] = True
    return faults


def clock(log, known_offsets):
    """How many records show a wrong clock, and by how much; or none."""
    offsets = [r.minute - r.mate.minute + known_offsets.get(r.mate.log, 0) for r in paired(log)]
    offset = median(offsets or [0])
    near = sum(abs(other - offset) <= TOLERANCE / 2 for other in offsets)
    return (near, floor(offset)) if abs(offset) > TOLERANCE / 2 and most(near, len(offsets)) else (0, 0)


def swapped(log, known_swapped):
    """How many records show swapped serials; or none. Open: one serial in the wrong column will do."""
    telling = [r for r in paired(log) if len({r.sent_serial, r.received_serial} - {None}) == 2]
    count = 0
    for record in telling:
        sent, received = record.mate.sent_serial, record.mate.received_serial
        if record.mate.log in known_swapped:
            sent, received = received, sent
        count += record.sent_serial == sent or record.received_serial == received
    return count if most(count, len(telling)) else 0


def spare_sound_records(logs):
    """Open: in a faulty log, a record that is right as it stands is not corrected."""
    records = [record for log in logs for record in paired(log)]
    on_time = [r for r in records if abs(r.minute - r.mate.true_minute) <= TOLERANCE < apart(r, r.mate)]
    straight = [r for r in records if same_serial(r.sent_serial, r.mate.true_received)]
    for record in on_time:
        record.spared.add("clock")
    for record in straight:
        record.spared.add("swapped_serials")


def excuse_missing_records(log, naming):
    numbered = [record for record in log.records if record.true_sent is not None]
    sent = [(r.true_sent, r.true_minute) for r in numbered if not r.mate or apart(r, r.mate) <= TOLERANCE]

    def fits(record):
        # Open: the order is that of the neighbouring undisputed serials, give or take the tolerance.
        serial = record.true_received
        if serial is None or any(serial == other.true_sent for other in numbered):
            return False
        before = max((item for item in sent if item[0] < serial), default=None)
        after = min((item for item in sent if item[0] > serial), default=None)
        too_early = before and record.true_minute < before[1] - TOLERANCE
        too_late = after and record.true_minute > after[1] + TOLERANCE
        return not (too_early or too_late)

    missing = [record for record in naming if not record.mate and fits(record)]
    if len(missing) >= 3 and 3 * len(missing) >= len(naming):
        log.faults["missing_records"] = True
        for record in missing:
            record.excused = True
