"""One entrant's results or year awards, written when the mail is sent."""

from copy import copy
from typing import Any, cast

from django.core.mail import EmailMessage
from django.utils.translation import override

from contests.common.language import language_of
from contests.common.mail_messages import message_for, subject_and_body
from contests.common.outbox import send_due_in_mailings
from contests.common.voice import voice
from contests.desk.complaints.actions import complaints_due
from contests.models import LogResult, Publication, ResultRow
from contests.models.certificate import Certificate
from contests.models.mail import Mail, Mailing
from contests.organising.mailings.actions import calls_in_brief
from contests.results.certificates.issuing import certificates_of
from contests.results.certificates.pdf import pdf_of
from scoring.evidence import qsos_of
from scoring.results import UNASSIGNED
from scoring.sentences import explain

_MOST_LOST_QSOS = 10  # Of one log. The report has them all.
_MOST_ATTACHMENTS = 30  # About 2 MB. A manager's address can stand for a whole society.


def send_mailings() -> None:
    send_due_in_mailings(letter_for)


def letter_for(mail: Mail) -> EmailMessage:
    with override(language_of(mail.to, mail.entries)):
        return _letter(mail)


def _letter(mail: Mail) -> EmailMessage:
    publication = cast(Mailing, mail.mailing).publication
    if publication is None:
        won = list(Certificate.objects.filter(pk__in=mail.certificates))
        return _written(mail, "organising/mailings/year_awards.txt", won, {"wording": won[0].wording})
    results = list(
        LogResult.objects.filter(run_id=publication.run_id, entry_id__in=mail.entries)
        .select_related("entry", "version", "outcomes")
        .order_by("id")
    )
    certificates = list(certificates_of(publication).filter(entries__overlap=mail.entries))
    # A team's line goes by its name, so lines are found by entry.
    ranked = list(ResultRow.holding(publication.run_id, mail.entries).exclude(table__section=UNASSIGNED))
    logs = [_log(result, publication, ranked, mail.to) for result in results]
    context = {
        "publication": publication,
        "calls": calls_in_brief([log["summary"].call for log in logs]),
        "logs": logs,
        "totals": [row for row in ranked if row.table.kind != "band"],
        "complaints_due": complaints_due(publication.contest),
    }
    return _written(mail, "organising/mailings/results.txt", certificates, context)


def _written(
    mail: Mail, template: str, certificates: list[Certificate], context: dict[str, Any]
) -> EmailMessage:
    context |= {"certificates": certificates, "all_attached": len(certificates) <= _MOST_ATTACHMENTS}
    attached = certificates[:_MOST_ATTACHMENTS]
    written = copy(mail)  # The row stays without its body, which holds private links.
    written.subject, written.body = subject_and_body(template, mail.contest, context)
    return message_for(written, [(each.file_name, pdf_of(each), "application/pdf") for each in attached])


def _log(result: LogResult, publication: Publication, rows: list[ResultRow], to: str) -> dict[str, Any]:
    result.run = publication.run
    judged = result.judged()
    lost = [qso for qso in qsos_of(judged) if not qso.verdict.counts]
    lost.sort(key=lambda qso: -qso.worth)
    return {
        "summary": judged.summary,
        "rows": [row for row in rows if row.table.kind == "band" and result.entry_id in row.entries],
        "lost": [(qso.record, explain(qso, result.run.rulebook, voice)) for qso in lost[:_MOST_LOST_QSOS]],
        "more_lost": max(len(lost) - _MOST_LOST_QSOS, 0),
        # The entry may have been handed to somebody else since the mailing started.
        "own_entry": result.entry if result.entry.email.lower() == to.lower() else None,
    }
