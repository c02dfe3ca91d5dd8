"""A site of the benchmark's own, with a simulated contest in it."""

import json
import logging
import os
import re
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from unittest import mock

import django
import psutil
from django.apps import apps
from django.db import Error, connection

from benchmarks.processes import ROOT, BenchmarkError, python
from robot.folders import DataFolder
from robot.stack.embedded import start_postgres
from robot.stack.workplace import supervise

if TYPE_CHECKING:
    from contests.models import Contest
    from scoring.log import Log

_LONGEST_SECONDS = 120
_NO_SERVERS = dict.fromkeys(("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "SITE_URL", "MAILBOX_URL"), "")


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


@contextmanager
def own_database(folder: str) -> Iterator[None]:
    """Sets Django up on an embedded PostgreSQL in this folder, whatever the environment names."""
    from django.core.management import call_command

    data = DataFolder(Path(folder))
    os.environ.update(_NO_SERVERS, DJANGO_SETTINGS_MODULE="robot.settings", DATA_DIR=folder)
    # This process is the worker, so there is nobody to wake.
    with supervise(data) as supervisor, mock.patch("celery.Celery.send_task"):
        start_postgres(supervisor, data)
        django.setup()
        logging.disable(logging.INFO)
        call_command("migrate", verbosity=0)
        yield
        connection.close()


@contextmanager
def serving(
    folder: Path, checkout: Path | None = None, **settings: str
) -> Iterator[tuple[int, psutil.Process]]:
    """The site's port, and the process that supervises it. `checkout` is another release, with a `.venv`."""
    # All this load comes from one address.
    environment = (
        os.environ
        | _NO_SERVERS
        | dict.fromkeys(("API_READS_PER_MINUTE", "UNPROVED_ADDRESSES_PER_HOUR"), "1000000")
        | settings
    )
    output = folder / "serve.log"
    with output.open("w") as log:
        command = python("robot", "serve", "--port", 0, "--data", folder)
        if checkout:
            command = [checkout / ".venv/bin/python", *command[1:]]
        process = subprocess.Popen(command, cwd=checkout or ROOT, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + _LONGEST_SECONDS
        while not (ready := re.search(r"Ready at http://127\.0\.0\.1:(\d+)/", output.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise BenchmarkError(f"The site did not start:\n{output.read_text()[-2000:]}")
            time.sleep(0.2)
        if apps.ready:  # This process reads the site's database too, whose socket is new at each start.
            connection.settings_dict["HOST"] = str(DataFolder(folder).postgres_sockets)
        yield int(ready[1]), psutil.Process(process.pid)
    except BenchmarkError as error:
        # The folder is about to go, and the site's log with it.
        if failure := re.search(r"^Traceback.*?^\S+Error.*?$", output.read_text(), re.M | re.S):
            raise BenchmarkError(f"{error}\n{failure[0]}") from None
        raise
    finally:
        if apps.ready:
            connection.close()
        process.terminate()
        process.wait(60)


def child(folder: Path, name: str) -> psutil.Process:
    """One of the processes that `serving` supervises."""
    return psutil.Process(json.loads((folder / "processes.json").read_text())["children"][name]["pid"])


def wait_for(condition: Callable[[], object], what: str, pause: float = 0.1) -> None:
    deadline = time.monotonic() + _LONGEST_SECONDS
    while time.monotonic() < deadline:
        try:
            if condition():
                return
        except Error:
            connection.close()  # PostgreSQL may be starting again.
        time.sleep(pause)
    raise BenchmarkError(f"Waited {_LONGEST_SECONDS} s in vain for {what}.")


def work_is_done() -> bool:
    from contests.models import Contest, Mail

    return not (Contest.objects.get().is_stale or Mail.objects.exclude(due_at=None).exists())


def new_contest(slug: str = "benchmark") -> "Contest":
    """An IARU 145 MHz contest on the simulator's dates."""
    from contests.models import User
    from contests.organising.contests.actions import create_contest
    from scoring.rulebook import Period, builtin_text
    from scoring.simulation import IARU_145

    address = "organiser@example.org"
    return create_contest(
        User.objects.filter(email=address).first() or User.objects.create_user(address),
        slug=slug,
        title="Simulated",
        rulebook_text=builtin_text("iaru-r1-145"),
        period=Period(IARU_145.start, IARU_145.end),
    )


def imported_contest(logs: "Sequence[Log]", slug: str = "benchmark") -> "Contest":
    """With these simulated logs, not yet adjudicated."""
    from contests.demo.contests import zip_of
    from contests.entering.imports.actions import continue_import, start_import

    contest = new_contest(slug)
    job = start_import(contest, contest.organisers.get(), "logs.zip", zip_of(logs, contest.title))
    seconds = timed(lambda: continue_import(job.pk))
    qsos = sum(len(log.records) for log in logs)
    print(f"{len(logs):,} logs with {qsos:,} QSOs, imported in {seconds:.1f} s", flush=True)
    return contest
