"""Whose call it is. The known sender hears of a stranger's log, and their own replaces it at once."""

from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils import timezone

from contests.entering.senders.keys import Keys
from contests.models import Entry, PublicationKind, User
from contests.models.sender import KnownAddress, Sender


def known_address(station: str) -> str:
    """A manager's choice, or else the first proved address whose entry was validated or became final.

    The first, so that nobody can take a call over by entering a contest that its owner has missed.
    """
    if chosen := KnownAddress.objects.filter(station=station).first():
        return chosen.email
    vouched = Q(validated_version=F("current")) | Q(contest__publication__kind=PublicationKind.FINAL)
    entries = (
        Entry.objects.filter(vouched, station=station, current__borrowed=False, current__late=False)
        .annotate(address=Lower("email"))
        .filter(address__in=Sender.objects.exclude(email="").values("email"))
    )
    return entries.order_by("contest__starts_at", "id").values_list("address", flat=True).first() or ""


def set_known_address(station: str, address: str, by: User) -> None:
    """An empty address says that no sender is known."""
    values = {"email": address.strip().lower(), "set_by": by, "set_at": timezone.now()}
    KnownAddress.objects.update_or_create(station=station, defaults=values)


def is_known(keys: Keys, station: str) -> bool:
    return bool(keys.address) and keys.address == known_address(station)
