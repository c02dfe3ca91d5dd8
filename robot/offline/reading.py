"""Reading a contest's files. A big pile is skimmed on a second core while the first loads the engine."""

import os
import pickle
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import IO

from scoring.findings import Severity
from scoring.log import Log
from scoring.readers import Reading, bulk, read_paths
from scoring.results import SetAside

# About 10,000 records. Fewer are not worth a second process.
_MANY_FILES, _LARGE_FILE = 200, 600_000


@dataclass(frozen=True, slots=True)
class Pile:
    entered: list[Reading]
    lent: list[Reading]  # By a concurrent contest.

    @property
    def logs(self) -> list[Log]:
        return [reading.log for reading in self.entered if reading.usable]

    @property
    def borrowed(self) -> list[Log]:
        return [reading.log for reading in self.lent if reading.usable]

    @property
    def unusable(self) -> list[SetAside]:
        return [_set_aside(reading) for reading in (*self.entered, *self.lent) if not reading.usable]

    def changed(self, change: Callable[[list[Reading]], list[Reading]]) -> "Pile":
        return Pile(change(self.entered), change(self.lent))


@contextmanager
def reading_pile(paths: Sequence[Path], borrowed: Sequence[Path] = ()) -> Iterator[Callable[[], Pile]]:
    """Starts on a big pile at once, and gives a function that waits for it."""
    if not (hasattr(os, "fork") and any(map(_is_big, [*paths, *borrowed]))):
        yield lambda: Pile(*map(read_paths, (paths, borrowed)))
        return
    # A bare fork, as multiprocessing's imports and pool would eat a fifth of what this saves.
    receiver, sender = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            os.close(receiver)
            with os.fdopen(sender, "wb") as outlet:
                _send_skimmed((paths, borrowed), outlet)
        finally:
            os._exit(0)
    os.close(sender)

    def wait() -> Pile:
        try:
            sent = (iter(lambda: pickle.load(pipe), None) for _ in (paths, borrowed))
            return Pile(*(bulk.finish(chain.from_iterable(batches)) for batches in sent))
        except (EOFError, pickle.UnpicklingError):  # The child died; reading here shows why.
            return Pile(*(bulk.finish(bulk.skim(some)) for some in (paths, borrowed)))

    try:
        with os.fdopen(receiver, "rb") as pipe:
            yield wait
    finally:
        os.kill(child, signal.SIGKILL)  # It is still at work if the rulebook was refused.
        os.waitpid(child, 0)


def _send_skimmed(piles: Sequence[Sequence[Path]], outlet: IO[bytes]) -> None:
    """Each pile's batches, and then None. A thread writes them, as the pipe is not read from the start."""
    waiting: SimpleQueue[bytes] = SimpleQueue()

    def write() -> None:
        with suppress(BrokenPipeError):
            outlet.writelines(iter(waiting.get, b""))

    writer = Thread(target=write)
    writer.start()
    try:
        for paths in piles:
            for batch in chain(bulk.in_batches(bulk.skimming(paths)), [None]):
                waiting.put(pickle.dumps(batch, pickle.HIGHEST_PROTOCOL))
    finally:
        waiting.put(b"")
        writer.join()


def _is_big(path: Path) -> bool:
    try:
        if path.is_dir():
            return sum(len(files) for _, _, files in os.walk(path)) > _MANY_FILES
        return path.stat().st_size > _LARGE_FILE
    except (OSError, ValueError):
        return False


def _set_aside(reading: Reading) -> SetAside:
    errors = [finding for finding in reading.findings if finding.severity is Severity.ERROR]
    return SetAside(0, reading.log.file, errors[0].code, " ".join(error.message for error in errors))
