"""Celery tasks. Each is safe to start twice, and at any time: PostgreSQL says whether there is work."""

from contextlib import ExitStack

from celery import shared_task, signals

from contests.actions import importing, reminding, uploading
from contests.certificates import issuing
from contests.desk import failures
from contests.downloads import building
from contests.exchange import borrowing, forwarding
from contests.mail import outbox
from contests.mailbox import polling
from contests.models import ZipImport
from contests.public import digests
from contests.runs import previewing, working
from contests.signing_in import caching
from contests.waking import wake

signals.task_failure.connect(failures.note_failure)
signals.task_success.connect(failures.note_success)


@shared_task
def run_contest(contest_id: int) -> None:
    working.bring_up_to_date(contest_id)


@shared_task
def run_import(import_id: int) -> None:
    importing.continue_import(import_id)


@shared_task
def send_mail() -> None:
    outbox.send_due_mail()


@shared_task
def build_downloads() -> None:
    building.build_missing()


@shared_task
def work_out_preview(preview_id: int) -> None:
    previewing.work_out_preview(preview_id)


@shared_task
def send_mailings() -> None:
    outbox.send_mailings()


@shared_task
def issue_certificates() -> None:
    issuing.issue_missing()


@shared_task
def read_mailbox() -> None:
    polling.read_mailbox()


@shared_task(soft_time_limit=300)  # Another robot could drip its answer and hold a worker.
def forward_logs(order_id: int) -> None:
    forwarding.continue_forwarding(order_id)


@shared_task
def copy_loan(loan_id: int) -> None:
    borrowing.copy_loan(loan_id)


@shared_task
def prepare_digests() -> None:
    digests.prepare_missing()


@shared_task
def sweep() -> None:
    """Picks up the work whose message was lost, or whose worker died, and tidies up."""
    steps = (
        _wake_pending,
        outbox.sweep,
        reminding.send_due_reminders,
        previewing.forget_old_previews,
        caching.forget_expired_values,
        uploading.forget_abandoned_uploads,
    )
    # Every step runs even if one before it fails, and the failure is still raised.
    with ExitStack() as stack:
        for step in reversed(steps):
            stack.callback(step)


def _wake_pending() -> None:
    for task, pending in (
        ("run_contest", working.contests_to_run()),
        ("run_import", ZipImport.objects.filter(finished_at=None)),
        ("work_out_preview", previewing.previews_to_work_out()),
        ("forward_logs", forwarding.forwardings_due()),
        ("copy_loan", borrowing.loans_due()),
    ):
        for key in pending.values_list("pk", flat=True):
            wake(task, key)
    if issuing.publications_to_issue().exists():
        wake("issue_certificates")
    if building.next_to_build():
        wake("build_downloads")
    if digests.missing().exists():
        wake("prepare_digests")
