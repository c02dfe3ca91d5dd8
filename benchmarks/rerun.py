"""Times a warm worker's run, from the database to stored results: `python -m benchmarks.rerun`.

It starts an embedded PostgreSQL of its own in a temporary folder, and imports a simulated contest.
"""

import argparse
import gc
import logging
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from unittest import mock

import django

from robot.folders import DataFolder
from robot.stack.embedded import start_postgres
from robot.stack.workplace import supervise


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measure(entrants: int, repeats: int) -> None:
    from django.core.management import call_command
    from django.db import connection, transaction

    from contests.actions.filing import Submission, find_entry
    from contests.actions.importing import continue_import, start_import
    from contests.actions.organising import create_contest
    from contests.actions.submitting import submit_logs
    from contests.actions.uploading import readings_of, store_upload
    from contests.demo.contests import zip_of
    from contests.locks import lock_contest
    from contests.models import User
    from contests.runs.inputs import current_inputs
    from contests.runs.working import bring_up_to_date, note_change
    from scoring.rulebook import Period, builtin_text
    from scoring.simulation import IARU_145, simulate_contest
    from scoring.simulation.files import edi_file
    from scoring.warm_up import warm_up

    call_command("migrate", verbosity=0)
    organiser = User.objects.create_user("organiser@example.org")
    contest = create_contest(
        organiser,
        slug="benchmark",
        title="Simulated",
        rulebook_text=builtin_text("iaru-r1-145"),
        period=Period(IARU_145.start, IARU_145.end),
    )
    logs = simulate_contest(entrants=entrants).logs
    job = start_import(contest, organiser, "logs.zip", zip_of(logs, contest.title))
    seconds = timed(lambda: continue_import(job.pk))
    print(
        f"{len(logs):,} logs with {sum(len(log.records) for log in logs):,} QSOs, imported in {seconds:.1f} s"
    )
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
        submit_logs(contest, upload, [Submission(readings_of(upload)[0])], "entrant@example.org")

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
    connection.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=7)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder:
        data = DataFolder(Path(folder))
        os.environ.update(
            DJANGO_SETTINGS_MODULE="robot.settings", DATA_DIR=folder, DATABASE_URL="", REDIS_URL=""
        )
        # This process is the worker, so there is nobody to wake.
        with supervise(data) as supervisor, mock.patch("celery.Task.apply_async"):
            start_postgres(supervisor, data)
            django.setup()
            logging.disable(logging.INFO)
            measure(options.logs, options.repeats)


if __name__ == "__main__":
    main()
