"""Stations on one meridian, so that every distance can be worked out by hand.

A degree is 111.2 km. From HOME, `north(n)` is n degrees away, and by the IARU's rounding scores:

    n      1      2      3      4      5
    km     111.2  222.4  333.6  444.8  556
    IARU   112    223    334    445    557
"""

from itertools import count

HOME = "JN70AA"


def north(degrees):
    return f"JN7{degrees}AA"


def other_call(number, prefix="DL1"):
    return f"{prefix}X{chr(65 + number // 26)}{chr(65 + number % 26)}"


def log_strangers(station, *degrees, prefix="DL1", start=0, step=1, **fields):
    """QSOs with stations that send no log, each new to this one. A call always has the same locator."""
    for at, distance in zip(count(start, step), degrees, strict=False):
        call = other_call(len(station.records) * 10 + distance, prefix)
        station.logs(at, call, north(distance), **fields)
    return station


def entrant(contest, call, *degrees, **options):
    return log_strangers(contest.station(call, HOME, **options), *degrees)


def points(run, station):
    return [qso.points for qso in run.qsos(station)]


def table(run, name):
    return next(item for item in run.results.tables if item.name == name)


def notes(run):
    return [note.code for note in run.results.notes]
