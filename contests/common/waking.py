"""Tells a worker that PostgreSQL holds something to do. If the message is lost, the sweep finds the work."""

import logging
from typing import Any

from celery import Task, signature
from celery.exceptions import Ignore
from django.db import transaction
from kombu.exceptions import OperationalError

from contests.common.lanes import Lane
from contests.common.locks import Job, sole_worker

logger = logging.getLogger(__name__)

_ASK_AGAIN = 9  # Times, a second apart.


def wake(task: str, *arguments: int, delay: float = 0) -> None:
    """Start a task of `contests.tasks`, once the current transaction has been committed."""

    def send() -> None:
        try:
            signature(f"contests.tasks.{task}").apply_async(arguments, countdown=delay)
        except OperationalError:
            logger.warning("The broker does not answer, so %s waits for the next sweep.", task)

    transaction.on_commit(send, robust=True)


class TaskInLane(Task):  # type: ignore[type-arg]
    """Never waits for its lane inside a process. It asks again until the next sweep would wake it anyway."""

    lane: Lane

    def __call__(self, *arguments: Any, **named: Any) -> None:
        with sole_worker(Job.LANE, int(self.lane)) as ours:
            if ours:
                self.run(*arguments, **named)
                return
        if self.request.retries < _ASK_AGAIN:
            raise self.retry(countdown=1, max_retries=_ASK_AGAIN)
        raise Ignore  # Neither a failure, nor a success that would clear one.
