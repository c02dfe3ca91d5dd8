"""The default cache, in which django-allauth counts sign-in attempts and notes used one-time codes.

It cannot be given a cache of its own. This one is in PostgreSQL, so that the limits hold across processes and
while Redis is down.
"""

from django.contrib.sessions.models import Session
from django.utils import timezone
from django.utils.crypto import salted_hmac

from contests.models import SharedValue


def stored_key(key: str, _prefix: str, _version: int) -> str:
    """The keys hold network addresses, and whatever a visitor typed. A plain hash of those can be guessed."""
    return salted_hmac("cache", key.encode(errors="replace"), algorithm="sha256").hexdigest()


def forget_expired_values() -> None:
    """Sessions too. Django deletes neither by itself."""
    SharedValue.objects.filter(expires_at__lte=timezone.now()).delete()
    Session.objects.filter(expire_date__lte=timezone.now()).delete()
