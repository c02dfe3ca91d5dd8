"""Creating a contest, and changing its dates."""

import json
from datetime import datetime
from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from contests.actions import RefusedError
from contests.locks import lock_contest
from contests.models import Contest, User
from contests.runs.working import note_change
from scoring.rulebook import Period, Rulebook, parse_rulebook, settings_of

DEADLINES = ("logs_due", "manager_uploads_due", "preliminary_due", "validation_due", "final_due")


def deadlines_for(rulebook: Rulebook, period: Period) -> dict[str, datetime | None]:
    rules = {name: getattr(rulebook.deadlines, name.removesuffix("_due")) for name in DEADLINES}
    return {name: rule.after(period) if rule else None for name, rule in rules.items()}


@transaction.atomic
def create_contest(
    organiser: User,
    *,
    slug: str,
    title: str,
    rulebook_text: str,
    period: Period,
    rulebook_name: str = "",
    simulated: bool = False,
) -> Contest:
    rulebook = parse_rulebook(rulebook_text)
    try:
        contest = Contest.objects.create(
            slug=slug,
            title=title,
            rulebook_name=rulebook_name,
            rulebook_text=rulebook_text,
            rulebook_settings=json.dumps(settings_of(rulebook)),
            starts_at=period.start,
            ends_at=period.end,
            simulated=simulated,
            **deadlines_for(rulebook, period),
        )
    except IntegrityError:
        raise RefusedError(_("There is already a contest at the address “%s”.") % slug) from None
    contest.organisers.add(organiser)
    return contest


@transaction.atomic
def change_contest(contest: Contest, **changes: Any) -> None:
    """Publications keep the rules and dates that they had, and a log stays as late or timely as it was."""
    contest = lock_contest(contest.pk)
    before = (contest.period, contest.rulebook_settings)
    for name, value in changes.items():
        setattr(contest, name, value)
    contest.save(update_fields=changes)
    if before != (contest.period, contest.rulebook_settings):
        note_change(contest)
