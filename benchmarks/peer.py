"""logXchecker (ciorceri/logXchecker on GitHub), run from a folder that the user supplies."""

import csv
from dataclasses import dataclass
from pathlib import Path

from benchmarks.processes import BenchmarkError, run

SCRIPT = "logXchecker.py"
# The simulated contest in its terms. Any section is accepted, so that it checks all that it can.
_PERIOD = "begindate=20240907\nenddate=20240908\nbeginhour=1400\nendhour=1400"
_RULES = f"""\
[contest]
name=Simulated
{_PERIOD}
bands=1
periods=1
categories=1
modes=1,2,6
[log]
format=edi
[band1]
band=144
regexp=144|145|2m
multiplier=1
[period1]
{_PERIOD}
bands=band1
[category1]
name=All
regexp=.+
bands=band1
"""


@dataclass(frozen=True, slots=True)
class PeerRun:
    seconds: float
    mib: float
    logs: int
    confirmed: int


def run_peer(folder: Path, interpreter: Path, contest: Path, scratch: Path) -> PeerRun:
    rules = scratch / "peer-rules.ini"
    rules.write_text(_RULES, "ascii")
    outcome = run(
        [interpreter, "-B", folder / SCRIPT, "-r", rules, "-cc", contest, "-o", "csv"], sample_every=1
    )
    rows = list(csv.DictReader(outcome.output.splitlines(), skipinitialspace=True))
    try:
        counts = [int(row["ConfirmedQso"]) for row in rows if row["ValidLog"] == "True"]
    except (KeyError, TypeError, ValueError):
        raise BenchmarkError(f"The peer printed no table of results:\n{outcome.output[:500]}") from None
    return PeerRun(outcome.seconds, outcome.mib, len(counts), sum(counts))
