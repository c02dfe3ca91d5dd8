"""Creating a contest, and changing its dates and rules."""

import json
from collections.abc import Sequence
from itertools import chain, count
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import Contest, Series, User
from contests.organising.contests.dates import deadlines_after_move, deadlines_for, period_under, redated
from contests.organising.rulebooks.actions import rules_in
from contests.runs.inputs import current_inputs
from contests.runs.working import note_change
from scoring.dating import qsos_within
from scoring.roster import enrol, station_of
from scoring.rulebook import Period, Rulebook, settings_of


def copy_of(rulebook_text: str) -> dict[str, str]:
    """The fields that hold a contest's or a series' own copy of these rules."""
    settings = json.dumps(settings_of(rules_in(rulebook_text)))
    return {"rulebook_text": rulebook_text, "rulebook_settings": settings}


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
    autopilot: bool = False,
) -> Contest:
    contest = Contest(
        slug=slug,
        title=title,
        rulebook_name=rulebook_name,
        starts_at=period.start,
        ends_at=period.end,
        simulated=simulated,
        autopilot=autopilot,
        **copy_of(rulebook_text),
    )
    for name, due in deadlines_for(contest.rulebook, period).items():
        setattr(contest, name, due)
    try:
        contest.save()
    except IntegrityError:
        raise RefusedError(_("There is already a contest at the address “%s”.") % slug) from None
    contest.organisers.add(organiser)
    return contest


@transaction.atomic
def change_contest(contest: Contest, **changes: Any) -> None:
    """Publications keep the rules and dates that they had, and a log stays as late or timely as it was."""
    contest = lock_contest(contest.pk)
    before, checking = (contest.period, contest.rulebook_settings), contest.rulebook.checking
    if contest.closed_at and changes.get("logs_due", contest.logs_due) > timezone.now():
        changes["closed_at"] = None  # It takes logs again.
    for name, value in changes.items():
        setattr(contest, name, value)
    contest.save(update_fields=changes)
    if before != (contest.period, contest.rulebook_settings):
        note_change(contest)
    if checking != contest.rulebook.checking:
        _rename_entries(contest)


@transaction.atomic
def change_rules(contest: Contest, rulebook_text: str) -> None:
    """Changed hours and deadlines reach a contest that has no logs yet."""
    contest = lock_contest(contest.pk)
    changes: dict[str, Any] = {**copy_of(rulebook_text)}
    if not contest.entries.exists() and not contest.closed_at:
        rulebook = Contest(**changes).rulebook
        period = period_under(contest, rulebook) or contest.period
        changes |= deadlines_after_move(contest, rulebook, period)
        title = redated(contest.title, contest.starts_at, period.start)[:150]
        changes |= {"starts_at": period.start, "ends_at": period.end, "title": title}
    change_contest(contest, **changes)


def bands_in_brief(bands: Sequence[str]) -> list[str]:
    """For a title: nothing, or one phrase."""
    return [f"{bands[0]} – {bands[-1]}" if len(bands) > 2 else ", ".join(bands)] if bands else []


def free_slug(model: type[Contest] | type[Series], wanted: str) -> str:
    base = wanted[:76]
    taken = set(model.objects.filter(slug__startswith=base).values_list("slug", flat=True))
    return next(slug for slug in chain([base], (f"{base}-{n}" for n in count(2))) if slug not in taken)


def _rename_entries(contest: Contest) -> None:
    """The rules say which calls and places are one station, and a correction must still find its entry."""
    rulebook = contest.rulebook
    entries = list(contest.entries.values_list("pk", "station", "band", "location", "current__header"))
    taken = {(station, band, location) for _pk, station, band, location, _header in entries}
    for pk, _station, band, _location, header in entries:
        if header:
            station = station_of(rulebook, header["call"])
            location = header["locator"] if rulebook.checking.rover_km else ""
            if (station, band, location) not in taken:
                taken.add((station, band, location))
                contest.entries.filter(pk=pk).update(station=station, location=location)


def stranded_by(contest: Contest, rulebook: Rulebook, period: Period) -> list[str]:
    """A sentence for each entry that would lose its band, a section or all its QSOs under these rules."""
    if (rulebook, period) == (contest.rulebook, contest.period):
        return []
    inputs = current_inputs(contest.pk)
    before = enrol(contest.rulebook, inputs.entries, inputs.rulings, contest.period)
    after = enrol(rulebook, inputs.entries, inputs.rulings, period)
    remaining = {participant.entry: participant for participant in after.participants}
    set_aside = {log.entry: log.message for log in after.set_aside}
    found = []
    for was in before.participants:
        now = remaining.get(was.entry)
        if now is None:
            why = set_aside[was.entry]
        elif not qsos_within(now.log, period) and qsos_within(was.log, contest.period):
            why = _("None of its QSOs would be inside the contest.")
        elif lost := [code for code in was.sections if code not in now.sections]:
            moves = _("It would leave section %(old)s, and be in %(new)s.")
            why = moves % {"old": ", ".join(lost), "new": ", ".join(now.sections) or _("no section")}
        else:
            continue
        found.append(f"{was.log.call}, {was.log.band}: {why}")
    return found
