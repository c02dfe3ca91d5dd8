"""What the public sees of the desk's work. It all comes from frozen runs, and names no author."""

from dataclasses import asdict, dataclass
from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from contests.common.dates import day
from contests.common.memory import local_cache
from contests.models import LogResult, Publication, PublicationKind, Run, Version
from contests.models import Ruling as StoredRuling
from contests.results.decisions.differences import differences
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
class ChangedLog:
    call: str
    band: str
    cause: str  # In words.


@dataclass(frozen=True, slots=True)
class Changes:
    since: int  # The number of the publication before.
    rows: list[Change]
    rulings: list[PublicRuling]  # New ones.
    withdrawn: list[PublicRuling]  # Revoked, or no longer needed.
    logs: list[ChangedLog]
    rules_changed: bool

    def cause_of(self, row: Change) -> str:
        """What happened to this station itself, or else in general."""
        calls = (row.call, row.call_before)
        own = [f"{log.band}: {log.cause}" for log in self.logs if log.call in calls]
        own += [f"{one.band}: {one.description}." for one in self.rulings if one.call in calls]
        undone = _("%(band)s: a decision no longer applies (%(description)s).")
        own += [undone % asdict(one) for one in self.withdrawn if one.call in calls]
        if own:
            return " ".join(own)
        return (
            _("The rules were changed.")
            if self.rules_changed
            else _("The logs of other stations, or decisions about them, changed.")
        )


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
        local_cache.get_or_set(
            f"changed-logs:{before.run_id}:{run.pk}:{get_language()}",
            lambda: _changed_logs(before.run, run),
            _CACHE_SECONDS,
        )
        or [],
        (before.run.rulebook_settings, before.run.period) != (run.rulebook_settings, run.period),
    )


def _changed_logs(before: Run, after: Run) -> list[ChangedLog]:
    old, new = (dict(run.logs.values_list("entry", "version")) for run in (before, after))
    changed = [entry for entry in new | old if old.get(entry) != new.get(entry)]
    versions = Version.objects.in_bulk([side.get(entry, 0) for entry in changed for side in (old, new)])
    # The newer run comes last, so its summary is the one that stays.
    results = LogResult.objects.filter(run__in=(before, after), entry__in=changed).order_by("run__revision")
    logs = dict(results.values_list("entry", "packed_summary"))
    found = [
        ChangedLog(
            logs[entry]["call"],
            logs[entry]["band"],
            _cause(versions.get(old.get(entry, 0)), versions.get(new.get(entry, 0))),
        )
        for entry in changed
    ]
    return sorted(found, key=lambda log: log.call)


def _cause(old: Version | None, new: Version | None) -> str:
    if new is None:
        return _("The log no longer takes part.")
    when = day(new.received_at, "j F Y")
    if old is None:
        return (
            _("A check log was borrowed on %(date)s.")
            if new.borrowed
            else _("A new log was sent on %(date)s.")
        ) % {"date": when}
    if new.number < old.number:
        sentences = [_("A manager restored the log that was sent on %(date)s.") % {"date": when}]
    else:
        sentences = [_("The log was replaced by one sent on %(date)s.") % {"date": when}]
    found = differences(old, new)
    if found.qsos:
        sentences.append(
            _("QSOs changed: %(changed)s, added: %(added)s, removed: %(removed)s.") % found.counts
        )
    if found.header:
        sentences.append(
            _("Changed in its header: %(fields)s.")
            % {"fields": ", ".join(item.label for item in found.header)}
        )
    return " ".join(sentences)


def yellow_cards_in(publication: Publication) -> list[Card]:
    """They are listed with final results only."""
    final = publication.kind == PublicationKind.FINAL
    return [from_json(Card, card) for card in publication.yellow_cards] if final else []
