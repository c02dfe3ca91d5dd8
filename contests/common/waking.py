"""Tells a worker that PostgreSQL holds something to do. If the message is lost, the sweep finds the work."""

import logging
import time
from typing import Any

from celery import Task, signature
from celery.exceptions import Ignore
from celery.result import EagerResult
from django.db import transaction
from kombu.exceptions import OperationalError

from contests.common.lanes import Lane
from contests.common.locks import Job, sole_worker

logger = logging.getLogger(__name__)

_ASK_AGAIN = 9  # Times, a second apart.
_GATHER_SECONDS = 1

_gathering_until: dict[str, float] = {}  # By task, for this process.


def wake(task: str, *arguments: int, delay: float = 0, **named: int) -> None:
    """Start a task of `contests.tasks`, once the current transaction has been committed."""
    transaction.on_commit(lambda: _send(task, arguments, named, delay), robust=True)


def wake_soon(task: str) -> None:
    """As `wake`, but within a second. A burst then costs one message, and the task finds all its work."""

    def send() -> None:
        now = time.monotonic()
        if now >= _gathering_until.get(task, now) and _send(task, (), {}, _GATHER_SECONDS):
            _gathering_until[task] = now + _GATHER_SECONDS

    transaction.on_commit(send, robust=True)


def _send(task: str, arguments: tuple[int, ...], named: dict[str, int], delay: float) -> bool:
    """Whether the task is now to come."""
    try:
        result = signature(f"contests.tasks.{task}").apply_async(arguments, named, countdown=delay)
    except OperationalError:
        logger.warning("The broker does not answer, so %s waits for the next sweep.", task)
        return False
    return not isinstance(result, EagerResult)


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
