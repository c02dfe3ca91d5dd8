"""Proving an address by a mailed link. Only the browser that follows the link gains by it."""

from contextlib import suppress

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import get_language

from contests.common.language import known_language
from contests.common.refusal import RefusedError
from contests.entering.private_page.actions import put_forward
from contests.entering.senders.devices import Browser
from contests.entering.senders.keys import Keys
from contests.entering.senders.mailing import not_lately, tell
from contests.entering.uploads.allowance import may_mail
from contests.models import Entry, Status, Version
from contests.models.access import digest_of
from contests.models.sender import Device, Sender, StationLink


def mail_station_link(address: str, network: str) -> bool:
    """False if the network has had its allowance. An address without logs gets its link too."""
    if not may_mail(network, address):
        return False
    if not_lately("link", address.lower()):
        # Whoever asks says that the address is theirs, and nothing is remembered from it.
        language = known_language(address) or get_language()
        tell(None, address, "entering/senders/link.txt", None, language=language)
    return True


def address_of_link(secret: str) -> str:
    """Empty if the link has ended. Opening it changes nothing, since mail scanners do."""
    links = StationLink.objects.filter(digest=digest_of(secret), expires_at__gt=timezone.now())
    return links.values_list("email", flat=True).first() or ""


def prove(browser: Browser, address: str, *, shared: bool) -> None:
    """What this browser sent with the address becomes the address's. Its other logs may be another's."""
    with transaction.atomic():
        sender, _ = Sender.objects.get_or_create(email=address)
        before = browser.sender
        own = before.versions.filter(email__iexact=address) if before else Version.objects.none()
        # Not one that a later log has overtaken.
        waiting = list(own.filter(status=Status.HELD, number__gt=F("entry__current__number")))
        own.update(sender=sender)
        browser.become(sender, shared=shared)
    for version in waiting:
        with suppress(RefusedError):
            put_forward(version, Keys(sender))


def forget_everywhere(sender: Sender) -> None:
    """Its browsers, and the links that could bring one back."""
    sender.devices.all().delete()
    StationLink.objects.filter(email=sender.email).delete()


def forget_expired_keys() -> None:
    """A sender goes with its last browser, unless a log still needs it."""
    now = timezone.now()
    StationLink.objects.filter(expires_at__lte=now).delete()
    ended = Device.objects.filter(expires_at__lte=now)
    if senders := list(ended.values_list("sender", flat=True)):
        ended.delete()
        addresses = Entry.objects.exclude(email="").values(address=Lower("email"))
        idle = Sender.objects.filter(pk__in=senders, devices=None, versions=None)
        idle.exclude(email__in=addresses).delete()
