"""What went wrong in the background, for a contest's organisers to see and try again."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import Error, close_old_connections, connection
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common import outbox
from contests.common.waking import wake
from contests.models import Contest, Mail
from contests.models.failure import TaskFailure

_PREFIX = "contests.tasks."
# These end at once, and well, while another worker is at it or a retry is not yet due. So it is the
# contest or the import that says whether the failure is over.
_OF_A_CONTEST = ("run_contest", "run_import")


def note_failure(sender: Any, args: Any, exception: BaseException, **_signal: Any) -> None:
    """Receives Celery's `task_failure`, which also comes when a worker's process is killed."""
    if not sender.name.startswith(_PREFIX):
        return
    with suppress(Error):  # If PostgreSQL is what failed, the log has to do.
        if not connection.in_atomic_block:
            close_old_connections()
        latest = {"error": type(exception).__name__, "failed_at": timezone.now()}
        TaskFailure.objects.update_or_create(
            task=sender.name.removeprefix(_PREFIX),
            arguments=list(args or ()),
            defaults=latest | {"count": F("count") + 1},
            create_defaults=latest,
        )


def note_success(sender: Any, **_signal: Any) -> None:
    """Receives Celery's `task_success`."""
    task, arguments = sender.name.removeprefix(_PREFIX), list(sender.request.args or ())
    failures = TaskFailure.objects.filter(task=task, arguments=arguments)
    if task not in _OF_A_CONTEST or (failures.exists() and not _is_pending(task, arguments[0])):
        failures.delete()


def _is_pending(task: str, key: int) -> bool:
    if task == "run_contest":
        return Contest.objects.filter(pk=key, scored_revision__lt=F("revision")).exists()
    return Contest.objects.filter(imports=key, imports__finished_at=None).exists()


def keep_failing() -> QuerySet[TaskFailure]:
    """Work that is still being tried, and has failed three times in a row."""
    return TaskFailure.objects.filter(count__gte=3, failed_at__gt=timezone.now() - timedelta(hours=1))


@dataclass(frozen=True, slots=True)
class FailedTask:
    title: str
    failure: TaskFailure


def failed_tasks(contest: Contest) -> list[FailedTask]:
    """The contest's own, and those that work for the whole site."""
    own: dict[tuple[Any, ...], str] = {
        ("run_import", key): _("Importing %(name)s") % {"name": name}
        for key, name in contest.imports.filter(finished_at=None).values_list("pk", "name")
    }
    own["run_autopilot", contest.pk] = _("The autopilot")
    if contest.is_stale:
        own["run_contest", contest.pk] = _("Working out the results")
    shared = {
        "send_mail": _("Sending mail"),
        "send_mailings": _("Sending mailings"),
        "issue_certificates": _("Issuing certificates"),
        "build_downloads": _("Preparing downloads"),
    }
    found = []
    for failure in TaskFailure.objects.order_by("-failed_at"):
        if not failure.arguments:
            found.append(FailedTask(shared.get(failure.task, _("The site's routine work")), failure))
        elif title := own.get((failure.task, *failure.arguments)):
            found.append(FailedTask(title, failure))
    return found


def failed_mail(contest: Contest) -> QuerySet[Mail]:
    """Given up or delayed. Mail about results that a later publication has replaced no longer matters."""
    current = Q(mailing__publication=None) | Q(mailing__publication=contest.publication_id or 0)
    return contest.mails.filter(current, sent_at=None).exclude(error="").order_by("-id")


def retry_tasks(contest: Contest) -> None:
    if Contest.objects.filter(pk=contest.pk).exclude(run_failed_at=None).update(run_failed_at=None):
        wake("run_contest", contest.pk)
    for failed in failed_tasks(contest):
        wake(failed.failure.task, *failed.failure.arguments)


def retry_mail(contest: Contest, mail_id: int | None = None) -> int:
    mails = failed_mail(contest)
    return outbox.retry(mails if mail_id is None else mails.filter(pk=mail_id))
