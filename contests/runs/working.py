"""Keeps each contest's working results in step with its entries."""

import gc
import logging
import time
from datetime import timedelta

from django.db import OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone

from contests.common.locks import Job, sole_worker
from contests.common.waking import wake
from contests.models import Contest, Run
from contests.runs.inputs import current_inputs
from contests.runs.storing import drop_old_runs, store_run

logger = logging.getLogger(__name__)

_DEBOUNCE_SECONDS = 2
_QUICK_SECONDS = 0.2
_RETRY_AFTER = timedelta(minutes=1)
_NEXT_REVISION = """
    UPDATE contests_contest SET revision = revision + 1 WHERE id = %s RETURNING revision, scored_revision
"""


def note_change(contest: Contest) -> None:
    """Call it in any transaction that changes what the engine reads, with a lock of `common.locks`."""
    with connection.cursor() as cursor:
        cursor.execute(_NEXT_REVISION, [contest.pk])
        contest.revision, contest.scored_revision = cursor.fetchone()
    # A contest that was stale has a run coming, which will take this change along: a burst causes few runs.
    if contest.scored_revision >= contest.revision - 1:
        wake("run_contest", contest.pk, delay=_DEBOUNCE_SECONDS)


def contests_to_run() -> QuerySet[Contest]:
    stale = Contest.objects.filter(scored_revision__lt=F("revision"))
    return stale.exclude(run_failed_at__gt=timezone.now() - _RETRY_AFTER)


def working_run(contest: Contest) -> Run | None:
    """Under embargo: for those who run the contest alone."""
    return contest.runs.defer("versions").first()


def bring_up_to_date(contest_id: int) -> None:
    """Adjudicate the contest if it is stale and nobody else is at it. For workers only."""
    pending = contests_to_run().filter(pk=contest_id)
    with sole_worker(Job.RUN, contest_id) as ours:
        if not ours or not pending.exists():
            return
        started = time.monotonic()
        try:
            logs = _run(contest_id)
        except OperationalError:
            raise  # PostgreSQL's trouble and not the contest's, so the next sweep tries again.
        except Exception:
            Contest.objects.filter(pk=contest_id).update(run_failed_at=timezone.now())
            raise
        drop_old_runs(contest_id)
    seconds = time.monotonic() - started
    logger.info("Contest %s: %s logs in %.2f s", contest_id, logs, seconds)
    # While logs pour in, taking them matters more than scoring them: a large contest waits for the sweep.
    if seconds < _QUICK_SECONDS and pending.exists():
        wake("run_contest", contest_id, delay=_DEBOUNCE_SECONDS)


def _run(contest_id: int) -> int:
    """Gives the number of logs."""
    # A run's objects hold no cycles, and would set off a search of all numba's for a tenth of a second.
    gc.disable()
    try:
        inputs = current_inputs(contest_id)
        store_run(contest_id, inputs, inputs.adjudicate())
        return len(inputs.entries)
    finally:
        gc.enable()
