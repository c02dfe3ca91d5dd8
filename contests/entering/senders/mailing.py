"""Mail that a visitor sets off. Anybody can type any address, so each network has an allowance."""

from datetime import timedelta
from typing import Any

from django.core.cache import cache
from django.urls import reverse
from django.utils import timezone

from contests.common.lookups import insert
from contests.common.outbox import queue_mail
from contests.entering.uploads.allowance import may_mail
from contests.models import Contest
from contests.models.access import digest_of
from contests.models.fields import new_token
from contests.models.sender import StationLink

LINK_DAYS = 7
_QUIET_SECONDS = 600


def station_link(address: str) -> str:
    """The path of a new link to My station. It must go to this address, and nowhere else."""
    secret, end = new_token(), timezone.now() + timedelta(days=LINK_DAYS)
    insert(StationLink(email=address.lower(), digest=digest_of(secret), expires_at=end))
    return reverse("station-link", args=[secret])


def tell(network: str | None, address: str, template: str, contest: Contest | None, **context: Any) -> bool:
    """Whether the mail is on its way. The template can give `station_link`, and `link_days` for its life."""
    if not address or not may_mail(network, address):
        return False
    queue_mail(address, template, contest, **context, **link_for(address))
    return True


def link_for(address: str) -> dict[str, Any]:
    """For a mail's template, which makes the link by using it."""
    return {"station_link": lambda: station_link(address), "link_days": LINK_DAYS}


def not_lately(*subject: object) -> bool:
    """True at most once in ten minutes, so that nobody can fill another's inbox."""
    return cache.add(f"told:{subject}", True, _QUIET_SECONDS)
