"""Reading a contest's files. A big pile is skimmed on a second core while the first loads numba."""

import os
import pickle
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from scoring.findings import Severity
from scoring.log import Log
from scoring.readers import Reading, bulk, read_paths
from scoring.results import SetAside

# About 10,000 records: below that the engine does without numba, so there is nothing to overlap.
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
                outlet.write(pickle.dumps([bulk.skim(paths), bulk.skim(borrowed)], pickle.HIGHEST_PROTOCOL))
        finally:
            os._exit(0)
    os.close(sender)

    def wait() -> Pile:
        bulk.finish([])  # Loads numba while the child is still at work.
        try:
            skimmed = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            skimmed = [bulk.skim(paths), bulk.skim(borrowed)]  # The child died; reading here shows why.
        return Pile(*map(bulk.finish, skimmed))

    try:
        with os.fdopen(receiver, "rb") as pipe:
            yield wait
    finally:
        os.kill(child, signal.SIGKILL)  # It is still at work if the rulebook was refused.
        os.waitpid(child, 0)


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
