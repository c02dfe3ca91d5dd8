"""Publishing freezes the working results under a number."""

from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.desk.progress import warnings_before_final
from contests.models import Contest, Publication, PublicationKind, Run, Status, User
from contests.organising.mailings.actions import start_mailing
from contests.organising.mailings.year_awards import mail_year_awards_after
from contests.runs.cards import cards_given, later_contests_with_cards
from contests.runs.inputs import inputs_of
from contests.runs.working import note_change
from scoring.rulings import RulingKind
from scoring.storage import to_json

NOT_STOPPED: dict[str, Any] = {"autopilot_stop": {}, "autopilot_stopped_at": None}


@transaction.atomic
def publish(
    contest: Contest,
    by: User | None,
    kind: PublicationKind,
    *,
    note: str = "",
    revision: int | None = None,
    despite_warnings: bool = True,
    mail: bool = False,
) -> Publication:
    """`revision` is that of the results which the organiser saw. A double click makes one publication.

    `by` is None for the autopilot.
    """
    publication = _freeze(lock_contest(contest.pk), by, kind, note, revision, despite_warnings)
    if mail:
        start_mailing(publication, by)
    return publication


def _freeze(
    contest: Contest,
    by: User | None,
    kind: PublicationKind,
    note: str,
    revision: int | None,
    despite_warnings: bool,
) -> Publication:
    if obstacle := why_not_publish(contest):
        raise RefusedError(obstacle)
    if revision not in (None, contest.revision):
        raise RefusedError(_("The results have changed since you looked at them. Check them, then publish."))
    run, latest = contest.runs.get(revision=contest.revision), contest.publication
    if latest and (latest.run_id, latest.kind, latest.note) == (run.pk, kind, note):
        return latest
    if kind not in kinds_to_publish(contest):
        raise RefusedError(_("Preliminary results come first, and final results after them."))
    if (
        kind == PublicationKind.FINAL
        and not despite_warnings
        and (warnings := warnings_before_final(contest))
    ):
        raise RefusedError(
            " ".join([*warnings.values(), _("Settle these, or confirm that you publish anyway.")])
        )
    contest.publication = Publication.objects.create(
        contest=contest,
        number=latest.number + 1 if latest else 1,
        kind=kind,
        run=run,
        note=note,
        yellow_cards=_cards(contest, run),
        published_by=by,
    )
    Contest.objects.filter(pk=contest.pk).update(
        publication=contest.publication, closed_at=None, **NOT_STOPPED
    )
    if contest.rulebook.entrants.yellow_cards:
        for later in later_contests_with_cards(contest):
            note_change(lock_contest(later.pk))
    wake("prepare_digests")
    wake("build_downloads")
    return contest.publication


def _cards(contest: Contest, run: Run) -> list[object]:
    rulings = [ruling for ruling in run.engine_rulings() if ruling.kind == RulingKind.YELLOW_CARD]
    logs = {entry.id: entry.log for entry in inputs_of(run).entries} if rulings else {}
    return [to_json(card) for card in cards_given(contest, rulings, logs)]


@transaction.atomic
def close_contest(contest: Contest, by: User | None) -> None:
    """No results are awaited from it any more. If logs come after all, publishing them undoes this."""
    contest = lock_contest(contest.pk)
    if not may_close(contest):
        raise RefusedError(_("Only a contest that has no logs after its deadline can be closed."))
    Contest.objects.filter(pk=contest.pk).update(closed_at=contest.closed_at or timezone.now(), **NOT_STOPPED)
    if by is None:
        mail_year_awards_after(contest, by)


def may_close(contest: Contest) -> bool:
    return contest.logs_due < timezone.now() and not is_busy(contest) and is_empty(contest)


def is_empty(contest: Contest) -> bool:
    """Whether nobody has entered. A borrowed log is no entry."""
    entered = Q(current__borrowed=False) | Q(versions__status=Status.HELD)
    return contest.publication_id is None and not contest.entries.filter(entered).exists()


def is_busy(contest: Contest) -> bool:
    return contest.is_stale or contest.imports.filter(finished_at=None).exists()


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
