"""What the engine is given, read from one moment of the database."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from django.db import connection, transaction

from contests.common.lookups import fetch
from contests.models import Contest, Run
from contests.models import Ruling as StoredRuling
from contests.models.contest import Rules
from contests.models.ruling import Terms
from contests.runs.cards import cards_given, disqualifications, parties_in
from contests.runs.carrying import DRAFT, carried_over
from scoring.entries import Declarations, Entry
from scoring.log import Log
from scoring.results import Results
from scoring.roster import Roster, enrol
from scoring.rulings import Ruling
from scoring.storage import from_json

_VERSIONS = """
    SELECT v.id, v.entry_id, v.header, v.records, v.sections, v.declared, v.check_log, v.borrowed
    FROM contests_version v WHERE v.id = ANY(%s)
"""


@dataclass(frozen=True, slots=True)
class Inputs:
    rules: Rules
    revision: int
    entries: list[Entry]
    versions: dict[int, int]  # By entry id.
    rulings: tuple[Ruling, ...] = ()  # Only those in force.
    mended: tuple[int, ...] = ()  # Corrections left out, since a newer log does not need them.

    def roster(self) -> Roster:
        """Who takes part, and as what. Nothing is checked, so a web process may ask."""
        return enrol(self.rules.rulebook, self.entries, self.rulings, self.rules.period)

    def adjudicate(self) -> Results:
        """For workers only: it loads numba."""
        from scoring.adjudication import adjudicate

        return adjudicate(self.rules.rulebook, self.entries, self.rulings, period=self.rules.period)


@contextmanager
def one_moment() -> Iterator[None]:
    """What is read inside comes from one state of the database."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def current_inputs(contest_id: int, *drafts: Terms, instead: list[int] | None = None) -> Inputs:
    """`drafts` are rulings to try out, and `instead` the versions to read in place of those in use."""
    with one_moment():
        contest = Contest.objects.get(pk=contest_id)
        if instead is None:
            instead = list(contest.entries.filter(current__isnull=False).values_list("current", flat=True))
        entries, versions = _read(instead, parties_in(contest))
        logs = {entry.id: entry.log for entry in entries}
        tried = [StoredRuling(**draft.terms(), pk=DRAFT + at) for at, draft in enumerate(drafts)]
        rulings, mended = carried_over([*contest.rulings.all(), *tried], logs, versions)
        rulings += disqualifications(contest, cards_given(contest, rulings, logs), logs)
        return Inputs(contest, contest.revision, entries, versions, tuple(rulings), tuple(mended))


def inputs_of(run: Run) -> Inputs:
    """Exactly what this run was computed from."""
    return Inputs(run, run.revision, *_read(run.versions, dict(run.parties)), run.engine_rulings())


def _read(versions: list[int], parties: dict[int, int]) -> tuple[list[Entry], dict[int, int]]:
    # Django's own cursor speaks text, which would spell megabytes of records in hexadecimal.
    rows = sorted(fetch(_VERSIONS, [versions]), key=lambda row: row[1])
    entries = [
        Entry(
            Log.restore(json.loads(header), records),
            entry,
            _sections(sections),
            check,
            borrowed,
            _declared(declared),
            parties.get(entry, 0),
        )
        for _, entry, header, records, sections, declared, check, borrowed in rows
    ]
    return entries, {row[1]: row[0] for row in rows}


@lru_cache(maxsize=256)
def _sections(text: str) -> tuple[str, ...] | None:
    codes = json.loads(text)
    return None if codes is None else tuple(codes)


@lru_cache(maxsize=256)
def _declared(text: str) -> Declarations:
    return from_json(Declarations, json.loads(text))
