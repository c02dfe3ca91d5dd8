"""Complaints about a QSO's verdict, and their answers."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.models import Complaint, Contest, Entry, LogResult, Publication, PublicationKind, User
from scoring.evidence import Qso, qsos_of
from scoring.sentences import explain


def complaints_due(contest: Contest) -> datetime | None:
    """Each preliminary publication starts the period anew, and final results end it."""
    publication, days = contest.publication, contest.rulebook.deadlines.complaint_days
    if publication is None or publication.kind != PublicationKind.PRELIMINARY or not days:
        return None
    return publication.published_at + timedelta(days=days)


def complaints_open(contest: Contest) -> bool:
    due = complaints_due(contest)
    return due is not None and timezone.now() <= due


def published_result(entry: Entry, publication: Publication | None) -> LogResult | None:
    return entry.results.filter(run=publication.run_id).first() if publication else None


def qso_at(result: LogResult | None, line: int) -> Qso | None:
    qsos = qsos_of(result.judged()) if result else []
    return next((qso for qso in qsos if qso.record.line == line), None)


@transaction.atomic
def complain(entry: Entry, line: int, text: str, *, number: int | None = None) -> Complaint:
    """`line` is in the log that the newest publication used; `number` is the publication that was seen."""
    contest = lock_contest(entry.contest_id)
    publication = contest.publication
    if publication is None or not complaints_open(contest):
        raise RefusedError(_("Complaints are not being taken now."))
    if number not in (None, publication.number):
        raise RefusedError(
            _("New results have just been published. Check the QSO there, then send this again.")
        )
    qso = qso_at(published_result(entry, publication), line)
    if qso is None:
        raise RefusedError(_("The published log has no QSO on that line."))
    complaint, new = Complaint.objects.get_or_create(
        entry=entry, publication=publication, line=line, defaults={"text": text, "call": qso.record.call}
    )
    if new:
        verdict = explain(qso, publication.run.rulebook, _)
        for person in _responsible_for(entry):
            queue_mail(
                person.email, "desk/complaints/complaint.txt", contest, complaint=complaint, verdict=verdict
            )
    elif complaint.text != text:
        raise RefusedError(_("You have already disputed this QSO in these results."))
    return complaint


@transaction.atomic
def answer_complaint(complaint: Complaint, by: User, answer: str) -> None:
    unanswered = Complaint.objects.filter(pk=complaint.pk, answered_at=None)
    if not unanswered.update(answer=answer, answered_by=by, answered_at=timezone.now()):
        raise RefusedError(_("This complaint has already been answered."))
    complaint.refresh_from_db()
    entry = complaint.entry
    if entry.email:
        queue_mail(
            entry.email, "desk/complaints/answered.txt", entry.contest, complaint=complaint, entry=entry
        )


def _responsible_for(entry: Entry) -> list[User]:
    """Its society's managers or, failing those, the organisers."""
    managers = list(entry.society.managers.filter(is_active=True)) if entry.society else []
    return managers or list(entry.contest.organisers.filter(is_active=True))
