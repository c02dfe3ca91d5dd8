"""The list of logs received: all that the public learns of a log before the first publication."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.utils import timezone

from contests.common.formatting import placement_of
from contests.common.memory import Memory
from contests.models import Contest, Version
from contests.models.upload import logs_are_closed
from scoring.bands import BAND_INDEX
from scoring.results import CHECK_LOG, UNASSIGNED


@dataclass(frozen=True, slots=True)
class Received:
    entry: int
    call: str
    band: str
    check_log: bool
    borrowed: bool
    late: bool
    section: str | None  # None until the deadline has passed,
    claimed_score: int | None  # and this also for a check log,
    qsos: int | None = None  # like the number of its records.


LISTS: Memory[list[Received]] = Memory(50_000, lambda logs: len(logs) + 10)
# Each upload changes the list, so a version is read only once: by its id, without its claim and with it.
KNOWN: Memory[dict[int, tuple[Received, Received]]] = Memory(20, lambda _contest: 1)


def claims_are_public(contest: Contest) -> bool:
    return timezone.now() > contest.ends_at and logs_are_closed(contest)


def logs_received(contest: Contest) -> list[Received]:
    """By band, then claimed score if that is public, then call."""

    def read() -> list[Received]:
        in_use = contest.entries.filter(current__isnull=False).values_list("current", flat=True)
        return listed(contest, in_use, with_claims=public)

    public = claims_are_public(contest)
    return LISTS.get((contest.pk, contest.revision, public), read)


def listed(contest: Contest, versions: Iterable[int], *, with_claims: bool) -> list[Received]:
    """Of versions in use. The caller decides whose claims the public may see."""
    known, versions = KNOWN.get((contest.pk, contest.rulebook_settings), dict), list(versions)
    if new := [version for version in versions if version not in known]:
        for version in Version.objects.filter(pk__in=new).defer("records", "findings"):
            log = _received(contest, version)
            known[version.pk] = replace(log, section=None, claimed_score=None, qsos=None), log
    logs = [known[version][with_claims] for version in versions if version in known]
    return sorted(logs, key=lambda log: (BAND_INDEX[log.band], -(log.claimed_score or 0), log.call))


def _received(contest: Contest, version: Version) -> Received:
    who = version.entry_id, version.header["call"], version.header["band"]
    placement = None if version.check_log else placement_of(version, contest)
    if placement is None or placement.check_log:
        return Received(*who, True, version.borrowed, version.late, CHECK_LOG, None)
    section = next(iter(placement.sections), UNASSIGNED)
    return Received(*who, False, version.borrowed, version.late, section, version.claimed_score, version.qsos)
