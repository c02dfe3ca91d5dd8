"""A site of the benchmark's own, with a simulated contest in it."""

import logging
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from unittest import mock

import django

from robot.folders import DataFolder
from robot.stack.embedded import start_postgres
from robot.stack.workplace import supervise

if TYPE_CHECKING:
    from contests.models import Contest
    from scoring.log import Log


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


@contextmanager
def own_database(folder: str) -> Iterator[None]:
    """Sets Django up on an embedded PostgreSQL in this folder, whatever the environment names."""
    from django.core.management import call_command
    from django.db import connection

    data = DataFolder(Path(folder))
    os.environ.update(DJANGO_SETTINGS_MODULE="robot.settings", DATA_DIR=folder, DATABASE_URL="", REDIS_URL="")
    os.environ.update(EMAIL_URL="", SITE_URL="")
    # This process is the worker, so there is nobody to wake.
    with supervise(data) as supervisor, mock.patch("celery.Task.apply_async"):
        start_postgres(supervisor, data)
        django.setup()
        logging.disable(logging.INFO)
        call_command("migrate", verbosity=0)
        yield
        connection.close()


def imported_contest(logs: "Sequence[Log]") -> "Contest":
    """An IARU 145 MHz contest with these simulated logs, not yet adjudicated."""
    from contests.actions.importing import continue_import, start_import
    from contests.actions.organising import create_contest
    from contests.demo.contests import zip_of
    from contests.models import User
    from scoring.rulebook import Period, builtin_text
    from scoring.simulation import IARU_145

    organiser = User.objects.create_user("organiser@example.org")
    contest = create_contest(
        organiser,
        slug="benchmark",
        title="Simulated",
        rulebook_text=builtin_text("iaru-r1-145"),
        period=Period(IARU_145.start, IARU_145.end),
    )
    job = start_import(contest, organiser, "logs.zip", zip_of(logs, contest.title))
    seconds = timed(lambda: continue_import(job.pk))
    qsos = sum(len(log.records) for log in logs)
    print(f"{len(logs):,} logs with {qsos:,} QSOs, imported in {seconds:.1f} s", flush=True)
    return contest
