"""Simulated contests, one in each phase. They come in the way that real ones do."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from contests.actions.importing import continue_import, start_import
from contests.actions.organising import create_contest
from contests.actions.publishing import publish
from contests.actions.uploading import store_upload
from contests.models import Channel, Contest, Phase, Publication, PublicationKind, User, Version
from contests.runs.working import bring_up_to_date
from scoring.log import Log
from scoring.rulebook import builtin_text, load_rulebook
from scoring.simulation import plan_for, simulate_contest
from scoring.simulation.files import edi_file


@dataclass(frozen=True)
class Example:
    phase: Phase
    rulebook: str
    days_ago: int
    entrants: int


EXAMPLES = (
    Example(Phase.FINAL, "iaru-r1-145", 105, 80),
    Example(Phase.PRELIMINARY, "iaru-r1-subregional", 28, 40),
    Example(Phase.CHECKING, "iaru-r1-145", 14, 40),
    Example(Phase.OPEN, "iaru-r1-145", 2, 25),
    Example(Phase.UPCOMING, "iaru-r1-subregional", -14, 0),
)
_MAX_BANDS = 3


def load(organiser: User) -> None:
    """Adds what is lacking, so that a demo which is started again weeks later still has an open contest."""
    present = {(contest.phase, contest.rulebook_name) for contest in Contest.objects.filter(simulated=True)}
    for seed, example in enumerate(EXAMPLES, 1):
        if (example.phase, example.rulebook) not in present:
            _add(example, organiser, seed)


@transaction.atomic
def _add(example: Example, organiser: User, seed: int) -> None:
    rulebook = load_rulebook(example.rulebook)
    day = timezone.now().date() - timedelta(days=example.days_ago)
    period, slug = rulebook.period.on(day), f"simulated-{example.rulebook}-{day}"
    if Contest.objects.filter(slug=slug).exists():
        return
    contest = create_contest(
        organiser,
        slug=slug,
        title=f"Simulated {rulebook.title}",
        rulebook_name=example.rulebook,
        rulebook_text=builtin_text(example.rulebook),
        period=period,
        simulated=True,
    )
    if not example.entrants:
        return
    plan = plan_for(rulebook, period)
    logs = list(
        simulate_contest(
            replace(plan, bands=plan.bands[:_MAX_BANDS]), entrants=example.entrants, seed=seed
        ).logs
    )
    if example.phase == Phase.OPEN:
        sample = sorted(logs, key=lambda log: len(log.records))[len(logs) * 3 // 4]
        logs.remove(sample)
        store_upload([(sample.file, edi_file(sample, rulebook.title))], contest, channel=Channel.SAMPLE)
    continue_import(start_import(contest, organiser, "simulated.zip", zip_of(logs, rulebook.title)).pk)
    Version.objects.filter(entry__contest=contest).update(received_at=period.end + timedelta(hours=3))
    if example.phase in (Phase.PRELIMINARY, Phase.FINAL):
        bring_up_to_date(contest.pk)
        _publish(contest, organiser, PublicationKind.PRELIMINARY, days_after=21)
    if example.phase == Phase.FINAL:
        _publish(contest, organiser, PublicationKind.FINAL, days_after=70)


def _publish(contest: Contest, organiser: User, kind: PublicationKind, days_after: int) -> None:
    when = min(contest.ends_at + timedelta(days=days_after), timezone.now())
    Publication.objects.filter(pk=publish(contest, organiser, kind).pk).update(published_at=when)


def zip_of(logs: Iterable[Log], contest_name: str) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for log in logs:
            archive.writestr(log.file, edi_file(log, contest_name))
    return stream.getvalue()
