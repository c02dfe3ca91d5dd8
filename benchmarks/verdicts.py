"""The command's verdicts against the truth: `python -m benchmarks.verdicts DIR`."""

import json
import sys
from pathlib import Path

from benchmarks.processes import python, run
from scoring.simulation.accuracy import Judged, measure
from scoring.simulation.files import read_truth


def report(folder: Path) -> str:
    """A row of figures, and then a line for each miss."""
    logs = json.loads(run(python("robot", "adjudicate", "iaru-r1-145", folder, "--format", "json")).output)[
        "logs"
    ]
    lines = {log["file"]: [record["line"] for record in log["records"]] for log in logs}
    judged = (
        Judged(log["file"], [record["verdict"] for record in log["records"]], log["faults"]) for log in logs
    )
    found = measure(read_truth(folder), judged)
    figures = (
        f"{found.records:,}",
        f"{found.errors:,}",
        f"{found.revealable.total():,}",
        f"{found.percent_right:.2f}%",
        len(found.lost),
        len(found.lost_for_want_of_evidence),
        f"{found.faults - len(found.faults_missed)} of {found.faults}",
        len(found.faults_imagined),
    )
    misses = [
        f"{file} line {lines[file][item.record]}: {verdict}, not {item.verdict} ({item.cause or 'no error'})"
        for file, item, verdict in (*found.misjudged, *found.lost)
    ]
    misses += [f"{file}: {fault} was missed" for file, fault in found.faults_missed]
    misses += [f"{file}: {fault} was not planted" for file, fault in found.faults_imagined]
    return "\n".join([" | ".join(map(str, figures)), *misses])


if __name__ == "__main__":
    print(report(Path(sys.argv[1])))
