"""Works out what rulings, or another version of a log, would change: by adjudicating both ways."""

import gc
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from django.db.models import F, QuerySet, Sum
from django.utils import timezone

from contests.common.locks import Job, sole_worker
from contests.common.memory import Memory
from contests.common.waking import wake
from contests.models import Entry, Preview, Run
from contests.models.desk import Trial
from contests.runs.changes import Change, Places, changes_between, outcome_of, places_in, stored_places
from contests.runs.inputs import Inputs, current_inputs, one_moment
from scoring.adjudication import adjudicate
from scoring.results import Results
from scoring.storage import from_json, to_json

Work = TypeVar("Work", Preview, Trial)

_MAX_ATTEMPTS = 3
_KEPT_FOR = timedelta(days=7)
_SMALL = 4000  # QSOs. A web process does so few itself, in plain Python.
_PATIENCE_SECONDS, _PAUSE_SECONDS = 8, 0.1
# A manager previews one thing after another against the same tables.
_PLACES: Memory[Places] = Memory(30_000, lambda places: 50 + len(places))


def previews_to_work_out() -> QuerySet[Preview]:
    return Preview.objects.filter(revision=None, failed=False, part_of=None)


def trials_to_work_out() -> QuerySet[Trial]:
    return Trial.objects.filter(revision=None, failed=False)


def work_out_preview(preview_id: int) -> None:
    _work_out(previews_to_work_out().filter(pk=preview_id), preview_id, _preview)


def work_out_trial(trial_id: int) -> None:
    _work_out(
        trials_to_work_out().filter(pk=trial_id), -trial_id, _trial
    )  # Below 0, no preview has its lock.


def ask_again(work: Preview | Trial) -> None:
    """Have it worked out for the contest as it is now. That is done at once if the contest is small."""
    as_read = type(work).objects.filter(pk=work.pk, revision=work.revision)
    if work.state != "pending":
        as_read.update(revision=None, failed=False, attempts=0)
    task = work_out_preview if isinstance(work, Preview) else work_out_trial
    entries = Entry.objects.filter(contest=work.version.entry.contest_id)
    if (entries.aggregate(qsos=Sum("current__qsos"))["qsos"] or 0) + work.version.qsos <= _SMALL:
        task(work.pk)
    else:
        wake(task.__name__, work.pk)


def wait_for(preview: Preview) -> bool:
    """Whether it was ready within a few seconds. In a transaction, the worker would not be woken."""
    until = time.monotonic() + _PATIENCE_SECONDS
    while previews_to_work_out().filter(pk=preview.pk).exists():
        if time.monotonic() > until:
            return False
        time.sleep(_PAUSE_SECONDS)
    return Preview.objects.filter(pk=preview.pk, failed=False).exists()


def forget_old_previews() -> None:
    Preview.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()


def _work_out(pending: QuerySet[Work], lock: int, find: Callable[[Work], dict[str, Any]]) -> None:
    with sole_worker(Job.PREVIEW, lock) as ours:
        work = pending.first() if ours else None
        if work is None:
            return
        if work.attempts >= _MAX_ATTEMPTS:
            pending.update(failed=True)
            return
        pending.update(attempts=F("attempts") + 1)  # Beforehand: a worker that is killed cannot report it.
        gc.disable()  # As in a run.
        try:
            pending.update(**find(work), attempts=0)
        finally:
            gc.enable()


def _preview(preview: Preview) -> dict[str, Any]:
    revision, changes, _results = _compared(
        preview.contest_id, lambda: current_inputs(preview.contest_id, *preview.batch)
    )
    earlier = (from_json(Change, change) for change in preview.changes)
    same = preview.same_since is not None and outcome_of(earlier) == outcome_of(changes)
    return {
        "revision": revision,
        "changes": [to_json(change) for change in changes],
        "same_since": preview.same_since if same else revision,
    }


def _trial(trial: Trial) -> dict[str, Any]:
    entry = trial.version.entry
    others = Entry.objects.filter(contest=entry.contest_id, current__isnull=False).exclude(pk=entry.pk)
    revision, changes, results = _compared(
        entry.contest_id,
        lambda: current_inputs(
            entry.contest_id, instead=[trial.version_id, *others.values_list("current", flat=True)]
        ),
    )
    own = next((log for log in results.logs if log.summary.entry == entry.pk), None)
    return {
        "revision": revision,
        "changes": [to_json(change) for change in changes],
        "verdicts": own.outcomes[["verdict", "worth"]].tolist() if own else [],
        "score": own.summary.score if own else None,
    }


def _compared(contest_id: int, read: Callable[[], Inputs]) -> tuple[int, list[Change], Results]:
    with one_moment():
        inputs = read()
        runs = Run.objects.filter(contest=contest_id, revision=inputs.revision).values_list("pk", flat=True)
        run = runs.first()
        unchanged = None if run else current_inputs(contest_id)
        key = (contest_id, inputs.revision)
        before = _PLACES.get(key, lambda: stored_places(run)) if run else {}
    results = _scored(inputs)
    if unchanged:  # Another worker has usually stored that run by now.
        with one_moment():
            late = runs.first()
            before = _PLACES.get(
                key, lambda: stored_places(late) if late else places_in(_scored(unchanged).tables)
            )
    return inputs.revision, changes_between(before, places_in(results.tables)), results


def _scored(inputs: Inputs) -> Results:
    """Without evidence and doubts, which take as long as all the rest."""
    rules = inputs.rules
    return adjudicate(rules.rulebook, inputs.entries, inputs.rulings, period=rules.period, evidence=False)
