"""Tiny, crowded contests: like calls, repeats, equal times and serials, and values on every threshold."""

import numpy as np
from hypothesis import strategies as st

from scoring.log import BLANK, RECORD, Log, to_minute
from tests.scoring.both_ways import PERIOD

START, END = to_minute(PERIOD.start), to_minute(PERIOD.end)
CALLS = ("S51AB", "S51BA", "S51AC/P", "S52CD", "OE/S57XYZ", "9A4V", "9A4W", "OK1KKK")
LOCATORS = ("JO60AA", "JO61AG", "JO65FR", "JO60FR", "JN76GB", "JN76GB", "JN76GC", "JN95KI")
BANDS = ("145 MHz", "145 MHz", "145 MHz", "145 MHz", "435 MHz")
TIMES = (0, 1, 5, 10, 10, 11, 20, 21, 60, 179, 180, 359, 360, 361, 480, 1430, 1439, 1440, -1)
SLIPS = {
    "call": lambda random, _: random.choice((*CALLS, "S51AC", "S51A", "DL1NEW")),
    "locator": lambda random, _: random.choice((*LOCATORS, "N16TS", "")),
    "received_serial": lambda random, _: random.choice((1, 2, 3, 4, 9, BLANK)),
    "received_report": lambda random, _: random.choice(("55", "599", "59A", "")),
    "sent_serial": lambda random, _: random.choice((1, 2, BLANK)),
    "sent_report": lambda random, _: "",
    "mode": lambda random, _: random.choice((0, 2, 7)),
    "minute": lambda random, minute: minute + random.choice((-60, -11, -10, -5, 5, 6, 10, 11, 15, 16, 60)),
}
FAULTS = ("clock", "own_locator", "own_call", "swapped_serials", "missing_records")


def dense_contest(random, slips=0.25, faults=0.25):
    entrants = random.randint(2, 6)
    rows = {}
    for minute in sorted(random.choices(TIMES, k=random.randint(1, 45))):
        one = random.randrange(entrants)
        other, band = random.choice([n for n in range(entrants + 2) if n != one]), random.choice(BANDS)
        serials = {side: len(rows.setdefault((side, band), [])) + 1 for side in (one, other)}
        for me, you in ((one, other), (other, one)):
            row = {"minute": START + minute, "call": CALLS[you], "locator": LOCATORS[you], "mode": 1}
            row |= {"sent_serial": serials[me], "received_serial": serials[you]}
            row |= {"sent_report": "59", "received_report": "59"}
            while random.random() < slips:
                field = random.choice(list(SLIPS))
                row[field] = SLIPS[field](random, row[field])
            rows[me, band].append(row if random.random() >= slips / 3 else None)
    return [
        _log(
            random, me, band, [row for row in own if row], random.random() < faults and random.choice(FAULTS)
        )
        for (me, band), own in rows.items()
        if me < entrants and any(own)
    ]


def _log(random, me, band, rows, fault):
    records = np.zeros(len(rows), RECORD)
    for name in rows[0]:
        records[name] = [row[name] for row in rows]
    records["line"] = np.arange(len(rows)) + 1
    if fault == "clock":
        records["minute"] += random.choice((5, 6, 11, -60, 120, 1440))
    elif fault == "swapped_serials":
        records[["sent_serial", "received_serial"]] = records[["received_serial", "sent_serial"]].copy()
    elif fault == "missing_records":
        records = records[: len(records) // 3 + 1]
    return Log(
        file=f"{me} {band}",
        call=CALLS[me].replace("5", "6").replace("4", "3") if fault == "own_call" else CALLS[me],
        locator="JN00AA" if fault == "own_locator" else LOCATORS[me],
        band=band,
        section=random.choice(("SO", "SO", "6H", "CHECKLOG")),
        records=records,
    )


# A seed, since Hypothesis's own choices lean towards empty logs, which test little here.
randoms = st.randoms(use_true_random=True)
dense_contests = randoms.map(dense_contest)
