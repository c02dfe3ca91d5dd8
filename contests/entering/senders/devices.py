"""Remembering a browser. Its cookie is sent to the private pages alone, so public ones stay cacheable."""

import re
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import IntegrityError, connection, transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from contests.common.lookups import insert, row_of
from contests.models.access import digest_of
from contests.models.fields import new_token
from contests.models.sender import Device, Sender

COOKIE = "sender"
_PATH = "/entry/"
_SECRET = re.compile(r"[\w-]{32}", re.ASCII)
_OWN = timedelta(days=400)  # The longest that browsers keep a cookie. Each visit starts it again.
_SHARED = timedelta(minutes=30)
_RENEW = timedelta(days=1)


@dataclass
class Browser:
    """It gets its secret before it sends, since a double click loses the cookie of the first answer."""

    secret: str
    device: Device | None = None

    @classmethod
    def of(cls, request: HttpRequest) -> Self:
        secret = request.COOKIES.get(COOKIE, "")
        if not _SECRET.fullmatch(secret):
            return cls(new_token())
        device = row_of(Device, "sender", digest=digest_of(secret))
        return cls(secret, device if device and device.expires_at > timezone.now() else None)

    @property
    def digest(self) -> str:
        return digest_of(self.secret)

    @property
    def sender(self) -> Sender | None:
        return self.device.sender if self.device else None

    def remember(self) -> None:
        """As a sender of its own, unless it is one already."""
        while self.device is None:
            now = timezone.now()
            device = Device(sender=Sender(), digest=self.digest, expires_at=now + _OWN)
            try:
                # One statement needs no transaction, but its failure must not spoil a caller's.
                with transaction.atomic() if connection.in_atomic_block else nullcontext():
                    insert(device.sender, device)
                self.device = device
            except IntegrityError:  # It has been remembered before, or just now by a double click.
                Device.objects.filter(digest=self.digest, expires_at__lte=now).delete()
                self.device = Device.objects.filter(digest=self.digest).first()

    def become(self, sender: Sender, *, shared: bool) -> None:
        """With a new secret, which nobody who saw or planted the old one knows."""
        self.forget()
        self.secret, end = new_token(), timezone.now() + (_SHARED if shared else _OWN)
        self.device = Device.objects.create(sender=sender, digest=self.digest, shared=shared, expires_at=end)

    def forget(self) -> None:
        Device.objects.filter(digest=self.digest).delete()
        self.device = None

    def mark(self, response: HttpResponse) -> HttpResponse:
        """Unless the browser is remembered, the cookie ends when it is closed."""
        lasting = self.device is not None and not self.device.shared
        if self.device and lasting and self.device.expires_at < timezone.now() + _OWN - _RENEW:
            Device.objects.filter(pk=self.device.pk).update(expires_at=timezone.now() + _OWN)
        response.set_cookie(
            COOKIE,
            self.secret,
            max_age=_OWN if lasting else None,
            path=_PATH,
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        return response


def unmark(response: HttpResponse) -> HttpResponse:
    response.delete_cookie(COOKIE, path=_PATH, samesite="Lax")
    return response
