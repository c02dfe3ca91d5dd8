"""Start child processes, keep them running, and see that none outlives its supervisor."""

import ctypes
import json
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

import psutil

from robot.stack import StartError

logger = logging.getLogger(__name__)
_PR_SET_PDEATHSIG = 1
_STEADY_SECONDS = 30


@dataclass(frozen=True)
class Program:
    name: str
    command: Sequence[str | Path]
    stop_signal: signal.Signals = signal.SIGTERM
    # Sent by the kernel if the supervisor is killed; nobody is left to follow it up.
    orphan_signal: signal.Signals = signal.SIGKILL
    stop_seconds: float = 5
    log: Path | None = None
    before_start: Callable[[], None] = lambda: None
    popen: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Trace:
    """Enough to know a process again, although its number may since have gone to another."""

    pid: int
    born: float
    arguments: list[str]

    @classmethod
    def of(cls, pid: int, command: Sequence[str | Path] = ()) -> Self:
        return cls(pid, psutil.Process(pid).create_time(), [str(word) for word in command[1:]])

    def find(self) -> psutil.Process | None:
        with suppress(psutil.Error):
            process = psutil.Process(self.pid)
            if abs(process.create_time() - self.born) < 1 and is_alive(process):
                return process
        return None


class Child:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.delay = 0.0
        self.restart_at: float | None = None
        self.start()

    def start(self) -> None:
        program = self.program
        program.before_start()
        with ExitStack() as files:
            log = files.enter_context(program.log.open("ab")) if program.log else None
            try:
                # In a session of its own, Ctrl-C reaches only the supervisor, which stops things in order.
                self.process = subprocess.Popen(
                    program.command,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                    preexec_fn=_die_with_parent(program.orphan_signal),
                    **program.popen,
                )
            except OSError as error:
                raise StartError(f"{program.name} cannot be started: {error}") from error
        self.started = time.monotonic()
        self.trace = Trace.of(self.process.pid, program.command)
        self.restart_at = None

    def stop(self) -> None:
        if self.restart_at is None:
            # By our own handle, which holds even if the clock has been set since the start.
            if self.process.poll() is None:
                self.trace = Trace.of(self.process.pid, self.program.command)
            _end(self.trace, self.program.stop_signal, self.program.stop_seconds)
        self.process.wait()

    def failure(self) -> StartError:
        message = f"{self.program.name} failed."
        if log := self.program.log:
            lines = log.read_text(errors="replace").splitlines()[-8:]
            message = "\n".join([f"{message} The end of {log}:", *lines])
        return StartError(message)


class Supervisor:
    """Stops its children, last first, on leaving a `with` block. `record` lists them for `end_leftovers`."""

    def __init__(self, record: Path) -> None:
        self.record = record
        self.children: list[Child] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with ExitStack() as stops:
            for child in self.children:
                stops.callback(child.stop)
        self.record.unlink(missing_ok=True)

    def start(self, program: Program) -> Child:
        self.children.append(child := Child(program))
        self._write_record()
        return child

    def run(self, program: Program) -> None:
        """Run a program to its end."""
        child = self.start(program)
        failed = child.process.wait()
        self.children.remove(child)
        if failed:
            raise child.failure()

    def wait_until(self, ready: Callable[[], bool], child: Child, seconds: float = 300) -> None:
        deadline = time.monotonic() + seconds
        while not ready():
            if child.process.poll() is not None or time.monotonic() > deadline:
                raise child.failure()
            time.sleep(0.03)

    def revive(self) -> None:
        """Restart the children that have died: at once the first time, then ever more slowly."""
        for child in self.children:
            if child.process.poll() is None:
                continue
            now = time.monotonic()
            if child.restart_at is None:
                steady = now - child.started > _STEADY_SECONDS
                child.delay = 0.5 if steady else min(max(2 * child.delay, 0.5), _STEADY_SECONDS)
                name, status = child.program.name, child.process.returncode
                logger.warning("%s ended with status %d; restarting it in %g s", name, status, child.delay)
                child.stop()
                child.restart_at = now + child.delay
            elif now >= child.restart_at:
                self._restart(child)

    def _restart(self, child: Child) -> None:
        try:
            child.start()
            self._write_record()
        except (StartError, OSError) as error:
            # A full disk, say, must not take the other children down.
            logger.error("%s", error)
            if child.restart_at is not None:
                child.restart_at = time.monotonic() + _STEADY_SECONDS

    def _write_record(self) -> None:
        rows = {child.program.name: asdict(child.trace) for child in self.children}
        draft = self.record.with_suffix(".part")
        draft.write_text(json.dumps({"supervisor": asdict(Trace.of(os.getpid())), "children": rows}))
        draft.replace(self.record)


def end_leftovers(record: Path) -> None:
    """End what a killed supervisor left running."""
    try:
        found = json.loads(record.read_text())
    except (OSError, ValueError):
        return
    # A copy of a running site's data folder lists that site's processes.
    if Trace(**found["supervisor"]).find() is None:
        for row in reversed(found["children"].values()):
            # Each of our programs takes this as "stop now, but tidily".
            _end(Trace(**row), signal.SIGINT, seconds=10)


def _end(trace: Trace, stop_signal: signal.Signals, seconds: float) -> None:
    """Ask a session's leader to stop, then kill whatever is left of its family."""
    family: list[psutil.Process] = []
    if leader := trace.find():
        with suppress(psutil.Error):
            # PostgreSQL's children have sessions of their own.
            family = [leader, *leader.children(recursive=True)]
            leader.send_signal(stop_signal)
            _wait([leader], seconds)
    for process in psutil.process_iter():
        # Forks of a leader that has died.
        with suppress(OSError, psutil.Error):
            if os.getsid(process.pid) == trace.pid and process.cmdline()[1:] == trace.arguments:
                family.append(process)
    for process in family:
        with suppress(psutil.Error):
            process.kill()
    _wait(family, 5)


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _wait(processes: list[psutil.Process], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while any(map(is_alive, processes)) and time.monotonic() < deadline:
        time.sleep(0.02)


def _die_with_parent(death_signal: signal.Signals) -> Callable[[], None] | None:
    if sys.platform != "linux":
        return None  # there the next start ends the leftovers
    prctl, parent = ctypes.CDLL(None).prctl, os.getpid()

    def in_child() -> None:
        prctl(_PR_SET_PDEATHSIG, int(death_signal), 0, 0, 0)
        if os.getppid() != parent:
            os._exit(1)

    return in_child
