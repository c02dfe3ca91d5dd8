"""Reading and writing a .po file."""

import io
import re
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.pofile import PoFileError, read_po, write_po

Key = tuple[str | None, str]  # A message's context, and its English in the singular.
_PERCENT_FORMAT = re.compile(r"%[%(sd]")


def key_of(message: Message) -> Key:
    return message.context, message.id if isinstance(message.id, str) else message.id[0]


def is_translated(message: Message) -> bool:
    texts = [message.string] if isinstance(message.string, str) else message.string or ()
    return bool(message.id) and any(text.strip() for text in texts) and not message.fuzzy


def read(file: Path) -> Catalog:
    """Raises ValueError if it is no catalogue."""
    try:
        return read_po(io.StringIO(file.read_text("utf-8-sig")), abort_invalid=True)
    except PoFileError as error:
        raise ValueError(str(error)) from None


def write(file: Path, catalogue: Catalog) -> None:
    """With no line numbers and no wrapping, so that a change to one message is a change to one line."""
    for message in catalogue:
        if not _PERCENT_FORMAT.search(
            str(message.id)
        ):  # Babel takes "5% of" for one, and Poedit would object.
            message.flags.discard("python-format")
    stream = io.BytesIO()
    write_po(stream, catalogue, width=0, include_lineno=False, include_previous=True, ignore_obsolete=True)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(stream.getvalue().rstrip() + b"\n")
