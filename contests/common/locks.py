"""Locks that hold across processes and machines, since PostgreSQL keeps them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from zlib import crc32

from django.db import Error, connection

from contests.common.lookups import fetch, rows_of
from contests.models import Contest


class Job(IntEnum):
    RUN = 1
    IMPORT = 2
    FIRST_ADMINISTRATOR = 3
    PREVIEW = 4
    CONTEST = 5
    STATION = 6
    LANE = 7
    DOWNLOADS = 20
    MAILBOX = 40
    FORWARDING = 41
    LOAN = 42


# The rows are made in turn, so the locks are taken in this order.
_LOCK_STATIONS = f"""
    SELECT pg_advisory_xact_lock_shared({Job.CONTEST}, %s::int)
    UNION ALL SELECT pg_advisory_xact_lock({Job.STATION}, key) FROM unnest(%s::int[]) key
"""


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

    Whatever changes entries or publishes takes this first, or else `lock_stations`.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [int(Job.CONTEST), contest_id])
    return Contest.objects.select_for_update(no_key=True).get(pk=contest_id)


def lock_stations(contest_id: int, stations: Iterable[str]) -> Contest:
    """As `lock_contest`, but other stations' logs may come in meanwhile: on deadline night they must.

    A transaction that needs it twice could deadlock, so that one takes `lock_contest` first.
    """
    keys = sorted({crc32(f"{contest_id} {station}".encode()) >> 1 for station in stations})
    fetch(_LOCK_STATIONS, [contest_id, keys])
    (contest,) = rows_of(Contest, id=contest_id)
    return contest
