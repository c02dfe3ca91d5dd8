"""Recognises a file by its content, and hands it to its reader."""

from scoring.readers import archives, edi, strangers
from scoring.readers.reading import Reading, Refusal
from scoring.readers.text import check_lines, decode


def read_content(name: str, data: bytes) -> list[Reading]:
    try:
        archives.check_unpacked(data)
        strangers.check_signature(data)
        if archives.is_zip(data) or data.startswith(b"\xd0\xcf\x11\xe0"):
            raise strangers.document()
        text, _ = decode(data)
        if edi.recognises(text):
            check_lines(text)
            return edi.read(name, text)
        raise strangers.unknown(name, text)
    except Refusal as refusal:
        return [refusal.reading(name)]
