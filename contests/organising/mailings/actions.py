"""Starts a mailing, and tells how far it has got."""

from collections import defaultdict
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Count, Q
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.models import Entry, LogResult, Publication, PublicationKind, User
from contests.models.mail import Mail, Mailing
from contests.organising.mailings.year_awards import mail_year_awards_after


@dataclass(frozen=True, slots=True)
class Audience:
    """The entrants of a publication whom its mailing does not cover yet."""

    by_address: dict[str, list[Entry]]
    without_address: list[Entry]


def audience_of(publication: Publication) -> Audience:
    """A borrowed log's owner did not enter, and is not written to."""
    logs = LogResult.objects.filter(run_id=publication.run_id, version__borrowed=False)
    entries = Entry.objects.filter(pk__in=logs.values("entry_id")).only("station", "band", "email")
    mails = Mail.objects.filter(mailing__publication=publication).values_list("to", "entries")
    covered = {(to.lower(), entry) for to, own in mails for entry in own}
    by_address, without_address = defaultdict(list), []
    for entry in entries.order_by("station", "id"):
        if not entry.email:
            without_address.append(entry)
        elif (entry.email.lower(), entry.pk) not in covered:
            by_address[entry.email.lower()].append(entry)
    return Audience(dict(by_address), without_address)


@transaction.atomic
def start_mailing(publication: Publication, by: User | None) -> Mailing:
    """Starting it again mails only those whose address is new since."""
    contest = lock_contest(publication.contest_id)
    if contest.publication_id != publication.pk:
        raise RefusedError(_("There is a newer publication. Mail that one instead."))
    mailing, _is_new = Mailing.objects.get_or_create(publication=publication, defaults={"started_by": by})
    # Older results must not arrive after these.
    waiting = contest.mails.filter(mailing__publication__number__lt=publication.number).exclude(due_at=None)
    Mail.objects.filter(pk__in=waiting.select_for_update(skip_locked=True, of=["self"]).values("pk")).update(
        due_at=None, error=_("Not sent, because newer results were mailed.")
    )
    Mail.objects.bulk_create(
        (
            Mail(
                contest=contest,
                mailing=mailing,
                to=entries[0].email,
                subject=f"{publication.get_kind_display()}: {calls_in_brief([e.station for e in entries])}",
                entries=[entry.pk for entry in entries],
            )
            for entries in audience_of(publication).by_address.values()
        ),
        batch_size=500,
    )
    if publication.kind == PublicationKind.FINAL:
        mail_year_awards_after(contest, by)
    wake("send_mailings")
    return mailing


def calls_in_brief(calls: list[str]) -> str:
    different = list(dict.fromkeys(calls))
    return ", ".join(different[:3]) + (", …" if len(different) > 3 else "")


def progress_of(mailing: Mailing) -> dict[str, int]:
    counts = mailing.mails.aggregate(
        total=Count("pk"),
        sent=Count("sent_at"),
        waiting=Count("due_at"),
        delayed=Count("due_at", filter=~Q(error="")),
    )
    done = counts["total"] - counts["waiting"]
    return counts | {"done": done, "failed": done - counts["sent"]}
