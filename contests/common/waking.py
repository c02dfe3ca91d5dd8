"""Tells a worker that PostgreSQL holds something to do. If the message is lost, the sweep finds the work."""

import logging

from celery import signature
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def wake(task: str, *arguments: int, delay: float = 0) -> None:
    """Start a task of `contests.tasks`, once the current transaction has been committed."""

    def send() -> None:
        try:
            signature(f"contests.tasks.{task}").apply_async(arguments, countdown=delay)
        except OperationalError:
            logger.warning("The broker does not answer, so %s waits for the next sweep.", task)

    transaction.on_commit(send, robust=True)
