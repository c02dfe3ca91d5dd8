"""A simulated cup, whose rounds have different rulebooks."""

from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from contests.demo.contests import zip_of
from contests.entering.imports.actions import continue_import, start_import
from contests.models import Contest, Publication, PublicationKind, Series, User, Version
from contests.organising.contests.actions import create_contest
from contests.organising.publishing.actions import close_contest, publish
from contests.organising.series.actions import add_rounds, create_series
from contests.runs.working import bring_up_to_date
from scoring.rulebook import builtin_text, load_rulebook
from scoring.simulation import plan_for, simulate_contest

_RULEBOOK = "example-darc-cup"
_BANDS = {  # Those that have logs. The microwave round has none, and is closed.
    "iaru-r1-subregional-2024": ("145 MHz", "435 MHz"),
    "iaru-r1-microwave-2024": (),
    "iaru-r1-145-2024": ("145 MHz",),
    "iaru-r1-uhf-2024": ("435 MHz", "1.3 GHz"),
}
_RULES = f"""extends = "{_RULEBOOK}"

[series]
rounds = {len(_BANDS)}

[[awards]]
title = "Cup winner"
tables = ["year"]

[[awards]]
title = "Leading club"
tables = ["year_club"]
"""
_ENTRANTS = 12


@transaction.atomic
def load(organiser: User) -> None:
    if Series.objects.filter(simulated=True, rulebook_name=_RULEBOOK).exists():
        return
    year = timezone.now().year - 1
    cup = create_series(
        organiser,
        slug="simulated-cup",
        title=f"Simulated cup {year}",
        rulebook_name=_RULEBOOK,
        rulebook_text=_RULES,
        simulated=True,
    )
    for number, (name, bands) in enumerate(_BANDS.items()):
        rulebook = load_rulebook(name)
        title = f"Simulated cup {year}, {rulebook.title}"
        contest = create_contest(
            organiser,
            slug=slugify(title)[:80],
            title=title,
            rulebook_name=name,
            rulebook_text=builtin_text(name),
            period=rulebook.calendar(year)[0].period,
            simulated=True,
        )
        add_rounds(cup, organiser, contests=[contest])
        if bands:
            _hold(contest, organiser, bands, number)
        else:
            close_contest(contest, organiser)


def _hold(contest: Contest, organiser: User, bands: tuple[str, ...], number: int) -> None:
    plan = replace(plan_for(contest.rulebook, contest.period), bands=bands, median_qsos=20, turnout=0.9)
    logs = simulate_contest(plan, entrants=_ENTRANTS, round_number=number).logs
    continue_import(start_import(contest, organiser, "simulated.zip", zip_of(logs, contest.title)).pk)
    Version.objects.filter(entry__contest=contest).update(received_at=contest.ends_at + timedelta(hours=3))
    bring_up_to_date(contest.pk)
    for weeks, kind in enumerate(PublicationKind, 1):
        published = Publication.objects.filter(pk=publish(contest, organiser, kind).pk)
        published.update(published_at=contest.ends_at + timedelta(weeks=3 * weeks))
