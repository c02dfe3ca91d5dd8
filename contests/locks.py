"""Locks that hold across processes and machines, since PostgreSQL keeps them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection

from contests.models import Contest


class Job(IntEnum):
    RUN = 1
    IMPORT = 2
    FIRST_ADMINISTRATOR = 3
    PREVIEW = 4
    DOWNLOADS = 20
    MAILBOX = 40
    FORWARDING = 41
    LOAN = 42


@contextmanager
def sole_worker(job: Job, key: int = 0) -> Iterator[bool]:
    """Gives False at once if another process is on this job. A process that dies lets go."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [int(job), key])
        (locked,) = cursor.fetchone()
    try:
        yield locked
    finally:
        if locked:
            # A lost connection has let go already, and must not hide the error that lost it.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [int(job), key])


def lock_contest(contest_id: int) -> Contest:
    """The contest as it is now, held until the transaction ends.

    Whatever changes entries or publishes takes this first, so those changes have one order.
    """
    return Contest.objects.select_for_update(no_key=True).get(pk=contest_id)
