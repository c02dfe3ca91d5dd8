"""Whose call it is. The known sender hears of a stranger's log, and their own replaces it at once."""

from django.utils import timezone

from contests.common.lookups import fetch
from contests.entering.senders.keys import Keys
from contests.models import PublicationKind, User
from contests.models.sender import KnownAddress

_KNOWN = """
    SELECT coalesce(
        (SELECT email FROM contests_knownaddress WHERE station = %(station)s),
        (SELECT lower(e.email) FROM contests_entry e
            JOIN contests_version v ON v.id = e.current_id AND NOT v.borrowed AND NOT v.late
            JOIN contests_contest c ON c.id = e.contest_id
            WHERE e.station = %(station)s
            AND EXISTS (SELECT FROM contests_sender WHERE email = lower(e.email) AND email <> '')
            AND (e.validated_version_id = v.id
                OR (SELECT kind FROM contests_publication WHERE id = c.publication_id) = %(final)s)
            ORDER BY c.starts_at, e.id LIMIT 1),
        '')
"""


def known_address(station: str) -> str:
    """A manager's choice, or else the first proved address whose entry was validated or became final.

    The first, so that nobody can take a call over by entering a contest that its owner has missed.
    """
    return str(fetch(_KNOWN, {"station": station, "final": PublicationKind.FINAL.value})[0][0])


def set_known_address(station: str, address: str, by: User) -> None:
    """An empty address says that no sender is known."""
    values = {"email": address.strip().lower(), "set_by": by, "set_at": timezone.now()}
    KnownAddress.objects.update_or_create(station=station, defaults=values)


def is_known(keys: Keys, station: str) -> bool:
    return bool(keys.address) and keys.address == known_address(station)
