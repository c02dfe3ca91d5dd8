"""A faultless contest round one station, and ways to spoil that station's log."""

from itertools import combinations
from random import Random

from tests.scoring.builders import Contest

LETTERS = "ABCDEFGHJKLMNPQRSTUVWX"


class Scene:
    """`centre` works each partner, and a station without a log after each. Partners work each other too."""

    def __init__(self, partners=12, changes="", seed=1):
        self.random = random = Random(seed)
        self.contest = contest = Contest("iaru-r1-subregional", changes)
        self.centre = contest.station("S50AAA", "JN76AA", exchange="HOME")
        self.partners = [self._station(f"OK{number % 10}", number) for number in range(partners)]
        silent = [self._station(f"DL{number % 10}", number, sends_log=False) for number in range(partners)]
        step = 1100 // (2 * partners)
        order = [station for two in zip(self.partners, silent, strict=True) for station in two]
        qsos = [(150 + step * number, self.centre, other) for number, other in enumerate(order)]
        others = list(combinations(self.partners, 2))
        qsos += [
            (random.randrange(150, 1250), *two)
            for two in random.sample(others, min(len(others), 5 * partners))
        ]
        self.theirs = []  # The partners' records of the centre, in its order.
        for minute, one, other in sorted(qsos, key=lambda qso: qso[0]):
            _, record = one.works(other, minute)
            if one is self.centre and other.sends_log:
                self.theirs.append(record)

    def _station(self, prefix, number, **options):
        call = prefix + "".join(self.random.sample(LETTERS, 3))
        locator = f"JO{40 + number % 50}{LETTERS[number % 22]}A"
        return self.contest.station(call, locator, exchange=f"E{number}", **options)

    def losses(self, run, but=()):
        """The verdicts of the partners' records that do not count."""
        return [
            qso.verdict.code
            for partner in self.partners
            if partner not in but
            for qso in run.qsos(partner)
            if not qso.verdict.counts
        ]


def part(records, where):
    third = len(records) // 3
    spans = {
        "all": (0, None),
        "start": (0, -third),
        "end": (third, None),
        "middle": (third // 2, -(third // 2) or -1),
    }
    return records[slice(*spans[where])]


def each(change):
    def damage(scene, station, where):
        for number, record in enumerate(part(station.records, where)):
            record.update(change(record, number, scene.random))

    return damage


def as_heard(change):
    """The log stays as it is, and what the station did on the air was different."""

    def damage(scene, station, where):
        worked = {record["call"] for record in part(station.records, where)}
        heard = [
            record
            for other in scene.contest.stations
            if other.call in worked
            for record in other.records
            if record["call"] == station.call
        ]
        for number, record in enumerate(sorted(heard, key=lambda record: record["minute"])):
            record.update(change(record, number, scene.random))

    return damage


def lose(scene, station, where):
    gone = part(station.records, where)[1:]
    station.records[:] = [record for record in station.records if record not in gone]


def lose_and_renumber(scene, station, where):
    lose(scene, station, where)
    for serial, record in enumerate(station.records, 1):
        record["sent_serial"] = serial


def sort_by_call(scene, station, where):
    station.records.sort(key=lambda record: record["call"][::-1])
    for line, record in enumerate(station.records, 1):
        record["line"] = line


def _later(minutes):
    return each(lambda record, number, random: {"minute": record["minute"] + minutes(number, random)})


def _sent(serial):
    return each(lambda record, number, random: {"sent_serial": serial(record["sent_serial"], number, random)})


# Each with the kind of fault that it is.
DAMAGE = {
    "an hour ahead": ("clock", _later(lambda *_: 60)),
    "a day behind": ("clock", _later(lambda *_: -1440)),
    "drifting clock": ("clock", _later(lambda number, _: 12 + 3 * number)),
    "two clock steps": ("clock", _later(lambda number, _: 60 if number < 6 else 120)),
    "two computers": ("clock", _later(lambda number, _: 60 if number // 2 % 2 else -25)),
    "times made up": ("clock", _later(lambda _, random: random.choice((-1, 1)) * random.randint(15, 140))),
    "one time for all": ("clock", each(lambda *_: {"minute": 1400})),
    "serials too high": ("sent_serials", _sent(lambda serial, *_: serial + 18)),
    "serials one too high": ("sent_serials", _sent(lambda serial, *_: serial + 1)),
    "serials restart": ("sent_serials", _sent(lambda serial, number, _: 501 + number % 6)),
    "serials stuck": ("sent_serials", _sent(lambda *_: 999)),
    "serials skip": ("sent_serials", _sent(lambda serial, number, _: serial + 1 + number // 4)),
    "serials swapped": (
        "swapped_serials",
        each(
            lambda record, *_: {
                "sent_serial": record["received_serial"],
                "received_serial": record["sent_serial"],
            }
        ),
    ),
    "one report": ("sent_reports", each(lambda *_: {"sent_report": "55"})),
    "real reports": (
        "sent_reports",
        as_heard(lambda _, number, __: {"received_report": f"5{1 + number % 8}"}),
    ),
    "elsewhere": ("own_locator", as_heard(lambda *_: {"locator": "JN75XX"})),
    "next door": ("own_locator", as_heard(lambda *_: {"locator": "JN76AB"})),
    "on the road": (
        "own_locator",
        as_heard(lambda _, number, __: {"locator": f"JN7{number % 5}{LETTERS[number % 22]}C"}),
    ),
    "a like call": ("own_call", as_heard(lambda record, *_: {"call": record["call"][:-1] + "Z"})),
    "another exchange": ("own_exchange", as_heard(lambda *_: {"exchange": "AWAY"})),
    "records lost": ("missing_records", lose),
    "records lost and the rest renumbered": ("missing_records", lose_and_renumber),
}
