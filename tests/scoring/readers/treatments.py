"""What people, mail programs and spreadsheets do to a log. Each takes its text and gives a file's bytes."""

import base64
import binascii
import csv
import io
import re
import textwrap
from email.message import EmailMessage
from html import escape

from tests.scoring.readers.samples import zipped


def quoted(text, marks="> "):
    body = "".join(marks + line + "\n" for line in text.splitlines())
    return f"Here it is again.\n\nOn Monday you wrote:\n{body}\n-- \n73; Jan\n"


def cut_at(text, width):
    return "".join(
        line[at : at + width] + "\n" for line in text.splitlines() for at in range(0, len(line) or 1, width)
    )


def wrapped_at(text, width):
    options = {"break_on_hyphens": False, "break_long_words": False}
    return "".join("\n".join(textwrap.wrap(line, width, **options)) + "\n" for line in text.splitlines())


def mailed(text, *, attach=None, encoding="7bit", name="log.txt", subtype="plain", charset="utf-8"):
    message = EmailMessage()
    message["From"], message["To"] = "Private Name <op@example.org>", "robot@example.org"
    message["Subject"] = "My log"
    if attach is None:
        message.set_content(text, subtype=subtype, cte=encoding, charset=charset)
    else:
        message.set_content(text)
        message.add_attachment(attach, "application", "octet-stream", filename=name, cte=encoding)
    return message.as_bytes()


def forwarded(raw):
    message = EmailMessage()
    message["From"], message["Subject"] = "manager@example.org", "Fwd: My log"
    message.set_content("See below.")
    message.add_attachment(raw, "application", "octet-stream", filename="mail.eml")
    return message.as_bytes()


def uuencoded(data):
    lines = b"".join(binascii.b2a_uu(data[at : at + 45], backtick=True) for at in range(0, len(data), 45))
    return b"My log.\n\nbegin 644 log.txt\n" + lines + b"`\nend\n"


def as_cells(text, opened_at):
    """As a spreadsheet holds them: what looks like a whole number has lost its zeros and plus sign."""
    rows = [line.split(opened_at) for line in text.splitlines()]
    return [[int(cell) if re.fullmatch(r"[+-]?\d+", cell) else cell for cell in row] for row in rows]


def saved(text, opened_at, separator, quoting=csv.QUOTE_MINIMAL, *, padded=True):
    rows, stream = as_cells(text, opened_at), io.StringIO()
    width = max(map(len, rows)) if padded else 0
    csv.writer(stream, delimiter=separator, quoting=quoting).writerows(
        row + [""] * (width - len(row)) for row in rows
    )
    return stream.getvalue()


def run_together(text):
    """Outlook drops the break after a line of 40 characters or more."""
    return re.sub(r"(?m)^(.{40,})\n", r"\1 ", text)


ANY_FORMAT = {
    "quoted": ("quoted", quoted),
    "quoted twice": ("quoted", lambda text: quoted(text, ">> ")),
    "quoted with gaps": ("quoted", lambda text: quoted(text, " > > ")),
    "quoted tightly": ("quoted", lambda text: quoted(text, ">")),
    "mail": ("mail", lambda text: mailed(f"Hello,\n\n{text}\n", encoding="8bit")),
    "mail in quoted-printable": ("mail", lambda text: mailed(text, encoding="quoted-printable")),
    "mail in base64": ("mail", lambda text: mailed(text, encoding="base64")),
    "mail in a code page": ("mail", lambda text: mailed(text, encoding="base64", charset="iso-8859-2")),
    "mail that quotes": ("quoted", lambda text: mailed(quoted(text), encoding="quoted-printable")),
    "mail in HTML": (
        "mail",
        lambda text: mailed(
            "<p>" + escape(text).replace(" ", "&nbsp;").replace("\n", "<br>\n"),
            subtype="html",
            encoding="base64",
        ),
    ),
    "saved as a page": (
        "mail",
        lambda text: "<html><body><pre>\n" + escape(text).replace("\n", "<br>") + "</pre></body></html>",
    ),
    "attached": ("mail", lambda text: mailed("Hi", attach=text.encode("cp1250"), encoding="base64")),
    "attached in a zip": ("mail", lambda text: mailed("Hi", attach=zipped({"a": text}), encoding="base64")),
    "forwarded": ("mail", lambda text: forwarded(mailed(text, encoding="base64"))),
    "mail in UTF-16": ("mail", lambda text: mailed(text, encoding="base64").decode().encode("utf-16")),
    "bare base64": ("mail", lambda text: base64.encodebytes(text.encode())),
    "uuencoded": ("mail", lambda text: uuencoded(text.encode())),
    "one cell a line": ("spreadsheet", lambda text: saved(text, "\0", ";", csv.QUOTE_ALL)),
}
