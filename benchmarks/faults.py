"""Breaks a site of its own, part by part, while logs come in: `python -m benchmarks.faults`.

After each fault, every log with a receipt must be there and the pending work must finish by itself.
All along, no reader of the database may see a half-written run.
"""

import socket
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from email import message_from_bytes
from pathlib import Path
from typing import Any

import httpx
import psutil
from aiosmtpd.controller import Controller
from django.db import Error, connection

from benchmarks import entrants
from benchmarks.processes import BenchmarkError
from benchmarks.site import child, imported_contest, own_database, serving, wait_for, work_is_done
from scoring.simulation import simulate_contest

_IMPORTED, _SPARE, _CLIENTS = 400, 500, 3
_HALF_WRITTEN = """
    SELECT count(*) FROM contests_run r
    WHERE log_count <> (SELECT count(*) FROM contests_logresult WHERE run_id = r.id)
       OR (SELECT sum(size) FROM contests_resulttable WHERE run_id = r.id)
          IS DISTINCT FROM (SELECT count(*) FROM contests_resultrow WHERE run_id = r.id)"""
_WRITING_A_RUN = """
    SELECT count(*) FROM pg_locks
    WHERE mode = 'RowExclusiveLock' AND relation = 'contests_packedoutcomes'::regclass
    AND pid IN (SELECT pid FROM pg_stat_activity WHERE query LIKE 'COPY %')"""

_ENTERING_A_LOG = """
    SELECT count(*) FROM pg_stat_activity
    WHERE state = 'idle in transaction' AND query LIKE 'UPDATE "contests_upload"%'"""


def count(query: str) -> int:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return int(cursor.fetchone()[0])


class MailServer:
    def __init__(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.refusing = False
        self.refused = 0
        self.received: list[tuple[str, str]] = []  # Address and Message-ID.
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port)

    async def handle_DATA(self, _server: Any, _session: Any, envelope: Any) -> str:  # noqa: N802
        if self.refusing:
            self.refused += 1
            return "421 Not now"
        self.received += [
            (to, message_from_bytes(envelope.content)["Message-ID"]) for to in envelope.rcpt_tos
        ]
        return "250 OK"


class Trial:
    def __init__(self, folder: Path, running: ExitStack, mail: MailServer) -> None:
        self.folder, self.running, self.mail = folder, running, mail
        logs = simulate_contest(entrants=_IMPORTED + _SPARE).logs
        with own_database(str(folder)):
            self.contest = imported_contest(logs[:_IMPORTED])
            entrants.open_for_logs(self.contest)
        self.spare = iter(logs[_IMPORTED:])
        self.receipts: list[entrants.Receipt] = []
        self.failures = self.half_written = self.looks = 0
        self.start()

    def start(self) -> None:
        mail = {"EMAIL_URL": f"smtp://127.0.0.1:{self.mail.port}", "DEFAULT_FROM_EMAIL": "robot@example.org"}
        self.port, self.supervisor = self.running.enter_context(serving(self.folder, **mail))

    def kill(self, name: str) -> None:
        """One of the processes that our own `serve` started, with its children."""
        parent = child(self.folder, name)
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                process.kill()

    def more_receipts(self, number: int = 5) -> None:
        enough = len(self.receipts) + number
        wait_for(lambda: len(self.receipts) >= enough, "uploads to go on")

    @contextmanager
    def busy(self) -> Iterator[None]:
        """Logs come in, and a reader looks for half-written runs."""
        done = threading.Event()
        with ThreadPoolExecutor(_CLIENTS + 1) as pool:
            jobs = [pool.submit(self._watch, done), *(pool.submit(self._send, done) for _ in range(_CLIENTS))]
            try:
                self.more_receipts()
                yield
                self.more_receipts()
            finally:
                done.set()
        for job in jobs:
            job.result()

    def _send(self, done: threading.Event) -> None:
        while not done.is_set() and (log := next(self.spare, None)):
            try:
                with entrants.visitor(self.port) as client:
                    self.receipts.append(entrants.send(client, self.contest.slug, log))
                time.sleep(0.3)
            except (httpx.HTTPError, BenchmarkError):
                self.failures += 1
                time.sleep(2)

    def _watch(self, done: threading.Event) -> None:
        while not done.wait(0.02):
            try:
                self.half_written += count(_HALF_WRITTEN)
                self.looks += 1
            except Error:
                connection.close()
        connection.close()


def kill_the_worker_during_a_run(trial: Trial) -> str:
    with trial.busy():
        wait_for(lambda: count(_WRITING_A_RUN), "a run to be written", pause=0.002)
        trial.kill("worker")
    return "killed while it wrote a run"


def stop_redis_and_start_it_empty(trial: Trial) -> str:
    with trial.busy():
        failures = trial.failures
        trial.supervisor.suspend()  # Or it would restart the broker at once.
        try:
            trial.kill("Valkey")
            trial.more_receipts(15)
        finally:
            trial.supervisor.resume()
        if trial.failures > failures:
            raise BenchmarkError("An upload failed while the broker was down.")
    return "15 uploads and no failure while it was down"


def kill_gunicorn_during_uploads(trial: Trial) -> str:
    with trial.busy():
        failures = trial.failures
        wait_for(lambda: count(_ENTERING_A_LOG), "a log to be half entered", pause=0.002)
        trial.kill("gunicorn")
    return _cut_short(trial.failures - failures)


def restart_postgresql(trial: Trial) -> str:
    with trial.busy():
        failures = trial.failures
        wait_for(lambda: count(_ENTERING_A_LOG), "a log to be half entered", pause=0.002)
        trial.kill("PostgreSQL")
    return _cut_short(trial.failures - failures)


def _cut_short(uploads: int) -> str:
    if not uploads:
        raise BenchmarkError("The kill came between uploads, and so proves nothing. Run this again.")
    return f"{uploads} uploads were cut short or refused"


def refuse_smtp(trial: Trial) -> str:
    trial.mail.refusing = True
    with trial.busy():
        wait_for(lambda: trial.mail.refused, "a mail to be refused")
    trial.mail.refusing = False
    return f"{trial.mail.refused} attempts were refused"


def kill_serve(trial: Trial) -> str:
    with trial.busy():
        family = trial.supervisor.children(recursive=True)
        trial.supervisor.kill()
        trial.running.close()
        trial.start()
        wait_for(lambda: not any(map(_lives, family)), "the old processes to end")
    return f"none of its {len(family)} processes was left"


def _lives(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def kill_the_worker_during_a_mailing(trial: Trial) -> str:
    from contests.models import PublicationKind
    from contests.organising.mailings.actions import start_mailing
    from contests.organising.publishing.actions import publish

    organiser, received = trial.contest.organisers.get(), trial.mail.received
    received.clear()
    mailing = start_mailing(publish(trial.contest, organiser, PublicationKind.PRELIMINARY), organiser)
    wait_for(lambda: len(received) >= 20, "the mailing to start", pause=0.002)
    trial.kill("worker")
    so_far = len(received)
    wait_for(work_is_done, "the mailing to end")
    due = Counter(mailing.mails.values_list("to", flat=True))
    repeated = len(received) - due.total()
    # A repeat has the first one's Message-ID, so that a mail program can drop it.
    if due != Counter(to for to, _ in set(received)) or repeated > 1 or so_far >= due.total():
        raise BenchmarkError(
            f"{len(received)} mails of {due.total()} arrived, {so_far} of them before the kill."
        )
    return f"killed after {so_far} of {due.total()} mails; {repeated} repeated"


FAULTS: tuple[Callable[[Trial], str], ...] = (
    kill_the_worker_during_a_run,
    stop_redis_and_start_it_empty,
    kill_gunicorn_during_uploads,
    restart_postgresql,
    refuse_smtp,
    kill_serve,
    kill_the_worker_during_a_mailing,
)


def try_faults(trial: Trial) -> None:
    from contests.models import Mail

    for fault in FAULTS:
        what = fault(trial)
        began = time.monotonic()
        wait_for(work_is_done, "the pending work to finish")
        lost, unsent = entrants.missing(trial.receipts), Mail.objects.filter(sent_at=None).count()
        if lost or unsent or trial.half_written:
            raise BenchmarkError(
                f"{lost} logs lost, {unsent} mails unsent, {trial.half_written} half-written runs."
            )
        name = fault.__name__.replace("_", " ")
        print(f"{name}: {what}; caught up in {time.monotonic() - began:.0f} s", flush=True)
    print(
        f"All {len(trial.receipts)} logs with a receipt are there, and no half-written run was seen"
        f" in {trial.looks:,} looks."
    )


def main() -> None:
    mail = MailServer()
    mail.controller.start()
    try:
        with tempfile.TemporaryDirectory(prefix="robot-faults-") as folder, ExitStack() as running:
            try_faults(Trial(Path(folder), running, mail))
    except BenchmarkError as error:
        sys.exit(str(error))
    finally:
        mail.controller.stop()


if __name__ == "__main__":
    main()
