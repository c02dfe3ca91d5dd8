"""How much one network address may upload in an hour. PostgreSQL counts, so all web processes agree."""

from datetime import timedelta
from ipaddress import ip_address, ip_network
from math import ceil

from django.conf import settings
from django.db import connection
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError

_WINDOW = timedelta(hours=1)
_ADD = """
    INSERT INTO contests_sharedvalue AS old (cache_key, value, expires)
    VALUES (%(key)s, %(cost)s::text, %(end)s)
    ON CONFLICT (cache_key) DO UPDATE SET
        value = (%(cost)s + CASE WHEN old.expires > %(now)s THEN old.value::bigint ELSE 0 END)::text,
        expires = CASE WHEN old.expires > %(now)s THEN old.expires ELSE excluded.expires END
    RETURNING value::bigint, expires
"""


class TooOftenError(RefusedError):
    def __init__(self, seconds: int) -> None:
        message = _(
            "Too many uploads have come from your network. Try again in %s min, or from another network."
        )
        super().__init__(message % ceil(seconds / 60))
        self.seconds = seconds


def spend(address: str, cost: int) -> None:
    """Count so many uploads, and refuse if that is too many. The hour starts with the address's first."""
    now = timezone.now()
    with connection.cursor() as cursor:
        cursor.execute(_ADD, {"key": _key(address), "cost": cost, "now": now, "end": now + _WINDOW})
        spent, end = cursor.fetchone()
    if spent > settings.UPLOADS_PER_HOUR:
        raise TooOftenError(ceil((end - now).total_seconds()))


def _key(address: str) -> str:
    """The address itself is not stored. One IPv6 subscriber has a whole /64."""
    try:
        parsed = ip_address(address.partition("%")[0])
        if parsed.version == 6:
            address = str(parsed.ipv4_mapped or ip_network((parsed, 64), strict=False))
    except ValueError:
        pass
    return f"uploads:{salted_hmac('uploads', address, algorithm='sha256').hexdigest()[:32]}"
