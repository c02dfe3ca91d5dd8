"""Keeps each contest's working results in step with its entries."""

import gc
import logging
import time
from datetime import timedelta

from django.db import OperationalError
from django.db.models import F, QuerySet
from django.utils import timezone

from contests.common.locks import Job, sole_worker
from contests.common.lookups import fetch
from contests.common.waking import wake
from contests.models import Contest, Run
from contests.runs.inputs import current_inputs
from contests.runs.storing import drop_old_runs, store_run

logger = logging.getLogger(__name__)

DEBOUNCE_SECONDS = 2
_REST_A_HUNDRED_LOGS = timedelta(seconds=3)  # Some thirty times as long as their run takes.
_RETRY_AFTER = timedelta(minutes=1)
_NEXT_REVISION = """
    UPDATE contests_contest SET revision = revision + 1 WHERE id = %s RETURNING revision, scored_revision
"""


def note_change(contest: Contest) -> None:
    """Call it in any transaction that changes what the engine reads, with a lock of `common.locks`."""
    ((contest.revision, contest.scored_revision),) = fetch(_NEXT_REVISION, [contest.pk])
    # A contest that was stale has a run coming, which will take this change along: a burst causes few runs.
    if contest.scored_revision >= contest.revision - 1:
        ask_for_run(contest.pk, contest.revision)


def ask_for_run(contest_id: int, revision: int) -> None:
    """After a pause, in which further changes show whether the contest is busy."""
    wake("run_contest", contest_id, delay=DEBOUNCE_SECONDS, seen=revision)


def revision_if_busy(contest_id: int, seen: int) -> int | None:
    """None if a run should start now.

    While logs pour in, taking them matters more than scoring them. So a contest that has changed again
    since revision `seen` rests after each run, for a time that grows with the run's cost.
    """
    runs = Run.objects.filter(contest_id=contest_id)
    if last := runs.values_list("created_at", "log_count", "contest__revision").first():
        ran_at, logs, revision = last
        if revision > seen and timezone.now() - ran_at < logs // 100 * _REST_A_HUNDRED_LOGS:
            return revision
    return None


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
    logger.info("Contest %s: %s logs in %.2f s", contest_id, logs, time.monotonic() - started)
    if revision := pending.values_list("revision", flat=True).first():
        ask_for_run(contest_id, revision)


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
