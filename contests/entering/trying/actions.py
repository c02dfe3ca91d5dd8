"""Reads and scores files as the upload does. It stores nothing, and reads no other log."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

from contests.common.formatting import with_qsos
from contests.entering.submission import Submission
from contests.entering.uploads.actions import admitted, contests_for, few_enough, unpacked
from contests.entering.uploads.cards import Card
from contests.entering.uploads.logbooks import for_contest
from contests.entering.worthless import with_worthless
from contests.models import Contest, Phase
from contests.results.reports.qsos import claimed_rows
from scoring.dating import dated_minutes, near, period_for
from scoring.evidence import qsos_of
from scoring.readers import Reading, read_files
from scoring.readers.excerpts import last_day
from scoring.rulebook import Rulebook, settings_of


@dataclass
class Tried:
    """One log. Without rules it has no card, and so only the reader's findings."""

    reading: Reading
    card: Card | None = None

    @property
    def by_own_dates(self) -> bool:
        """Whether it was scored by the rules alone, and not as a log of one of the site's contests."""
        return self.card is not None and self.card.contest.pk is None

    @cached_property
    def usable(self) -> bool:
        return not self.card.submission.errors(self.card.contest) if self.card else self.reading.usable

    @cached_property
    def findings(self) -> list[dict[str, Any]]:
        card = self.card
        if card and self.usable:
            return with_worthless(card.findings, card.submission.claimed(card.contest), card.contest.rulebook)
        return with_qsos(card.findings if card else self.reading.findings, self.reading.log)

    @property
    def rows(self) -> str:
        if not (self.card and self.usable):
            return ""
        judged = self.card.submission.claimed(self.card.contest)
        return claimed_rows(qsos_of(judged), f"log-{self.card.index}-line-")


@dataclass
class Outcome:
    logs: list[Tried]
    contest: Contest | None
    rulebook: Rulebook | None

    @property
    def can_be_sent(self) -> bool:
        """The upload asks for a missing call, locator or band, so such a log can be sent too."""
        begun = self.contest is not None and self.contest.phase != Phase.UPCOMING
        return begun and any(
            (log.usable or log.reading.missing) and not log.by_own_dates for log in self.logs
        )


def try_files(
    files: Iterable[tuple[str, bytes]],
    rules: Contest | Rulebook | None,
    answers: dict[str, str],
    address: str,
) -> Outcome:
    """Without `rules`, the logs' dates may show the contest. `answers` fill in what a log lacks."""
    contest = rules if isinstance(rules, Contest) else None
    readings = _read(files, contest, address)
    if rules is None:
        fitting = contests_for(reading.log for reading in readings if reading.usable or reading.missing)
        rules = contest = min(fitting, key=lambda one: one.phase != Phase.OPEN, default=None)
    if rules is None:
        return Outcome([Tried(reading.completed(**answers)) for reading in readings], None, None)
    rulebook = rules.rulebook if isinstance(rules, Contest) else rules
    logs: list[Tried] = []
    for setting, of_file in _settings(readings, contest, rulebook):
        for reading in for_contest(of_file, setting):
            completed = reading.completed(**answers)
            logs.append(
                Tried(completed, Card(len(logs), setting, Submission(completed)) if setting else None)
            )
    return Outcome(logs, contest, rulebook)


def _read(files: Iterable[tuple[str, bytes]], contest: Contest | None, address: str) -> list[Reading]:
    """The upload cuts a logbook down to a contest. If that leaves nothing, its newest QSOs are tried."""
    files = list(files)
    readings = few_enough(read_files(admitted(files, contest, address)))
    if not all(any(one.code == "wrong_contest" for one in reading.findings) for reading in readings):
        return readings
    days = [day for _name, data in unpacked(files) if (day := last_day(data))]
    if not days:
        return readings
    newest = Contest(starts_at=max(days), ends_at=max(days) + timedelta(days=1))
    return few_enough(read_files(admitted(files, newest, address)))


def _settings(
    readings: list[Reading], contest: Contest | None, rulebook: Rulebook
) -> Iterator[tuple[Contest | None, list[Reading]]]:
    """Each file's logs, with the contest to score them in.

    A file from other dates, such as last year's, gets an unsaved contest with these rules on its own dates.
    """
    settings = contest.rulebook_settings if contest else json.dumps(settings_of(rulebook))
    for _files, group in groupby(readings, key=lambda reading: reading.files):
        of_file = list(group)
        logs = [reading.log for reading in of_file]
        minutes = dated_minutes(logs)
        if not len(minutes) or (contest and near(contest.period, minutes).any()):
            yield contest, of_file
        else:
            period = period_for(rulebook, logs)
            yield Contest(rulebook_settings=settings, starts_at=period.start, ends_at=period.end), of_file
