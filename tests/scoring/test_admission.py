import subprocess
import sys

import pytest

from scoring.admission import findings_for
from tests.scoring.builders import Contest


def findings(minutes, **header):
    contest = Contest()
    station = contest.station("S50AAA", **header)
    for number, minute in enumerate(minutes):
        station.logs(minute, f"DL{number}XX", "JO60AA")
    return [
        (item.code, item.severity, item.line)
        for item in findings_for(contest.rulebook, contest.period, station.log())
    ]


@pytest.mark.parametrize(
    ("minutes", "header", "expected"),
    [
        ([5], {}, []),
        ([-7 * 1440], {}, [("wrong_contest", "error", None)]),
        ([-1440], {}, [("outside_period", "warning", None)]),
        ([5, 1440], {}, [("outside_period", "warning", 2)]),
        ([5], {"band": "435 MHz"}, [("wrong_band", "error", None)]),
        ([5], {"section": "Z"}, [("unclear_section", "warning", None)]),
        ([5], {"section": "SO-LP", "power": 400}, [("power_over_limit", "warning", None)]),
        ([0, 100, 200, 300, 360], {"section": "6H"}, [("outside_six_hours", "note", 5)]),
    ],
)
def test_findings(minutes, header, expected):
    assert findings(minutes, **header) == expected


def test_a_claim_does_not_load_numba():
    script = (
        "import sys; from tests.scoring.test_admission import findings;"
        "findings([5] * 11_000); print('numba' in sys.modules)"
    )
    root = __file__.rpartition("tests")[0]
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=root).stdout
        == "False\n"
    )
