"""Works out what a ruling would change, by adjudicating with it and without it. For workers only."""

from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from contests.common.locks import Job, sole_worker
from contests.models import Preview, Run
from contests.runs.changes import changes_between, places_in, stored_places
from contests.runs.inputs import current_inputs, one_moment
from scoring.storage import to_json

_MAX_ATTEMPTS = 3
_KEPT_FOR = timedelta(days=7)


def previews_to_work_out() -> QuerySet[Preview]:
    return Preview.objects.filter(revision=None, failed=False)


def work_out_preview(preview_id: int) -> None:
    pending = previews_to_work_out().filter(pk=preview_id)
    with sole_worker(Job.PREVIEW, preview_id) as ours:
        preview = pending.first() if ours else None
        if preview is None:
            return
        if preview.attempts >= _MAX_ATTEMPTS:
            pending.update(failed=True)
            return
        pending.update(attempts=F("attempts") + 1)  # Beforehand: a worker that is killed cannot report it.
        with one_moment():
            inputs = current_inputs(preview.contest_id, preview)
            run = Run.objects.filter(contest=preview.contest_id, revision=inputs.revision).only("pk").first()
            before = stored_places(run.pk) if run else None
            unruled = None if run else current_inputs(preview.contest_id)
        if unruled:
            before = places_in(unruled.adjudicate().tables)
        changes = changes_between(before or {}, places_in(inputs.adjudicate().tables))
        pending.update(revision=inputs.revision, changes=[to_json(change) for change in changes], attempts=0)


def forget_old_previews() -> None:
    Preview.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
