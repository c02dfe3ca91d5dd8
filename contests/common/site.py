"""The site's settings, as this process knows them.

A process looks for a change at most once in `LOOK_SECONDS`. `changes.look` brings them sooner,
so that no page is cached with the old ones.
"""

from contextlib import suppress
from dataclasses import dataclass
from time import monotonic

from django.db import Error
from django.utils import timezone

from contests.models.site import Site

LOOK_SECONDS = 2.0


@dataclass(slots=True)
class _Known:
    site: Site
    next_look: float = 0.0


_known = _Known(Site())


def current_site() -> Site:
    """Shared between threads: only read it. Without a database it is the last one seen, or the defaults."""
    if monotonic() >= _known.next_look:
        with suppress(Error):  # An error page needs a name too.
            if Site.objects.values_list("changed_at", flat=True).first() != _known.site.changed_at:
                _known.site = stored_site()
        _known.next_look = monotonic() + LOOK_SECONDS
    return _known.site


def stored_site() -> Site:
    """A copy of one's own, from the database: for a form, or for what is kept for good."""
    return Site.objects.first() or Site()


def remember_site(site: Site) -> None:
    _known.site, _known.next_look = site, monotonic() + LOOK_SECONDS


def change_site(**values: object) -> None:
    site, _is_new = Site.objects.update_or_create(pk=1, defaults=values | {"changed_at": timezone.now()})
    remember_site(site)
