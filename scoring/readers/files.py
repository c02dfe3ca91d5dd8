"""From files, folders and zips to readings."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from scoring.readers import archives, limits
from scoring.readers.formats import read_content
from scoring.readers.reading import Reading, Refusal

if TYPE_CHECKING:
    from scoring.readers.other_formats import Content


def read_file(name: str, data: bytes) -> list[Reading]:
    """A reading for each log in the file or zip. Never raises, and gives at least one."""
    return read_files([(name, data)])


def read_files(files: Iterable[tuple[str, bytes]]) -> list[Reading]:
    """Files that came together. Cover sheets and channel lists become part of their logs' readings."""
    return _joined([content for name, data in files for content in _contents(name, data)])


def read_paths(paths: Iterable[str | os.PathLike[str]]) -> list[Reading]:
    """Files, zips and folders, the latter in the order of their names. What cannot be opened is reported."""
    contents: list[Content] = []
    for path in (os.fspath(path) for path in paths):
        found = list(_in_folder(path) if os.path.isdir(path) else _in_file(path))  # noqa: PTH112
        contents += found or [Refusal("empty_folder", "The folder has no log files in it.").reading(path)]
    return _joined(contents)


def _joined(contents: "list[Content]") -> list[Reading]:
    readings = [content for content in contents if isinstance(content, Reading)]
    if len(readings) == len(contents):
        return readings
    from scoring.readers.companions import join

    return join(contents)


def _contents(name: str, data: bytes) -> "Iterator[Content]":
    for member in archives.unpack(name, data):
        yield from read_content(*member)


def _in_folder(folder: str) -> "Iterator[Content]":
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        yield _unreadable(folder, error)
        return
    for entry in entries:
        if archives.is_clutter(entry.name):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _in_folder(entry.path)
        elif entry.is_file(follow_symlinks=False) or (entry.is_symlink() and _is_file_or_broken(entry.path)):
            yield from _in_file(entry.path, in_folder=True)


def _is_file_or_broken(link: str) -> bool:
    """A link to a folder may lead in a circle, and one to a pipe would wait for ever."""
    try:
        return stat.S_ISREG(Path(link).stat().st_mode)
    except OSError:
        return True


def _in_file(path: str, *, in_folder: bool = False) -> "Iterator[Content]":
    try:
        data = _load(path)
    except (OSError, ValueError) as error:
        yield _unreadable(path, error)
        return
    if not (in_folder and archives.is_side_file(path, data)):
        yield from _contents(path, data)


def _load(path: str) -> bytes:
    """At most one byte more than the limit, which is enough to have the file refused."""
    with open(path, "rb") as stream:  # noqa: PTH123
        # Asking for the limit at once would allocate it for every small file.
        data = stream.read(1 << 16)
        if len(data) == 1 << 16:
            data += stream.read(
                (limits.ZIP_BYTES if archives.is_zip(data) else limits.FILE_BYTES) + 1 - len(data)
            )
    return data


def _unreadable(path: str, error: Exception) -> Reading:
    if isinstance(error, FileNotFoundError):
        return Refusal("missing_file", "There is no such file or folder. Check the name.").reading(path)
    reason = error.strerror if isinstance(error, OSError) else error
    return Refusal("unreadable_file", f"This cannot be opened: {reason}.").reading(path)
