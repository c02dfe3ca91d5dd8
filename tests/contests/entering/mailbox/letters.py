"""Invented messages."""

from email.message import EmailMessage
from email.policy import SMTP
from itertools import count

_numbers = count(1)


def letter(*files, sender="ana@example.org", subject="My log", text="73", **headers):
    """A file is bytes, a message, or a tuple of name, bytes and content type."""
    message = EmailMessage(SMTP)
    message["From"], message["To"], message["Subject"] = sender, "logs@example.net", subject
    message["Message-ID"] = f"<{next(_numbers)}@example.org>"
    for name, value in headers.items():
        message[name.replace("_", "-")] = value
    message.set_content(text)
    for file in files:
        if isinstance(file, EmailMessage):
            message.add_attachment(file)
        else:
            name, data, kind = (
                file if isinstance(file, tuple) else ("log.edi", file, "application/octet-stream")
            )
            message.add_attachment(data, *kind.split("/"), filename=name)
    return message
