"""A few rulings and a complaint for a simulated contest, made the way that people make them."""

from typing import Any

from contests.common.permissions import entries_managed_by
from contests.demo.accounts import MANAGER, ORGANISER
from contests.desk.complaints.actions import complain, complaints_open, published_result
from contests.desk.rulings.actions import apply_preview, start_preview
from contests.desk.rulings.forms import RulingForm, details_of
from contests.desk.validation.actions import validate_versions
from contests.desk.validation.reviewing import queue_of
from contests.models import Contest, Entry, User
from contests.runs.previewing import work_out_preview
from contests.runs.working import bring_up_to_date, working_run
from scoring.evidence import qsos_of
from scoring.rulings import RulingKind


def add_rulings(contest: Contest) -> None:
    """Leaves some of the manager's work undone, and the working results up to date."""
    organiser, manager = (User.objects.get(email=email) for email in (ORGANISER, MANAGER))
    bring_up_to_date(contest.pk)
    cases = queue_of(contest.entries.all(), working_run(contest))
    own = set(entries_managed_by(manager, contest))
    for case in [case for case in cases if case.suggestions][1:3]:
        ruling = case.suggestions[0].correction
        by = manager if case.entry in own else organiser
        if ruling:
            _rule(by, case.entry, ruling.kind, reason=ruling.reason, **details_of(ruling))
    for case in cases[-1:]:
        _rule(organiser, case.entry, RulingKind.DEDUCT, reason="Simulated: an unclean signal.", points=100)
    for case in [case for case in cases[:-1] if case.entry in own][-1:]:
        _rule(
            manager,
            case.entry,
            RulingKind.DEDUCT,
            reason="Simulated: heard outside the band plan.",
            points=500,
        )
    validate_versions(contest, manager, [case.entry.current_id or 0 for case in cases if not case.doubts])
    bring_up_to_date(contest.pk)


def add_complaint(contest: Contest) -> None:
    """If the contest is taking them: from one of the manager's entrants, about a deleted QSO."""
    contest.refresh_from_db()
    if not complaints_open(contest):
        return
    own = entries_managed_by(User.objects.get(email=MANAGER), contest)
    for entry in [*own.order_by("pk"), *contest.entries.order_by("pk")]:
        result = published_result(entry, contest.publication)
        for qso in qsos_of(result.judged()) if result else ():
            if qso.verdict.deleted:
                complain(entry, qso.record.line, "Simulated: my recording shows that I copied it right.")
                return


def _rule(by: User, entry: Entry, kind: RulingKind, **data: Any) -> None:
    form = RulingForm(data, entry, entry.versions.get(pk=entry.current_id or 0), kind)
    if form.is_valid():
        preview = start_preview(form.draft(), by)
        work_out_preview(preview.pk)
        apply_preview(preview)
