"""A simulated contest as EDI files, with the truth beside them."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random

from scoring.log import Log
from scoring.simulation.contest import Contest
from scoring.simulation.truth import Expected, LogTruth
from scoring.writers.edi import write_edi

TRUTH = "truth.json"
_LOG_SUFFIXES = (".edi", ".adi", ".adif", ".cbr")
_BAND_SPELLINGS = {
    "50 MHz": ("50 MHz", "50 MHz", "50MHz"),
    "145 MHz": ("144 MHz", "144 MHz", "144 MHz", "145 MHz", "145 MHz", "144MHz", "144", "2m"),
    "435 MHz": ("432 MHz", "432 MHz", "435 MHz", "432MHz", "70cm"),
    "1.3 GHz": ("1,3 GHz", "1,3 GHz", "1296 MHz"),
}


def edi_file(log: Log, contest_name: str) -> bytes:
    """The log as some logger might write it. Its personal fields are markers to search pages for."""
    random = Random(log.file)
    tag = log.call.replace("/", "-")
    personal = {key: f"Private {key} {tag}" for key in ("PAdr1", "RName", "RAdr1", "RPoCo", "RCity", "RPhon")}
    data = write_edi(
        replace(log, band=random.choice(_BAND_SPELLINGS.get(log.band, (log.band,)))),
        contest_name=f"Simulated {contest_name}",
        personal={**personal, "RHBBS": f"private.{tag.lower()}@example.org"},
        remarks="This log is simulated. Any likeness to a real station is chance.",
    )
    if random.random() < 0.5:
        data += b"[END;Simulated]\r\n"
    return data.replace(b"\r\n", b"\n") if random.random() < 0.1 else data


def refuse_earlier_logs(folder: Path) -> None:
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        if path.name == TRUTH or path.suffix.lower() in _LOG_SUFFIXES:
            raise FileExistsError(
                f"{folder} already holds a contest ({path.name}). Give a new or empty folder."
            )


def write_contest(contest: Contest, folder: Path, on_log: Callable[[], object] = lambda: None) -> None:
    refuse_earlier_logs(folder)
    folder.mkdir(parents=True, exist_ok=True)
    entries = []
    for log in contest.logs:
        data, truth = edi_file(log, contest.plan.name), contest.truth[log.file]
        (folder / log.file).write_bytes(data)
        first_line = data.count(b"\n", 0, data.index(b"[QSORecords")) + 2
        records = [
            {
                "line": first_line + item.record,
                "record": item.record,
                "verdict": item.verdict,
                "revealable": item.revealable,
                "cause": item.cause,
            }
            for item in truth.records
        ]
        faults = [{"kind": truth.fault, "revealable": truth.fault_revealable}] if truth.fault else []
        more = {name: text for name, text in (("variety", truth.variety), ("cheat", truth.cheat)) if text}
        entries.append(json.dumps({"file": log.file, "faults": faults, **more, "records": records}))
        on_log()
    # One log to a line, for grep.
    head = f'{{"simulated": true, "seed": {contest.seed}, "logs": [\n'
    (folder / TRUTH).write_text(head + ",\n".join(entries) + "\n]}\n", "ascii")


def read_truth(folder: Path) -> dict[str, LogTruth]:
    return {
        log["file"]: LogTruth(
            next((fault["kind"] for fault in log["faults"]), ""),
            any(fault["revealable"] for fault in log["faults"]),
            tuple(Expected(r["record"], r["verdict"], r["revealable"], r["cause"]) for r in log["records"]),
            log.get("variety", ""),
            log.get("cheat", ""),
        )
        for log in json.loads((folder / TRUTH).read_bytes())["logs"]
    }
