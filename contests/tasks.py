"""Celery tasks. Each is safe to start twice, and at any time: PostgreSQL says whether there is work."""

from contextlib import ExitStack
from typing import Any

from celery import Task, shared_task, signals

from contests.accounts import caching
from contests.common import failures, outbox
from contests.common.lanes import Lane
from contests.common.waking import TaskInLane, wake
from contests.desk.erasure.actions import erase_expired_data
from contests.desk.inbox.mailing import send_due_notices
from contests.entering.imports.actions import continue_import
from contests.entering.mailbox import polling
from contests.entering.senders.proving import forget_expired_keys
from contests.entering.uploads.actions import forget_abandoned_uploads
from contests.exchange.borrowing.actions import continue_loan, loans_due
from contests.exchange.forwarding.actions import continue_forwarding, forwardings_due
from contests.models import ZipImport
from contests.organising.autopilot.actions import take_step
from contests.organising.autopilot.plan import contests_due
from contests.organising.societies.actions import send_due_reminders
from contests.results import digests
from contests.results.certificates import issuing
from contests.results.downloads import building
from contests.results.soapbox.actions import forget_orphans
from contests.runs import previewing, working

_LOOK_AGAIN = 4

signals.task_failure.connect(failures.note_failure)
signals.task_success.connect(failures.note_success)


@shared_task(bind=True)
def run_contest(task: "Task[Any, None]", contest_id: int, seen: int | None = None) -> None:
    """Without `seen` it starts at once. A busy contest is looked at until the next sweep takes over."""
    revision = None if seen is None else working.revision_if_busy(contest_id, seen)
    if revision is None:
        working.bring_up_to_date(contest_id)
    elif task.request.retries < _LOOK_AGAIN:
        raise task.retry(
            kwargs={"seen": revision}, countdown=working.DEBOUNCE_SECONDS, max_retries=_LOOK_AGAIN
        )


@shared_task(base=TaskInLane, lane=Lane.IMPORTS)
def run_import(import_id: int) -> None:
    continue_import(import_id)


@shared_task(base=TaskInLane, lane=Lane.RECEIPTS)
def send_mail() -> None:
    outbox.send_due_mail()


@shared_task(base=TaskInLane, lane=Lane.FILES)
def build_downloads() -> None:
    building.build_missing()


@shared_task
def work_out_preview(preview_id: int) -> None:
    previewing.work_out_preview(preview_id)


@shared_task
def work_out_trial(trial_id: int) -> None:
    previewing.work_out_trial(trial_id)


@shared_task(base=TaskInLane, lane=Lane.OTHER_SERVERS)
def send_mailings() -> None:
    from contests.organising.mailings import letters  # Late, as most workers never need reportlab.

    letters.send_mailings()


@shared_task(base=TaskInLane, lane=Lane.FILES)
def issue_certificates() -> None:
    issuing.issue_missing()


@shared_task(base=TaskInLane, lane=Lane.OTHER_SERVERS)
def read_mailbox() -> None:
    polling.read_mailbox()


# Another robot could drip its answer and hold the lane.
@shared_task(base=TaskInLane, lane=Lane.OTHER_SERVERS, soft_time_limit=300)
def forward_logs(order_id: int) -> None:
    continue_forwarding(order_id)


@shared_task(base=TaskInLane, lane=Lane.IMPORTS)
def copy_loan(loan_id: int) -> None:
    continue_loan(loan_id)


@shared_task(base=TaskInLane, lane=Lane.FILES)
def prepare_digests() -> None:
    digests.prepare_missing()


@shared_task
def run_autopilot(contest_id: int) -> None:
    take_step(contest_id)


@shared_task
def sweep() -> None:
    """Picks up the work whose message was lost, or whose worker died, and tidies up."""
    steps = (
        _wake_pending,
        outbox.sweep,
        send_due_reminders,
        send_due_notices,
        previewing.forget_old_previews,
        caching.forget_expired_values,
        forget_abandoned_uploads,
        forget_orphans,
        erase_expired_data,
        forget_expired_keys,
    )
    # Every step runs even if one before it fails, and the failure is still raised.
    with ExitStack() as stack:
        for step in reversed(steps):
            stack.callback(step)


def _wake_pending() -> None:
    for contest_id, revision in working.contests_to_run().values_list("pk", "revision"):
        working.ask_for_run(contest_id, revision)
    for task, pending in (
        ("run_import", ZipImport.objects.filter(finished_at=None)),
        ("work_out_preview", previewing.previews_to_work_out()),
        ("work_out_trial", previewing.trials_to_work_out()),
        ("forward_logs", forwardings_due()),
        ("copy_loan", loans_due()),
        ("run_autopilot", contests_due()),
    ):
        for key in pending.values_list("pk", flat=True):
            wake(task, key)
    if issuing.publications_to_issue().exists():
        wake("issue_certificates")
    if building.next_to_build():
        wake("build_downloads")
    if digests.missing().exists():
        wake("prepare_digests")
