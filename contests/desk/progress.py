"""How far each society has got, and what is still open before final results."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.desk.complaints.actions import complaints_open
from contests.desk.unsettled import warning_of
from contests.models import (
    Complaint,
    Contest,
    Entry,
    ProposalStatus,
    ResultRow,
    Society,
    Status,
    Version,
)
from scoring.results import UNASSIGNED


@dataclass(frozen=True, slots=True)
class Progress:
    society: Society | None  # None for the entries that belong to none.
    entries: int
    validated: int
    held: int
    complaints: int  # Open ones.
    overdue: bool

    @property
    def waiting(self) -> int:
        return self.entries - self.validated


def held_uploads(entries: QuerySet[Entry]) -> QuerySet[Version]:
    return Version.objects.filter(entry__in=entries, status=Status.HELD)


def open_complaints(entries: QuerySet[Entry]) -> QuerySet[Complaint]:
    return Complaint.objects.filter(entry__in=entries, answered_at=None)


def progress_of(contest: Contest, entries: QuerySet[Entry] | None = None) -> list[Progress]:
    """Unfinished societies first. A borrowed log is no entry, and needs no validation."""
    entries = contest.entries.all() if entries is None else entries
    entered = Q(current__borrowed=False)
    counts = entries.values_list("society").annotate(
        entered=Count("pk", filter=entered),
        validated=Count("pk", filter=entered & Q(validated_version=F("current"))),
    )
    held = Counter(held_uploads(entries).values_list("entry__society", flat=True))
    complaints = Counter(open_complaints(entries).values_list("entry__society", flat=True))
    societies = Society.objects.in_bulk([row[0] for row in counts if row[0]])
    late = contest.validation_due is not None and contest.validation_due < timezone.now()
    rows = [
        Progress(societies.get(key), total, done, held[key], complaints[key], late and done < total)
        for key, total, done in counts
        if total or held[key] or complaints[key]
    ]
    return sorted(rows, key=lambda row: (not row.waiting, row.society is None, str(row.society)))


def warnings_before_final(contest: Contest) -> dict[str, str]:
    """Sentences, by a code for each kind."""
    rows, run = progress_of(contest), contest.runs.only("lost_rulings", "contest").first()
    unassigned = ResultRow.objects.filter(run=run, table__section=UNASSIGNED)
    found = {
        "not_validated": (
            _("Not validated yet: %s."),
            ", ".join(str(row.society or _("entries without a society")) for row in rows if row.waiting),
        ),
        "unassigned": (
            _("Entries in no section, which win no place or award: %s. A ruling can give them one."),
            ", ".join(sorted(set(unassigned.values_list("call", flat=True)))),
        ),
        "open_complaints": (_("Complaints without an answer: %s."), sum(row.complaints for row in rows)),
        "open_proposals": (
            _("Proposed penalties without a decision: %s."),
            contest.proposals.filter(status=ProposalStatus.OPEN).count(),
        ),
        "held_uploads": (_("Held uploads without a decision: %s."), sum(row.held for row in rows)),
        "lost_rulings": (
            _("Rulings whose QSO is no longer in the log: %s."),
            len(run.lost_rulings) if run else 0,
        ),
    }
    warnings = {code: words % value for code, (words, value) in found.items() if value}
    if unsettled := warning_of(contest):
        warnings["unsettled"] = unsettled
    if complaints_open(contest):
        warnings["complaint_period"] = _("The complaint period is still running. Final results end it.")
    return warnings
