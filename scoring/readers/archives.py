"""Zips of logs. Nothing is written to disk, and sizes are checked before anything is unpacked."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from scoring.messages import _, ngettext
from scoring.readers import limits
from scoring.readers.reading import Refusal, base_name

_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OLE = b"\xd0\xcf\x11\xe0"
_ENTRY = b"PK\x01\x02"
_DOCUMENT_PARTS = frozenset({"[Content_Types].xml", "mimetype", "Index/Document.iwa"})
_CLUTTER = frozenset({"__macosx", "thumbs.db", "desktop.ini"})
_SIDE_NAMES = frozenset({"readme", "license", "licence", "copying"})
_SIGN_OF_A_LOG = re.compile(rb"PCall *=|START-OF-LOG *:|<EOR>", re.IGNORECASE)

# `unpack` gives this and a code in place of what it could not unpack, and the reader reports it.
_NOT_UNPACKED = b"\0Not unpacked: "
_PROBLEMS = {
    "damaged_zip": _(
        "The zip is damaged, or of a kind that the robot cannot open. Make a new zip of the logs."
    ),
    "encrypted_zip": _("The zip needs a password. Send the logs without a password."),
    "empty_zip": _("The zip has no log files in it. Send the log itself."),
    "nested_zip": _("This is a zip inside a zip inside a zip. Unpack it and send the logs."),
    "zip_too_large": _(
        "This zip is too large. The limit is {packed} MiB, and {unpacked} MiB after unpacking. "
        "Send several smaller zips.",
        packed=limits.ZIP_BYTES // limits.MIB,
        unpacked=limits.ZIP_UNPACKED_BYTES // limits.MIB,
    ),
    "too_many_files": ngettext(
        "This zip has more than {count} file. Send several smaller zips.",
        "This zip has more than {count} files. Send several smaller zips.",
        count=limits.ZIP_FILES,
    ),
    "file_too_large": _(
        "The file is larger than {limit} MiB. That is too large for a log. "
        "Export only the QSOs of this contest.",
        limit=limits.FILE_BYTES // limits.MIB,
    ),
}


@dataclass(slots=True)
class Room:
    """What is left of the limits, which a zip shares with the zips inside it."""

    files: int
    size: int
    exceeded: bool = False


def unpack(name: str, data: bytes, room: Room | None = None) -> Iterator[tuple[str, bytes]]:
    """Each file of a zip under its path in the zip, else the file itself. Never raises or is empty.

    What cannot be unpacked is given as a few bytes for which `read_file` says why.
    """
    return _unpack(name, data, room or Room(limits.ZIP_FILES, limits.ZIP_UNPACKED_BYTES), 0)


def is_zip(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def is_document(data: bytes) -> bool:
    """For bytes that `unpack` gave, among which a zip can only be an office file."""
    return is_zip(data) or data.startswith(_OLE)


def is_clutter(path: str) -> bool:
    """Whether an operating system or an editor left this file there."""
    parts = path.replace("\\", "/").lower().split("/")
    return any(part in _CLUTTER or (part.startswith((".", "~$")) and part.strip(".")) for part in parts)


def is_side_file(path: str, data: bytes) -> bool:
    """Whether this is a licence, a read-me or the like, as lies beside the logs in a folder or zip."""
    name = base_name(path).lower()
    is_named_so = name.endswith((".json", ".md", ".toml")) or name.removesuffix(".txt") in _SIDE_NAMES
    return is_named_so and not _SIGN_OF_A_LOG.search(data.replace(b"\0", b""))


def check_unpacked(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        raise refusal("file_too_large")
    if data.startswith(_NOT_UNPACKED):
        code = data.removeprefix(_NOT_UNPACKED).decode("latin-1")
        raise refusal(code if code in _PROBLEMS else "damaged_zip")


def refusal(code: str) -> Refusal:
    return Refusal(code, _PROBLEMS[code])


def open_zip(data: bytes, files: int = limits.ZIP_FILES) -> zipfile.ZipFile:
    if len(data) > limits.ZIP_BYTES:
        raise refusal("zip_too_large")
    # Listing millions of entries would take gigabytes. Folders and macOS's twins are entries too.
    if data.count(_ENTRY) > 3 * max(files, limits.WORKBOOK_FILES):
        raise refusal("too_many_files")
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except Exception as error:  # zipfile raises a dozen kinds for damaged input.
        raise refusal("damaged_zip") from error


def _unpack(name: str, data: bytes, room: Room, depth: int) -> Iterator[tuple[str, bytes]]:
    if not is_zip(data):
        yield name, data
        return
    try:
        archive = open_zip(data, room.files)
        if not _DOCUMENT_PARTS.isdisjoint(archive.namelist()):
            yield name, data
            return
        members = _members(archive, room, depth)
    except Refusal as problem:
        room.exceeded |= problem.finding.code in ("too_many_files", "zip_too_large")
        yield name, _NOT_UNPACKED + problem.finding.code.encode()
        return
    folder = f"{name}/" if depth else ""
    seen = Counter[str]()
    for member in members:
        inner = content(archive, member)
        if not is_side_file(member.filename, inner):
            seen[member.filename] += 1  # A zip can hold two files of one name, and callers go by names.
            copy = f"({seen[member.filename]})/" if seen[member.filename] > 1 else ""
            yield from _unpack(folder + copy + member.filename, inner, room, depth + 1)
    if not seen:
        yield name, _NOT_UNPACKED + b"empty_zip"


def _members(archive: zipfile.ZipFile, room: Room, depth: int) -> list[zipfile.ZipInfo]:
    if depth >= limits.ZIP_DEPTH:
        raise refusal("nested_zip")
    files = (member for member in archive.infolist() if not member.filename.endswith(("/", "\\")))
    members = sorted(
        (member for member in files if not is_clutter(member.filename)), key=lambda m: m.filename
    )
    size = sum(member.file_size for member in members)
    if len(members) > room.files:
        raise refusal("too_many_files")
    if size > room.size:
        raise refusal("zip_too_large")
    room.files -= len(members)
    room.size -= size
    return members


def content(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        return _NOT_UNPACKED + b"encrypted_zip"
    if member.file_size > limits.FILE_BYTES:
        return _NOT_UNPACKED + b"file_too_large"
    # zipfile puts no bound on what one block of the other methods unpacks to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return _NOT_UNPACKED + b"damaged_zip"
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except Exception:
        return _NOT_UNPACKED + b"damaged_zip"
