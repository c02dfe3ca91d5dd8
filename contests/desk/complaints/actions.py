"""Complaints about published results, and their answers."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import override

from contests.common.language import desk_language
from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.permissions import organisers_of
from contests.common.refusal import RefusedError
from contests.common.voice import voice
from contests.models import Complaint, Contest, Entry, LogResult, Publication, PublicationKind, User
from contests.models.complaint import About
from scoring.evidence import Qso, qsos_of
from scoring.results import Standing
from scoring.sentences import explain

_VERDICTS_MAILED = 10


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


def complaints_by(entry: Entry) -> list[Complaint]:
    """What its private link may read."""
    return [complaint for complaint in entry.complaints.select_related("publication") if complaint.is_senders]


def subjects_in(result: LogResult) -> list[About]:
    """What there is to dispute."""
    summary = result.summary
    ruled = any(ruling.entry == result.entry_id for ruling in result.run.engine_rulings())
    there = {
        About.FAULT: bool(summary.faults),
        About.PENALTY: bool(ruled or summary.penalties or summary.standing == Standing.DISQUALIFIED),
    }
    return [about for about in About if there.get(about, True)]


@transaction.atomic
def complain(
    entry: Entry,
    lines: int | Iterable[int],
    text: str,
    *,
    about: About = About.QSOS,
    number: int | None = None,
) -> Complaint:
    """`lines` are in the log that the newest publication used; `number` is the publication that was seen."""
    contest = lock_contest(entry.contest_id)
    publication = contest.publication
    result = published_result(entry, publication)
    if publication is None or result is None or not complaints_open(contest):
        raise RefusedError(_("You cannot make a complaint now."))
    if number not in (None, publication.number):
        raise RefusedError(
            _("New results have just been published. Check the QSO there, then send this again.")
        )
    if about not in subjects_in(result):
        raise RefusedError(_("The published results of this log contain nothing of that kind."))
    lines = sorted({lines} if isinstance(lines, int) else set(lines)) if about == About.QSOS else []
    qsos = qsos_at(result, lines)
    if about == About.QSOS and not lines:
        raise RefusedError(_("Choose at least one QSO."))
    if len(qsos) < len(lines):
        raise RefusedError(_("The published log has no QSO on that line."))
    for earlier in entry.complaints.filter(publication=publication, about=about):
        if (earlier.lines, earlier.text) == (lines, text) and earlier.is_senders:
            return earlier
        if not lines:
            raise RefusedError(_("You have already complained about this in these results."))
        if twice := set(lines).intersection(earlier.lines):
            words = _("You have already complained about the QSO on line %(line)s in these results.")
            raise RefusedError(words % {"line": min(twice)})
    complaint = entry.complaints.create(
        publication=publication,
        about=about,
        line=lines[0] if lines else None,
        other_lines=lines[1:],
        call=", ".join(qso.record.call for qso in qsos),
        text=text,
        link=entry.token,
    )
    with override(desk_language()):
        rulebook = publication.run.rulebook
        verdicts = [(qso.record, explain(qso, rulebook, voice)) for qso in qsos[:_VERDICTS_MAILED]]
    for person in _responsible_for(entry):
        queue_mail(
            person.email, "desk/complaints/complaint.txt", contest, complaint=complaint, verdicts=verdicts
        )
    return complaint


def qsos_at(result: LogResult, lines: Collection[int]) -> list[Qso]:
    """The first on each line: some formats put several QSOs on one."""
    first = {qso.record.line: qso for qso in reversed(qsos_of(result.judged()))} if lines else {}
    return [first[line] for line in lines if line in first]


@transaction.atomic
def answer_complaint(complaint: Complaint, by: User, answer: str) -> None:
    unanswered = Complaint.objects.filter(pk=complaint.pk, answered_at=None)
    if not unanswered.update(answer=answer, answered_by=by, answered_at=timezone.now()):
        raise RefusedError(_("This complaint has already been answered."))
    complaint.refresh_from_db()
    entry = complaint.entry
    if entry.email and complaint.is_senders:
        queue_mail(
            entry.email, "desk/complaints/answered.txt", entry.contest, complaint=complaint, entry=entry
        )


def _responsible_for(entry: Entry) -> list[User]:
    """Its society's managers or, failing those, the organisers."""
    managers = list(entry.society.managers.filter(is_active=True)) if entry.society else []
    return managers or list(organisers_of(entry.contest))
