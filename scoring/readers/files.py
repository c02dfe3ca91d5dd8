"""From files, folders and zips to readings."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from scoring.readers import archives
from scoring.readers.formats import read_content
from scoring.readers.reading import Reading, Refusal


def read_file(name: str, data: bytes) -> list[Reading]:
    """A reading for each log in the file or zip. Never raises, and gives at least one."""
    return read_files([(name, data)])


def read_files(files: Iterable[tuple[str, bytes]]) -> list[Reading]:
    return [
        reading for file in files for member in archives.unpack(*file) for reading in read_content(*member)
    ]


def read_paths(paths: Iterable[str | os.PathLike[str]]) -> list[Reading]:
    readings = []
    for path in paths:
        for file in _walk(Path(path)):
            try:
                with file.open("rb") as stream:
                    readings += read_file(str(file), stream.read())
            except OSError as error:
                readings.append(Refusal("unreadable_file", f"{error.strerror}.").reading(str(file)))
    return readings


def _walk(path: Path) -> Iterator[Path]:
    if path.is_dir():
        yield from sorted(file for file in path.rglob("*") if file.is_file())
    else:
        yield path
