"""What one network address may upload, leave unsent, and have mailed. PostgreSQL counts for all processes."""

from datetime import datetime, timedelta
from ipaddress import ip_address, ip_network
from math import ceil

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet, Sum, Window
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from contests.common.lookups import fetch
from contests.common.refusal import RefusedError
from contests.models import Upload
from contests.models.upload import ENTRANTS_CHANNELS
from scoring.readers.limits import MIB

UNSENT_A_NETWORK = 48 * MIB
UNSENT_IN_ALL = 1024 * MIB
_WINDOW = timedelta(hours=1)
_ADD = """
    INSERT INTO contests_sharedvalue AS old (cache_key, value, expires)
    VALUES (%(key)s, %(cost)s::text, %(end)s)
    ON CONFLICT (cache_key) DO UPDATE SET
        value = (%(cost)s + CASE WHEN old.expires > %(now)s THEN old.value::bigint ELSE 0 END)::text,
        expires = CASE WHEN old.expires > %(now)s THEN old.expires ELSE excluded.expires END
    RETURNING value::bigint, expires
"""
_UNSENT_BYTES = (
    "SELECT coalesce(sum(size), 0) FROM contests_upload WHERE confirmed_at IS NULL AND network = %s"
)
_PROVED_OR_COUNTED = """
    SELECT EXISTS (SELECT FROM contests_sender WHERE email = %s AND email <> '')
        OR EXISTS (SELECT FROM contests_sharedvalue WHERE cache_key = %s AND expires > %s)
"""


class TooOftenError(RefusedError):
    def __init__(self, seconds: int) -> None:
        message = _(
            "Too many uploads have come from your network. Try again in %(minutes)s min, or "
            "from another network."
        )
        super().__init__(message % {"minutes": ceil(seconds / 60)})
        self.seconds = seconds


def spend(network: str, cost: int) -> None:
    """Count so many uploads, and refuse if that is too many."""
    spent, end = _add(f"uploads:{network_key(network)}", cost)
    if spent > settings.UPLOADS_PER_HOUR:
        raise TooOftenError(ceil((end - timezone.now()).total_seconds()))


def may_mail(network: str | None, address: str) -> bool:
    """Counts the address, unless it is proved or has been counted. Without a `network` no visitor asked."""
    if network is None:
        return True
    counter = f"addresses:{network_key(network)}"
    counted = f"{counter}:{_hashed(address.lower())}"
    if fetch(_PROVED_OR_COUNTED, [address.lower(), counted, timezone.now()]) == [(True,)]:
        return True
    if _add(counter, 1)[0] > settings.UNPROVED_ADDRESSES_PER_HOUR:
        return False
    _add(counted, 1)
    return True


def unsent_uploads() -> QuerySet[Upload]:
    return Upload.objects.filter(confirmed_at=None, channel__in=ENTRANTS_CHANNELS)


def make_room_for(upload: Upload) -> None:
    """Among what its network has left unsent."""
    if fetch(_UNSENT_BYTES, [upload.network])[0][0] > UNSENT_A_NETWORK:
        others = unsent_uploads().filter(network=upload.network).exclude(pk=upload.pk)
        trim(others, UNSENT_A_NETWORK - upload.size)


def trim(unsent: QuerySet[Upload], most: int) -> None:
    """Delete uploads until the rest hold `most` bytes. The largest go first, so a flood spares real logs."""
    held = unsent.annotate(held=Window(Sum("size"), order_by=("size", "-id")))
    if surplus := list(held.filter(held__gt=most).values_list("pk", flat=True)):
        discard(unsent.filter(pk__in=surplus))


def discard(unsent: QuerySet[Upload]) -> None:
    """One that is being sent at this moment is left alone."""
    with transaction.atomic():
        free = list(unsent.select_for_update(skip_locked=True).values_list("pk", flat=True))
        Upload.objects.filter(pk__in=free).delete()


def network_key(network: str) -> str:
    """The address itself is not stored. One IPv6 subscriber has a whole /64."""
    try:
        parsed = ip_address(network.partition("%")[0])
        if parsed.version == 6:
            network = str(parsed.ipv4_mapped or ip_network((parsed, 64), strict=False))
    except ValueError:
        pass
    return _hashed(network)


def _hashed(text: str) -> str:
    return salted_hmac("uploads", text, algorithm="sha256").hexdigest()[:32]


def _add(key: str, cost: int) -> tuple[int, datetime]:
    """The count, and when its hour ends. The hour starts with the first."""
    now = timezone.now()
    ((spent, end),) = fetch(_ADD, {"key": key, "cost": cost, "now": now, "end": now + _WINDOW})
    return spent, end
