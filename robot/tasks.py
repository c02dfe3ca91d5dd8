"""The operator's own background work."""

from celery import shared_task

from contests.common.lanes import Lane
from contests.common.waking import TaskInLane
from robot import scheduled_backups


@shared_task(base=TaskInLane, lane=Lane.FILES)
def back_up() -> None:
    scheduled_backups.back_up_if_due()
