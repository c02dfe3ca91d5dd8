"""How a process learns that what it keeps in memory is out of date, whichever process made the change."""

from math import inf
from time import monotonic
from typing import NamedTuple
from uuid import UUID

from contests.common.lookups import fetch
from contests.common.memory import forget_everything
from contests.common.site import remember_site, stored_site
from contests.models.change import Change
from contests.models.redaction import Redaction
from contests.models.site import Site

Stamp = frozenset[tuple[str, UUID]]
"""Differs after each committed change to a table of `models.change.WATCHED`."""


class Look(NamedTuple):
    stamp: Stamp = frozenset()
    at: float = -inf  # By `monotonic`.
    struck_at: float = -inf  # When this process last learnt of struck text.


_last = Look()


def last_look() -> Look:
    return _last


def look() -> Stamp:
    """One query. Whatever is drawn after it is at least as new as the stamp."""
    global _last
    before, now = _last, monotonic()
    stamp = frozenset(fetch(f'SELECT "table", id FROM {Change._meta.db_table}'))
    changed = {table for table, _id in stamp - before.stamp}
    if Site._meta.db_table in changed:
        remember_site(stored_site())
    if struck := Redaction._meta.db_table in changed:
        forget_everything()
    if now > _last.at:  # Another thread may have looked later, and been quicker.
        _last = Look(stamp, now, now if struck else _last.struck_at)
    return stamp
