"""Take a data folder for one supervisor: lock it, clear up after a killed one, and make room for sockets."""

import fcntl
import os
import re
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from robot.folders import DataFolder
from robot.stack import StartError
from robot.stack.processes import Supervisor, end_leftovers

_PREFIX = "contest-robot-"
# A socket's path may have about 100 bytes, and ours pass through URLs and comma-separated lists.
_FIT_FOR_SOCKETS = re.compile(r"[A-Za-z0-9_./-]{1,70}")


class FolderInUseError(StartError):
    pass


@contextmanager
def supervise(data: DataFolder) -> Iterator[Supervisor]:
    with ExitStack() as stack:
        try:
            data.create()
            stack.enter_context(_locked(data))
            record = data.path / "processes.json"
            end_leftovers(record)
            _remove_run_folder(data)
            stack.callback(_remove_run_folder, data)
            _make_run_folder(data)
            data.logs.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise StartError(
                f"{data.path} cannot be used as the data folder: {error}. Choose another with --data."
            ) from error
        # systemd's cleaner of temporary files spares a folder that is locked.
        handle = os.open(data.run, os.O_RDONLY)
        stack.callback(os.close, handle)
        fcntl.flock(handle, fcntl.LOCK_SH)
        yield stack.enter_context(Supervisor(record))


def open_to_all(path: Path) -> bool:
    """Whether any user can reach this file or folder, and run or enter it."""
    return all(step.stat().st_mode & stat.S_IXOTH for step in (path, *path.parents))


@contextmanager
def _locked(data: DataFolder) -> Iterator[None]:
    with (data.path / "lock").open("a+") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.seek(0)
            raise FolderInUseError(
                f"{data.path} is already in use by process {file.read()}. "
                "Stop that first, or choose another folder with --data."
            ) from None
        file.truncate(0)
        file.write(str(os.getpid()))
        file.flush()
        yield


def _make_run_folder(data: DataFolder) -> None:
    # Root's PostgreSQL runs as another user, who cannot enter the data folder.
    root = os.geteuid() == 0
    if not root and _FIT_FOR_SOCKETS.fullmatch(str(data.run)):
        data.run.mkdir(mode=0o700)
        return
    for place in (Path(name).resolve() for name in (tempfile.gettempdir(), "/tmp", "/var/tmp")):
        fits = _FIT_FOR_SOCKETS.fullmatch(str(place / f"{_PREFIX}12345678"))
        if fits and os.access(place, os.W_OK) and (not root or open_to_all(place)):
            folder = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=place))
            data.run.symlink_to(folder)
            if root:
                folder.chmod(0o755)
            return
    raise StartError("There is no folder for sockets. Set TMPDIR to a short path that all users can reach.")


def _remove_run_folder(data: DataFolder) -> None:
    if data.run.is_symlink():
        target = data.run.readlink()
        # A copy of a running site's data folder points to that site's sockets.
        if target.name.startswith(_PREFIX) and target.is_dir() and not _is_held(target):
            shutil.rmtree(target, ignore_errors=True)
        data.run.unlink()
    elif data.run.exists():
        for name in ("postgres", "valkey"):
            shutil.rmtree(data.run / name, ignore_errors=True)
        data.address_file.unlink(missing_ok=True)
        data.run.rmdir()


def _is_held(folder: Path) -> bool:
    handle = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    finally:
        os.close(handle)
    return False
