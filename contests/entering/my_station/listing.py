"""What My station shows. Of a contest without results that is nothing from anybody else's log."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db.models import F, QuerySet
from django.utils import timezone

from contests.entering.private_page.actions import may_put_forward
from contests.entering.senders.keys import Keys
from contests.entering.senders.parties import strangers_beside
from contests.entering.standing import rivals_of
from contests.models import Certificate, Contest, Entry, LogResult, ResultRow, Status, Version
from contests.results.certificates.issuing import certificates_of
from scoring.bands import BAND_INDEX
from scoring.results import Summary

_DUE_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Line:
    entry: Entry
    result: Summary | None
    place: ResultRow | None
    from_elsewhere: bool  # It has the address, and came from a browser that has not proved it.
    apart: bool
    disputed: bool


@dataclass
class Round:
    contest: Contest
    lines: list[Line] = field(default_factory=list)
    waiting: list[tuple[Version, bool]] = field(default_factory=list)  # With whether it may be put in use.
    certificates: Sequence[Certificate] = ()


def entries_of(keys: Keys) -> QuerySet[Entry]:
    if keys.sender is None:
        return Entry.objects.none()
    ids = set(keys.sender.versions.filter(entry_token=F("entry__token")).values_list("entry", flat=True))
    if keys.address:
        ids.update(Entry.objects.filter(email__iexact=keys.address).values_list("pk", flat=True))
    return Entry.objects.filter(pk__in=ids, current__borrowed=False)


def undecided_of(keys: Keys) -> QuerySet[Version]:
    """Logs that are held, and refused ones that nothing of the sender's has followed."""
    own = Version.objects.filter(keys.own_versions(), borrowed=False)
    refused = own.filter(status=Status.REFUSED).exclude(entry__in=entries_of(keys))
    return own.filter(status=Status.HELD) | refused


def contests_of(keys: Keys) -> QuerySet[Contest]:
    ids = {
        *entries_of(keys).values_list("contest", flat=True),
        *undecided_of(keys).values_list("entry__contest", flat=True),
    }
    return Contest.objects.filter(pk__in=ids).select_related("publication")


def rounds_of(keys: Keys, contests: Sequence[Contest]) -> list[Round]:
    rounds = {contest.pk: Round(contest) for contest in contests}
    own = entries_of(keys).filter(contest__in=rounds)
    entries = own.select_related("current").defer("current__records").prefetch_related("complaints")
    for entry in sorted(entries, key=lambda entry: (entry.station, BAND_INDEX[entry.band])):
        entry.contest = rounds[entry.contest_id].contest
        rounds[entry.contest_id].lines.append(_line(keys, entry))
    undecided = undecided_of(keys).filter(entry__contest__in=rounds).select_related("entry").defer("records")
    for version in undecided:
        part = rounds[version.entry.contest_id]
        part.waiting.append((version, may_put_forward(part.contest, version, keys)))
    for part in rounds.values():
        if part.contest.publication and part.lines:
            ids = [line.entry.pk for line in part.lines]
            part.certificates = list(certificates_of(part.contest.publication).filter(entries__overlap=ids))
    return list(rounds.values())


def _line(keys: Keys, entry: Entry) -> Line:
    if publication := entry.contest.publication:
        result = entry.results.filter(run=publication.run_id).first()
        place = next(iter(places_of(result)), None) if result else None
        return Line(entry, result.summary if result else None, place, False, False, False)
    disputed = rivals_of(entry).exclude(keys.own_versions()).exists()
    return Line(entry, None, None, not keys.keeps_link(entry), bool(strangers_beside(entry)), disputed)


def places_of(result: LogResult) -> list[ResultRow]:
    return list(ResultRow.holding(result.run_id, [result.entry_id]).filter(station=result.summary.station))


def due_next(entered: QuerySet[Contest]) -> list[Contest]:
    """The contests that are open and lack a log, then the next ones under rules that the entrant knows."""
    now = timezone.now()
    ahead = Contest.objects.filter(publication=None, closed_at=None, logs_due__gt=now).exclude(pk__in=entered)
    familiar = ahead.filter(rulebook_name__in=entered.values("rulebook_name"))
    return list((ahead.filter(starts_at__lte=now) | familiar).order_by("logs_due")[:_DUE_SHOWN])
