"""Simulated contests of each family and in each phase, and two series. They come in as real ones do."""

import io
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from contests.demo import desk, sunday
from contests.entering.imports.actions import continue_import, start_import
from contests.entering.uploads.actions import store_upload
from contests.models import Channel, Contest, Phase, Publication, PublicationKind, User, Version
from contests.models.series import Series
from contests.organising.contests.actions import create_contest
from contests.organising.publishing.actions import publish
from contests.organising.rulebooks.actions import adapted
from contests.organising.series.actions import create_series
from contests.runs.working import bring_up_to_date
from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import Period, builtin_text, load_rulebook
from scoring.simulation import plan_for, simulate_contest
from scoring.simulation.files import edi_file
from scoring.storage import to_json


@dataclass(frozen=True)
class Example:
    phase: Phase
    rulebook: str
    days_ago: int
    entrants: int
    bands: tuple[str, ...] = ()  # Those that have logs, busiest first. Empty: the first three.
    multipliers: str = ""  # With these, the contest also has just those bands.
    rulings: bool = False  # Whether managers have been at work since its first results, or before any.
    years_back: int = 0  # An earlier edition of the first example, with some of the same stations.


@dataclass(frozen=True)
class ExampleSeries:
    rulebook: str
    entrants: int
    band: str
    days_ago: tuple[int, ...] = ()  # Empty: the rulebook's own rounds, in the last year that is over.


EXAMPLES = (
    Example(Phase.FINAL, "iaru-r1-145", 105, 60, rulings=True),
    Example(Phase.PRELIMINARY, "iaru-r1-subregional", 28, 20),
    Example(Phase.CHECKING, "iaru-r1-145", 16, 30, rulings=True),
    Example(Phase.OPEN, "iaru-r1-145", 2, 25),
    Example(Phase.UPCOMING, "iaru-r1-subregional", -14, 0),
    Example(Phase.FINAL, "iaru-r1-uhf", 112, 16, ("435 MHz", "1.3 GHz", "24 GHz", "47 GHz")),
    Example(Phase.FINAL, "rsgb-general", 84, 14, ("145 MHz", "435 MHz"), "M3"),
    Example(Phase.FINAL, "yo-championship", 119, 15),
    Example(Phase.FINAL, "iaru-r1-atv", 126, 8, ("435 MHz", "1.3 GHz")),
    Example(Phase.FINAL, "iaru-r1-145", 105 + 364, 60, years_back=1),
    Example(Phase.FINAL, "iaru-r1-145", 105 + 2 * 364, 60, years_back=2),
)
SERIES = (
    ExampleSeries("zrs-marathon", 8, "145 MHz"),
    ExampleSeries("rsgb-ukac", 10, "145 MHz", (94, 66, 38, -18, -46)),
)
_DAYS_TO_PUBLISH = {PublicationKind.PRELIMINARY: 21, PublicationKind.FINAL: 60}
_DECLARED = (  # Where the rules ask.
    Declarations(novice=True, licence_class="foundation", youth=True),
    Declarations(novice=True, licence_class="intermediate", single_antenna=True),
)


def load(organiser: User) -> None:
    """Adds what is lacking, so that a demo which is started again weeks later still has an open contest."""
    single = Contest.objects.filter(simulated=True, series=None).select_related("publication")
    present = Counter((contest.phase, contest.rulebook_name) for contest in single)
    for seed, example in enumerate(EXAMPLES, 1):
        if present[example.phase, example.rulebook] <= example.years_back:
            _add(example, organiser, 1 if example.years_back else seed)
    for seed, series in enumerate(SERIES, 1):
        if not Series.objects.filter(simulated=True, rulebook_name=series.rulebook).exists():
            _add_series(series, organiser, seed)


def _days_ago(name: str, days: int) -> Period:
    schedule = load_rulebook(name).period
    return schedule.on(timezone.now().date() - timedelta(days=days))


@transaction.atomic
def _add(example: Example, organiser: User, seed: int) -> None:
    rulebook, period = load_rulebook(example.rulebook), _days_ago(example.rulebook, example.days_ago)
    slug = f"simulated-{example.rulebook}-{period.start.date()}"
    if Contest.objects.filter(slug=slug).exists():
        return
    changes = {"bands": dict.fromkeys(example.bands, 1), "scoring.multipliers": example.multipliers}
    contest = create_contest(
        organiser,
        slug=slug,
        title=f"Simulated {rulebook.title}",
        rulebook_name=example.rulebook,
        rulebook_text=adapted(rulebook, changes) if example.multipliers else builtin_text(example.rulebook),
        period=period,
        simulated=True,
    )
    if not example.entrants:
        return
    plan = plan_for(contest.rulebook, period)
    plan = replace(plan, bands=example.bands or plan.bands[:3], turnout=1 - 0.2 * example.years_back)
    logs = list(
        simulate_contest(plan, entrants=example.entrants, seed=seed, round_number=example.years_back).logs
    )
    if example.phase == Phase.OPEN:
        sample = sorted(logs, key=lambda log: len(log.records))[len(logs) * 3 // 4]
        logs.remove(sample)
        store_upload([(sample.file, edi_file(sample, rulebook.title))], contest, channel=Channel.SAMPLE)
    _enter(contest, organiser, logs, _declarations(logs))
    if example.phase == Phase.OPEN or example.rulings:
        sunday.add_claims_and_stories(contest)
    if example.phase in (Phase.PRELIMINARY, Phase.FINAL):
        _publish(contest, organiser, PublicationKind.PRELIMINARY)
    if example.rulings:
        desk.add_rulings(contest)
    if example.phase == Phase.PRELIMINARY:
        desk.add_complaint(contest)
    if example.phase == Phase.FINAL:
        _publish(contest, organiser, PublicationKind.FINAL)


@transaction.atomic
def _add_series(example: ExampleSeries, organiser: User, seed: int) -> None:
    rulebook, now = load_rulebook(example.rulebook), timezone.now()
    settled = now - timedelta(days=_DAYS_TO_PUBLISH[PublicationKind.FINAL])
    periods = [_days_ago(example.rulebook, days) for days in example.days_ago]
    text, title = adapted(rulebook, {"bands": {example.band: 1}}), f"Simulated {rulebook.title}"
    if not periods:
        periods = rulebook.period.rounds(settled.year - 1)
        text, title = builtin_text(example.rulebook), f"{title} {settled.year - 1}"
    series = create_series(
        organiser,
        slug=f"simulated-{example.rulebook}",
        title=title,
        rulebook_name=example.rulebook,
        rulebook_text=text,
        sessions=[(period, ()) for period in periods],
        simulated=True,
    )
    declared: dict[str, Declarations] = {}
    for number, contest in enumerate(series.contests.filter(ends_at__lt=now).order_by("starts_at")):
        plan = plan_for(contest.rulebook, contest.period)
        plan = replace(plan, bands=(example.band,), median_qsos=25, turnout=0.9)
        logs = simulate_contest(plan, entrants=example.entrants, seed=seed, round_number=number).logs
        declared = declared or _declarations(logs)
        if logs:
            _enter(contest, organiser, logs, declared)
            _publish(contest, organiser, PublicationKind.PRELIMINARY)
            if contest.ends_at < settled:
                _publish(contest, organiser, PublicationKind.FINAL)


def _declarations(logs: Iterable[Log]) -> dict[str, Declarations]:
    """Answers to the upload form for two modest stations, by call."""
    alone = sorted((log for log in logs if len(log.operators) < 2), key=lambda log: log.power or 0)
    return dict(zip(dict.fromkeys(log.call for log in alone), _DECLARED, strict=False))


def _enter(contest: Contest, organiser: User, logs: Iterable[Log], declared: dict[str, Declarations]) -> None:
    rulebook = contest.rulebook
    continue_import(start_import(contest, organiser, "simulated.zip", zip_of(logs, rulebook.title)).pk)
    versions = Version.objects.filter(entry__contest=contest)
    versions.update(received_at=contest.ends_at + timedelta(hours=3))
    for pk, header in versions.values_list("pk", "header"):
        if answers := declared.get(header["call"]):
            asked = Declarations(**{name: getattr(answers, name) for name in rulebook.questions})
            versions.filter(pk=pk).update(declared=to_json(asked))


def _publish(contest: Contest, organiser: User, kind: PublicationKind) -> None:
    bring_up_to_date(contest.pk)
    when = min(contest.ends_at + timedelta(days=_DAYS_TO_PUBLISH[kind]), timezone.now())
    Publication.objects.filter(pk=publish(contest, organiser, kind).pk).update(published_at=when)


def zip_of(logs: Iterable[Log], contest_name: str) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for log in logs:
            archive.writestr(log.file, edi_file(log, contest_name))
    return stream.getvalue()
