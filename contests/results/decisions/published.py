"""What the public sees of the desk's work. It all comes from frozen runs, and names no author."""

from dataclasses import dataclass
from datetime import datetime

from contests.common.memory import local_cache
from contests.models import LogResult, Publication, PublicationKind, Run
from contests.models import Ruling as StoredRuling
from contests.results.decisions.wording import describe_ruling
from contests.runs.cards import Card
from contests.runs.changes import Change, changes_between, stored_places
from scoring.storage import from_json

_CACHE_SECONDS = 3600


@dataclass(frozen=True, slots=True)
class PublicRuling:
    id: int
    entry: int
    call: str
    band: str
    kind: str
    description: str
    reason: str
    made_at: datetime | None  # None for a disqualification that follows from yellow cards.


@dataclass(frozen=True, slots=True)
class Changes:
    since: int  # The number of the publication before.
    rows: list[Change]
    rulings: list[PublicRuling]  # New ones.
    withdrawn: list[PublicRuling]  # Revoked, or no longer needed.


def rulings_in(run: Run, entry_id: int | None = None) -> list[PublicRuling]:
    """Those that shaped this run, oldest first."""
    rulings = [
        ruling
        for ruling in run.engine_rulings()
        if entry_id in (None, ruling.entry) and ruling.id not in run.lost_rulings
    ]
    if not rulings:
        return []
    results = LogResult.objects.filter(run=run, entry__in={ruling.entry for ruling in rulings})
    logs = dict(results.values_list("entry", "packed_summary"))
    rows = StoredRuling.objects.filter(pk__in=[ruling.id for ruling in rulings])
    times = dict(rows.values_list("pk", "created_at"))
    return [
        PublicRuling(
            ruling.id,
            ruling.entry,
            logs[ruling.entry]["call"],
            logs[ruling.entry]["band"],
            ruling.kind.value,
            describe_ruling(ruling),
            ruling.reason,
            times.get(ruling.id),
        )
        for ruling in rulings
        if ruling.entry in logs
    ]


def changes_in(publication: Publication) -> Changes | None:
    """None for a contest's first publication."""
    earlier = Publication.objects.filter(contest=publication.contest_id, number__lt=publication.number)
    before = earlier.select_related("run").first()
    return changes_since(before, publication.run) if before else None


def changes_since(before: Publication, run: Run) -> Changes:
    rows = local_cache.get_or_set(
        f"changes:{before.run_id}:{run.pk}",
        lambda: changes_between(stored_places(before.run_id), stored_places(run.pk)),
        _CACHE_SECONDS,
    )
    old, new = ({ruling.id: ruling for ruling in rulings_in(one)} for one in (before.run, run))
    return Changes(
        before.number,
        rows or [],
        [ruling for ruling in new.values() if ruling.id not in old],
        [ruling for ruling in old.values() if ruling.id not in new],
    )


def yellow_cards_in(publication: Publication) -> list[Card]:
    """They are listed with final results only."""
    final = publication.kind == PublicationKind.FINAL
    return [from_json(Card, card) for card in publication.yellow_cards] if final else []
