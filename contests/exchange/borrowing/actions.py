"""A concurrent contest's logs as check logs. Only what may be published is copied: no files, no addresses.

The borrower's results open the logs that they rest on. So the logs wait for the lender's own results,
unless its organiser has been told that and lends them from the deadline.
"""

from typing import cast

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import Job, sole_worker
from contests.common.outbox import queue_mail
from contests.common.permissions import organisers_of
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.entering.door import Fate, WayIn, enter_logs
from contests.entering.originals import same_log
from contests.models import Channel, Contest, Entry, Loan, LoanTerms, PublicationKind, Upload, User, Version
from contests.models.run import IMPORTED
from scoring.admission import refusal

_BATCH = 50  # Logs in one transaction; entrants' uploads wait for it.


def possible_lenders(contest: Contest) -> QuerySet[Contest]:
    concurrent = Contest.objects.filter(starts_at__lt=contest.ends_at, ends_at__gt=contest.starts_at)
    return concurrent.filter(simulated=contest.simulated).exclude(pk=contest.pk).exclude(IMPORTED)


@transaction.atomic
def ask_for_logs(borrower: Contest, lender: Contest, by: User) -> Loan:
    if not possible_lenders(borrower).filter(pk=lender.pk).exists():
        raise RefusedError(_("Logs can only be borrowed from a contest that ran at the same time."))
    loan, is_new = Loan.objects.get_or_create(borrower=borrower, lender=lender, defaults={"asked_by": by})
    if is_new:
        for organiser in organisers_of(lender):
            queue_mail(organiser.email, "exchange/borrowing/asked.txt", lender, loan=loan)
    return loan


@transaction.atomic
def answer_loan(loan: Loan, by: User, terms: LoanTerms) -> None:
    """The answer can be changed until the first log is copied."""
    loan = Loan.objects.select_for_update(no_key=True).get(pk=loan.pk)
    if loan.terms == terms:
        return
    if loan.upload_id:
        raise RefusedError(_("The logs have already been lent."))
    loan.terms, loan.answered_by, loan.answered_at = terms, by, timezone.now()
    loan.save()
    queue_mail(loan.asked_by.email, "exchange/borrowing/answered.txt", loan.borrower, loan=loan)
    wake("copy_loan", loan.pk)


def loans_due() -> QuerySet[Loan]:
    """The copies follow the lender's corrections until the borrower's results are final."""

    def behind(revision: str) -> Q:
        return Q(copied_revision=None) | Q(copied_revision__lt=F(revision))

    early = Q(terms=LoanTerms.AFTER_DEADLINE) & behind("lender__revision")
    published = Q(terms=LoanTerms.AFTER_RESULTS, lender__publication__isnull=False)
    return Loan.objects.filter(
        early | (published & behind("lender__publication__run__revision")),
        lender__logs_due__lt=timezone.now(),
    ).exclude(borrower__publication__kind=PublicationKind.FINAL, copied_revision__isnull=False)


def continue_loan(loan_id: int) -> None:
    """After a crash it starts again, and passes over what it has copied."""
    with sole_worker(Job.LOAN, loan_id) as ours:
        loan = _begin(loan_id) if ours else None
        if loan is None:
            return
        lender = loan.lender
        if loan.terms == LoanTerms.AFTER_RESULTS and lender.publication:
            run = lender.publication.run
            revision, lent = run.revision, Q(pk__in=run.versions)
        else:
            revision, lent = lender.revision, Q(pk__in=lender.entries.values("current"))
        # What the lender has borrowed is not its to lend.
        ids = list(Version.objects.filter(lent, borrowed=False).values_list("pk", flat=True))
        for start in range(0, len(ids), _BATCH):
            originals = Version.objects.filter(pk__in=ids[start : start + _BATCH])
            contest = Contest.objects.get(pk=loan.borrower_id)
            fitting = [one for one in originals if not refusal(contest.rulebook, contest.period, one.log)]
            enter_logs(contest, [_copy(loan, one) for one in fitting], _FromLoan())
        Loan.objects.filter(pk=loan.pk).update(copied_revision=revision)


@transaction.atomic
def _begin(loan_id: int) -> Loan | None:
    loan = Loan.objects.select_for_update(no_key=True).filter(pk=loan_id).first()
    if loan is None or not loans_due().filter(pk=loan_id).exists():
        return None
    if loan.upload is None:
        loan.upload = Upload.objects.create(
            contest=loan.borrower, channel=Channel.IMPORT, sent_by=loan.asked_by, confirmed_at=timezone.now()
        )
        loan.save(update_fields=["upload"])
    return loan


class _FromLoan(WayIn):
    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate | None:
        """A copy fills a gap, or follows the lender's correction."""
        if entry.current and (
            entry.current.upload_id != version.upload_id or same_log(entry.current, version)
        ):
            return None
        return Fate()


def _copy(loan: Loan, original: Version) -> Version:
    return Version(
        upload=cast(Upload, loan.upload),
        file_names=[original.header["file"]],
        received_at=timezone.now(),
        header=original.header,
        records=original.records,
        check_log=True,
        borrowed=True,
        qsos=original.qsos,
        claimed_score=0,
    )
