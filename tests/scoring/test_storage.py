import json

import pytest

from scoring.evidence import qsos_of
from scoring.log import Log
from scoring.results import JudgedLog, Summary, Table
from scoring.storage import from_json, pack_outcomes, to_json, unpack_outcomes
from tests.scoring.builders import Contest


def stored(value):
    return json.loads(json.dumps(value))


def test_results_come_back_whole():
    contest = Contest()
    a = contest.station("S50AAA", operators=("S51B", "S52C"), power=0.3)
    a.works(contest.station("OK1BBB", "JO60AA"), 5)[0]["received_serial"] = 9
    a.logs(7, "DL1XX", "JO50AA")
    results = contest.run().results
    for judged in results.logs:
        back = JudgedLog(
            from_json(Summary, stored(to_json(judged.summary))),
            Log.restore(stored(judged.log.header()), judged.log.packed_records()),
            unpack_outcomes(pack_outcomes(judged.outcomes)),
        )
        assert (back.summary, back.log.header(), qsos_of(back)) == (
            judged.summary,
            judged.log.header(),
            qsos_of(judged),
        )
    assert tuple(from_json(Table, stored(to_json(table))) for table in results.tables) == results.tables


def test_an_unknown_format_is_refused_by_name():
    with pytest.raises(ValueError, match="OUT9"):
        unpack_outcomes(b"OUT9")
