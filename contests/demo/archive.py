"""An earlier edition of the demo's first contest, simulated, of which only a spreadsheet is left."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from contests.models import Contest, User
from contests.organising.archive.actions import Details, import_results
from contests.organising.archive.reading import read_results
from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.export import tables_as_csv
from scoring.rulebook import load_rulebook
from scoring.simulation import plan_for, simulate_contest

_SLUG = "simulated-imported-results"


def load(organiser: User) -> None:
    if Contest.objects.filter(slug=_SLUG).exists():
        return
    rulebook = load_rulebook("iaru-r1-145")
    period = rulebook.period.on(timezone.now().date() - timedelta(days=105 + 3 * 364))
    plan = replace(plan_for(rulebook, period), turnout=0.4)
    logs = simulate_contest(plan, entrants=60, seed=1, round_number=3).logs
    results = adjudicate(rulebook, [Entry(log) for log in logs], period=period)
    details = Details(
        slug=_SLUG,
        title=f"Simulated {rulebook.title}",
        start=period.start.date(),
        end=period.end.date(),
        source="A simulated spreadsheet",
    )
    found = read_results("simulated.csv", tables_as_csv(results.tables).encode())
    import_results(details, found.logs, organiser, simulated=True)
