"""Publishing freezes the working results under a number."""

from django.db import transaction
from django.utils.translation import gettext as _

from contests.actions import RefusedError
from contests.locks import lock_contest
from contests.models import Contest, Publication, PublicationKind, User


@transaction.atomic
def publish(
    contest: Contest, by: User, kind: PublicationKind, *, note: str = "", revision: int | None = None
) -> Publication:
    """`revision` is that of the results which the organiser saw. A double click makes one publication."""
    contest = lock_contest(contest.pk)
    if obstacle := why_not_publish(contest):
        raise RefusedError(obstacle)
    if revision not in (None, contest.revision):
        raise RefusedError(_("The results have changed since you looked at them. Check them, then publish."))
    run, latest = contest.runs.get(revision=contest.revision), contest.publication
    if latest and (latest.run_id, latest.kind, latest.note) == (run.pk, kind, note):
        return latest
    if kind not in kinds_to_publish(contest):
        raise RefusedError(_("Preliminary results come first, and final results after them."))
    contest.publication = Publication.objects.create(
        contest=contest,
        number=latest.number + 1 if latest else 1,
        kind=kind,
        run=run,
        note=note,
        published_by=by,
    )
    contest.save(update_fields=["publication"])
    return contest.publication


def kinds_to_publish(contest: Contest) -> list[PublicationKind]:
    if contest.publication is None:
        return [PublicationKind.PRELIMINARY]
    return (
        [PublicationKind.FINAL]
        if contest.publication.kind == PublicationKind.FINAL
        else list(PublicationKind)
    )


def why_not_publish(contest: Contest) -> str:
    """Empty if the working results can be published."""
    if contest.imports.filter(finished_at=None).exists():
        return _("Logs are still being imported.")
    if contest.is_stale:
        return _("The results are being worked out again after a change. This takes a few seconds.")
    if not contest.runs.filter(revision=contest.revision, log_count__gt=0).exists():
        return _("There are no logs yet, so there is nothing to publish.")
    return ""
