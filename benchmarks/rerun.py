"""Times a warm worker's run, from the database to stored results: `python -m benchmarks.rerun`.

It starts an embedded PostgreSQL of its own in a temporary folder, and imports a simulated contest.
"""

import argparse
import gc
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import replace

from benchmarks.site import imported_contest, own_database, timed


def measure(entrants: int, repeats: int) -> None:
    from django.db import connection, transaction

    from contests.common.locks import lock_contest
    from contests.entering.identity import find_entry
    from contests.entering.submission import Submission
    from contests.entering.uploads.actions import readings_of, store_upload
    from contests.entering.uploads.sending import send_logs
    from contests.runs.inputs import current_inputs
    from contests.runs.working import bring_up_to_date, note_change
    from scoring.simulation import simulate_contest
    from scoring.simulation.files import edi_file
    from scoring.warm_up import warm_up

    logs = simulate_contest(entrants=entrants).logs
    contest = imported_contest(logs)
    contest.logs_due = contest.logs_due.replace(year=2999)
    contest.save(update_fields=["logs_due"])
    warm_up()

    def forget_runs() -> None:
        with transaction.atomic(), connection.cursor() as cursor:
            for table in ("logresult", "resultrow", "resulttable", "packedoutcomes", "run"):
                cursor.execute(f"DELETE FROM contests_{table}")
            note_change(lock_contest(contest.pk))

    typical = iter(sorted(logs, key=lambda log: len(log.records))[len(logs) // 2 :])

    def correct_one_log() -> None:
        log = next(typical)
        entry = find_entry(contest, log)
        upload = store_upload(
            [(log.file, edi_file(replace(log, records=log.records[1:]), ""))], contest, entry
        )
        send_logs(contest, upload, [Submission(readings_of(upload)[0])], "entrant@example.org")

    def report(name: str, work: Callable[[], object], before: Callable[[], object] = lambda: None) -> None:
        times = []
        for _ in range(repeats):
            before()
            times.append(timed(work))
        print(
            f"{name:<18} median {statistics.median(times):.2f} s, from {min(times):.2f} to {max(times):.2f} s"
        )

    report("First run", lambda: bring_up_to_date(contest.pk), forget_runs)
    report("After one upload", lambda: bring_up_to_date(contest.pk), correct_one_log)
    gc.disable()  # As in a run.
    report("Reading alone", lambda: current_inputs(contest.pk))
    report("The engine alone", current_inputs(contest.pk).adjudicate)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=7)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder, own_database(folder):
        measure(options.logs, options.repeats)


if __name__ == "__main__":
    main()
