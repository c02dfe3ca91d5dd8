import json
from dataclasses import replace
from datetime import date
from random import Random

import numpy as np
import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.export import qso_fields
from scoring.export_json import qsos_as_json
from scoring.json_columns import arrays, strings
from scoring.log import BLANK
from scoring.rulebook import builtin_names, load_rulebook
from scoring.simulation import plan_for, simulate_contest

ODD_VALUES = {"minute": BLANK, "call": b'"\\%s\xe8', "mode": 99, "claimed_points": BLANK, "unclaimed": 2}


def spoiled(log, random):
    records = log.records.copy()
    if len(records):
        field = random.choice(list(ODD_VALUES))
        records[field][random.randrange(len(records))] = ODD_VALUES[field]
    return replace(log, records=records)


@pytest.mark.parametrize("name", builtin_names())
def test_the_text_is_that_of_each_qsos_fields(name):
    rulebook, random = load_rulebook(name), Random(1)
    period = rulebook.period.on(date(2024, 5, 4))
    plan = replace(plan_for(rulebook, period), bands=tuple(rulebook.bands)[:2], median_qsos=12)
    logs = [spoiled(log, random) for log in simulate_contest(plan, entrants=22).logs]
    logs[1] = replace(logs[1], records=logs[1].records[:0])
    logs[2] = replace(logs[2], locator="JN00AA")
    judged_logs = adjudicate(rulebook, map(Entry, logs), period=period).logs

    for judged, text in zip(judged_logs, qsos_as_json(judged_logs, rulebook), strict=True):
        fields = [
            qso_fields(qso, rulebook) | {"signs": qso.signs, "likely_call": qso.likely_call or None}
            for qso in qsos_of(judged)
        ]
        assert text == json.dumps(fields)


def test_every_byte_in_a_text_is_written_as_json_would():
    for code in range(256):
        texts = [b"", b"A%cB" % code, b"S50AAA"]
        expected = json.dumps([text.decode("ascii", "replace") for text in texts])
        assert list(arrays(strings(np.array(texts, "S16")), [0, 3])) == ["[]", expected]
