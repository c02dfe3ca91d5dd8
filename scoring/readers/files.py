"""From files, folders and zips to readings."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from scoring.messages import _
from scoring.readers import archives, limits
from scoring.readers.formats import read_content
from scoring.readers.reading import Reading, Refusal

if TYPE_CHECKING:
    from scoring.readers.companions import Content

Found = tuple[str, bytes] | Reading
"""A file's name and bytes, or why it cannot be had."""

_PART = 1 << 16


def read_file(name: str, data: bytes) -> list[Reading]:
    """A reading for each log in the file or zip. Never raises, and gives at least one."""
    return read_files([(name, data)])


def read_files(files: Iterable[tuple[str, bytes]]) -> list[Reading]:
    """Files that came together. Cover sheets and channel lists become part of their logs' readings."""
    return joined([content for name, data in files for content in _contents(name, data)])


def read_paths(paths: Iterable[str | os.PathLike[str]]) -> list[Reading]:
    """Files, zips and folders, the latter in the order of their names. What cannot be opened is reported."""
    found = ([file] if isinstance(file, Reading) else read_content(*file) for file in walk(paths))
    return joined([content for contents in found for content in contents])


def walk(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Found]:
    for path in (os.fspath(path) for path in paths):
        files = _in_folder(path) if os.path.isdir(path) else _in_file(path)  # noqa: PTH112
        yield next(files, None) or Refusal("empty_folder", _("The folder has no log files in it.")).reading(
            path
        )
        yield from files


def joined(contents: "list[Content]") -> list[Reading]:
    readings = [content for content in contents if isinstance(content, Reading)]
    if len(readings) == len(contents):
        return readings
    from scoring.readers.companions import join

    return join(contents)


def _contents(name: str, data: bytes) -> "Iterator[Content]":
    for member in archives.unpack(name, data):
        yield from read_content(*member)


def _in_folder(folder: str) -> Iterator[Found]:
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


def _in_file(path: str, *, in_folder: bool = False) -> Iterator[Found]:
    try:
        data = _load(path)
    except (OSError, ValueError) as error:
        yield _unreadable(path, error)
        return
    if not (in_folder and archives.is_side_file(path, data[:_PART])):
        yield from archives.unpack(path, data)


def _load(path: str) -> bytes:
    """At most one byte more than the limit, which is enough to have the file refused."""
    # A file object costs as much as reading a small file, and asking for the limit would allocate it.
    file = os.open(path, os.O_RDONLY)
    try:
        parts = [os.read(file, _PART)]
        room = (limits.ZIP_BYTES if archives.is_zip(parts[0]) else limits.FILE_BYTES) + 1
        while parts[-1] and (room := room - len(parts[-1])) > 0:
            parts.append(os.read(file, min(room, _PART)))
    finally:
        os.close(file)
    return b"".join(parts)


def _unreadable(path: str, error: Exception) -> Reading:
    if isinstance(error, FileNotFoundError):
        return Refusal("missing_file", _("There is no such file or folder. Check the name.")).reading(path)
    reason = error.strerror if isinstance(error, OSError) else error
    return Refusal("unreadable_file", _("This cannot be opened: {reason}.", reason=str(reason))).reading(path)
