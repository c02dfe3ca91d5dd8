"""The list of logs received: all that the public learns of a log before the first publication."""

from dataclasses import dataclass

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
PLACED: Memory[dict[int, tuple[str, str]]] = Memory(20, lambda _contest: 1)


def claims_are_public(contest: Contest) -> bool:
    return timezone.now() > contest.ends_at and logs_are_closed(contest)


def logs_received(contest: Contest) -> list[Received]:
    """By band, then claimed score if that is public, then call."""
    public = claims_are_public(contest)
    return LISTS.get((contest.pk, contest.revision, public, None), lambda: _read(contest, public, None))


def logs_with_claims(contest: Contest, only: frozenset[int] | None) -> list[Received]:
    """Of these entries, or of all, as after the deadline. The caller decides whose the public may see."""
    return LISTS.get((contest.pk, contest.revision, True, only), lambda: _read(contest, True, only))


def _read(contest: Contest, public: bool, only: frozenset[int] | None) -> list[Received]:
    entries = contest.entries.all() if only is None else contest.entries.filter(pk__in=only)
    columns = ("pk", "entry_id", "entry__band", "borrowed", "late", "claimed_score", "qsos")
    rows = list(Version.objects.filter(pk__in=entries.values("current")).values_list(*columns))
    placed = _calls_and_sections(contest, {row[0] for row in rows})
    logs = []
    for version, entry, band, borrowed, late, score, qsos in rows:
        call, section = placed[version]
        check_log = section == CHECK_LOG
        claim = (
            (None, None, None)
            if not public
            else (section, None, None)
            if check_log
            else (section, score, qsos)
        )
        logs.append(Received(entry, call, band, check_log, borrowed, late, *claim))
    return sorted(logs, key=lambda log: (BAND_INDEX[log.band], -(log.claimed_score or 0), log.call))


def _calls_and_sections(contest: Contest, versions: set[int]) -> dict[int, tuple[str, str]]:
    """Each upload changes the list, so a version is placed only once."""
    placed = PLACED.get((contest.pk, contest.rulebook_settings), dict)
    new = Version.objects.filter(pk__in=versions.difference(placed))
    for version in new.only("header", "sections", "declared", "check_log"):
        placement = None if version.check_log else placement_of(version, contest)
        ranked = placement is not None and not placement.check_log
        section = next(iter(placement.sections), UNASSIGNED) if placement and ranked else CHECK_LOG
        placed[version.pk] = version.header["call"], section
    return placed
