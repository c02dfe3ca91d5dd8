"""A distance is a record whatever the contest. A score is one only within its own contest, over the years."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Count, Max, Q, QuerySet

from contests.common.memory import Memory
from contests.models import LogResult, Publication, PublicationKind, Series
from contests.models.digest import LogTrace
from contests.results.digests import newest_publications
from contests.results.editions import timeless
from contests.results.overview.figures import LongQso, longest_confirmed, once_each
from scoring.bands import BAND_INDEX
from scoring.storage import from_json

_LONGEST = 10
# By the run or runs that they were read from.
FOUND: Memory[list[Any]] = Memory(100_000, lambda rows: len(rows) + 2)


class Distance(NamedTuple):
    qso: LongQso
    publication: Publication


class Farthest(NamedTuple):
    run: int
    band: str
    km: int


class Score(NamedTuple):
    section: str
    call: str
    score: int
    qsos: int | None
    entry: int
    publication: Publication


@dataclass(frozen=True, slots=True)
class Records:
    publications: dict[int, Publication]  # The final ones, by run, the oldest first.

    @classmethod
    def read(cls) -> "Records":
        final = newest_publications().filter(kind=PublicationKind.FINAL, run__digest__isnull=False)
        brief = final.select_related("contest").defer("contest__rulebook_text", "contest__rulebook_settings")
        return cls({one.run_id: one for one in brief.order_by("contest__starts_at", "pk")})

    def _logs(self, runs: Iterable[int], **wanted: str) -> QuerySet[LogTrace]:
        filters = {name: value for name, value in wanted.items() if value}
        return LogTrace.objects.filter(digest__in=list(runs), **filters)

    def _of_each_run(self, key: tuple[str, ...], read: Callable[[list[int]], Iterable[Any]]) -> list[Any]:
        """Rows that start with their run. After a new publication, only its own logs are read."""
        rows = {run: FOUND.find((run, key)) for run in self.publications}
        if new := {run: list[Any]() for run, found in rows.items() if found is None}:
            for row in read(list(new)):
                new[row[0]].append(row)
            for run, found in new.items():
                FOUND.put((run, key), found)
        return [row for found in (rows | new).values() for row in found or ()]

    def choices(self) -> list[tuple[str, str, str, int]]:
        """Each band, section and country that has ranked logs in a contest, and how many."""

        def read(runs: list[int]) -> Iterable[Any]:
            ranked = self._logs(runs).exclude(rank=None)
            return ranked.values_list("digest", "band", "section", "country").annotate(Count("pk"))

        return [row[1:] for row in self._of_each_run(("choices",), read)]

    def _farthest(self, section: str, country: str) -> list[Farthest]:
        """Each contest's on each band, the longest first."""

        def read(runs: list[int]) -> Iterable[Farthest]:
            logs = self._logs(runs, section=section, country=country).filter(longest_km__gt=0)
            return map(Farthest._make, logs.values_list("digest", "band").annotate(Max("longest_km")))

        return sorted(self._of_each_run(("farthest", section, country), read), key=lambda one: -one.km)

    def longest_by_band(self, section: str, country: str) -> list[Distance]:
        """Of equal ones, the first."""
        best = {one.band: one for one in self._farthest(section, country)[::-1]}.values()
        either = _any(Q(digest=one.run, band=one.band, longest_km=one.km) for one in best)
        logs = self._logs({one.run for one in best}, section=section, country=country).filter(either)
        rows = logs.order_by("band", "pk").distinct("band").values_list("longest", "digest")
        distances = [Distance(from_json(LongQso, qso), self.publications[run]) for qso, run in rows]
        return sorted(distances, key=lambda one: BAND_INDEX[one.qso.band])

    def longest(self, band: str, section: str, country: str) -> list[Distance]:
        """They are all in the logs whose own longest is among the longest, so only those logs are read.

        Those logs, in turn, are in the contests whose longest is.
        """
        farthest = [one.run for one in self._farthest(section, country) if band in ("", one.band)]
        likely = tuple(farthest[: 2 * _LONGEST])

        def read() -> list[tuple[LongQso, int]]:
            logs = self._logs(likely, band=band, section=section, country=country).filter(longest_km__gt=0)
            best = logs.order_by("-longest_km", "pk").values_list("digest", "entry")[: 2 * _LONGEST]
            either = _any(Q(run=run, entry=entry) for run, entry in best)
            results = (
                LogResult.objects.filter(either).select_related("run", "version", "outcomes").order_by("pk")
            )
            runs = {qso: result.run_id for result in results for qso in longest_confirmed(result.judged())}
            return [(qso, runs[qso]) for qso in once_each(runs)[:_LONGEST]]

        found = FOUND.get((likely, band, section, country), read)
        return [Distance(qso, self.publications[run]) for qso, run in found]

    def scores(self, band: str, section: str, country: str) -> list[tuple[str, list[Score]]]:
        """For each contest, the best in each section. An equal score does not take a record over."""

        def read(runs: list[int]) -> Iterable[Any]:
            logs = self._logs(runs, band=band, section=section, country=country)
            best = logs.filter(score__gt=0, rank__isnull=False).order_by("digest", "section", "-score", "pk")
            columns = ("digest", "section", "call", "score", "qsos", "entry")
            return best.distinct("digest", "section").values_list(*columns)

        winners = defaultdict(list)
        for run, code, call, score, qsos, entry in self._of_each_run(
            ("scores", band, section, country), read
        ):
            winners[run].append(Score(code, call, score, qsos, entry, self.publications[run]))
        rounds = set(Series.contests.through.objects.values_list("contest", flat=True))
        records: defaultdict[str, dict[str, Score]] = defaultdict(dict)
        for run, publication in self.publications.items():
            for one in winners[run]:
                held = records[
                    timeless(publication.contest.title, any_round=publication.contest_id in rounds)
                ]
                if one.section not in held or one.score > held[one.section].score:
                    held[one.section] = one
        tables = [(name, sorted(held.values(), key=lambda one: -one.score)) for name, held in records.items()]
        return sorted(tables, key=lambda table: -table[1][0].score)


def _any(conditions: Iterable[Q]) -> Q:
    return Q(*conditions, Q(pk=None), _connector=Q.OR)
