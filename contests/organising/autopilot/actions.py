"""Turning the autopilot on and off, and taking its next step."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.permissions import organisers_of
from contests.desk.unsettled import awards_at_stake, unsettled
from contests.models import Contest, Series
from contests.organising.autopilot.habits import without_habits
from contests.organising.autopilot.plan import Step, due_step, on_autopilot
from contests.organising.publishing.actions import (
    NOT_STOPPED,
    close_contest,
    is_busy,
    is_empty,
    publish,
    why_not_publish,
)


@transaction.atomic
def set_autopilot(contests: QuerySet[Contest], on: bool) -> None:
    """Once this returns with it off, nothing more is published."""
    for pk in contests.exclude(autopilot=on).order_by("pk").values_list("pk", flat=True):
        lock_contest(pk)
        Contest.objects.filter(pk=pk).update(autopilot=on, autopilot_looked_at=None, **NOT_STOPPED)


@transaction.atomic
def set_series_autopilot(series: Series, on: bool) -> None:
    """For all its rounds, and those that are added later."""
    set_autopilot(series.contests.all(), on)
    Series.objects.filter(pk=series.pk).update(autopilot=on)


def take_step(contest_id: int) -> None:
    """A step and its mail are one transaction under the contest's lock: it happens once, or not at all."""
    # Outside that transaction, so that a step which fails is not tried again at every sweep.
    Contest.objects.filter(pk=contest_id).update(autopilot_looked_at=timezone.now())
    ours = on_autopilot().filter(pk=contest_id)
    if not ours.exists():
        return
    with transaction.atomic():
        contest = lock_contest(contest_id)
        step = due_step(contest) if ours.exists() else None
        if step is None:
            Contest.objects.filter(pk=contest_id).update(**NOT_STOPPED)
        elif contest.run_failed_at and contest.is_stale:
            _stop(contest, step, {"failed": _("The results cannot be worked out. See Failures.")})
        elif is_busy(contest):
            return
        elif is_empty(contest):
            close_contest(contest, None)
        elif reasons := awards_at_stake(contest, without_habits(contest, unsettled(contest))):
            _stop(contest, step, reasons)
        elif obstacle := why_not_publish(contest):
            _stop(contest, step, {"obstacle": obstacle})
        else:
            publish(contest, None, step.kind, mail=True)


def _stop(contest: Contest, step: Step, reasons: dict[str, str]) -> None:
    """The organisers get one mail, and another only for a new kind of reason."""
    if reasons.keys() - contest.autopilot_stop.keys():
        template = "organising/autopilot/stopped.txt"
        for organiser in organisers_of(contest):
            queue_mail(organiser.email, template, contest, step=step, reasons=reasons.values())
    contest.autopilot_stop = reasons
    contest.autopilot_stopped_at = contest.autopilot_stopped_at or timezone.now()
    contest.save(update_fields=list(NOT_STOPPED))
