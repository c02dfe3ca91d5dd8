"""Turns a template into a mail's text, and a row of the outbox into a message."""

import re
from collections.abc import Sequence
from email.header import Header
from email.utils import parseaddr, quote
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from contests.common.site import current_site
from contests.models import Contest, Mail, Site

Attachment = tuple[str, bytes, str]  # Name, content and media type.

_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,900}>")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def subject_and_body(template: str, contest: Contest | None, context: dict[str, Any]) -> tuple[str, str]:
    context = {"site_url": settings.SITE_URL, "contest": contest, **context}
    subject, _, body = render_to_string(template, context).strip().partition("\n")
    return " ".join(_CONTROLS.sub(" ", subject).split()), body.replace("\0", "").strip() + "\n"


def message_id_in(header: str) -> str:
    """Empty if there is none that is safe to repeat."""
    found = _MESSAGE_ID.search(header)
    return found[0] if found else ""


def message_for(mail: Mail, attachments: Sequence[Attachment] = ()) -> EmailMessage:
    host = (urlsplit(settings.SITE_URL).hostname or "localhost").replace(":", "-").encode("idna").decode()
    headers = {
        # The same at each try, so that a mail program can drop a repeat.
        "Message-ID": f"<{mail.pk}.{mail.created_at:%Y%m%d%H%M%S%f}@{host}>",
        "Auto-Submitted": "auto-replied" if mail.is_reply else "auto-generated",
        "X-Auto-Response-Suppress": "All",
    }
    if mail.in_reply_to:
        headers |= {"In-Reply-To": mail.in_reply_to, "References": mail.in_reply_to}
    if settings.MAILBOX and f"{settings.SITE_URL}/entry/" in mail.body:
        headers["Reply-To"] = settings.MAILBOX["address"]  # A reply that quotes the link can correct the log.
    subject, site = _literal(mail.subject), current_site()
    body = mail.body + _signature(site)
    return EmailMessage(subject, body, _sender(site), [mail.to], headers=headers, attachments=attachments)


def _sender(site: Site) -> str:
    """The operator's address, under the site's name if it has one."""
    if not site.name:
        return settings.DEFAULT_FROM_EMAIL
    name, address = quote(site.name.replace("=?", "= ?")), parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    # Django encodes the name and the domain. `formataddr` would refuse a domain that is not ASCII.
    return f'"{name}" <{address}>'


def _signature(site: Site) -> str:
    lines = filter(None, ["\n-- ", site.name, f"{settings.SITE_URL}/", site.contact_email])
    return "".join(f"{line}\n" for line in lines) if site.name else ""


def _literal(subject: str) -> str:
    """Django leaves ASCII as it is, and a mail program would decode what looks like an encoded word."""
    if subject.isascii() and "=?" in subject:
        return Header(subject, "utf-8", header_name="Subject").encode().replace("\n", "")
    return subject
