"""A distance is a record whatever the contest. A score is one only within its own contest, over the years."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet

from contests.common.memory import Memory
from contests.models import LogResult, Publication, PublicationKind, Series
from contests.models.digest import LogTrace
from contests.results.digests import newest_publications
from contests.results.editions import timeless
from contests.results.overview.figures import LongQso, longest_confirmed, once_each
from scoring.bands import BAND_INDEX
from scoring.storage import from_json

_LONGEST = 10
# By the runs that they were read from, so a new publication makes new keys.
FOUND: Memory[list[Any]] = Memory(50_000, lambda rows: len(rows) + 10)


class Distance(NamedTuple):
    qso: LongQso
    publication: Publication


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

    def _logs(self, **wanted: str) -> QuerySet[LogTrace]:
        filters = {name: value for name, value in wanted.items() if value}
        return LogTrace.objects.filter(digest__in=list(self.publications), **filters)

    def _kept(self, key: tuple[str, ...], rows: Callable[[], Iterable[Any]]) -> list[Any]:
        return FOUND.get((hash(tuple(self.publications)), key), lambda: list(rows()))

    def choices(self) -> list[tuple[str, str, str, int]]:
        """Each band, section and country that has ranked logs, and how many."""
        ranked = self._logs().exclude(rank=None).values_list("band", "section", "country")
        return self._kept(("choices",), ranked.annotate(Count("pk")).all)

    def longest_by_band(self, section: str, country: str) -> list[Distance]:
        logs = self._logs(section=section, country=country).filter(longest_km__gt=0)
        best = logs.order_by("band", "-longest_km", "pk").distinct("band").values_list("longest", "digest")
        rows = self._kept(("by band", section, country), best.all)
        distances = [Distance(from_json(LongQso, qso), self.publications[run]) for qso, run in rows]
        return sorted(distances, key=lambda one: BAND_INDEX[one.qso.band])

    def longest(self, band: str, section: str, country: str) -> list[Distance]:
        """They are all in the logs whose own longest is among the longest, so only those logs are read."""

        def read() -> list[tuple[LongQso, int]]:
            logs = self._logs(band=band, section=section, country=country).filter(longest_km__gt=0)
            best = logs.order_by("-longest_km", "pk").values_list("digest", "entry")[: 2 * _LONGEST]
            either = Q(*(Q(run=run, entry=entry) for run, entry in best), Q(pk=None), _connector=Q.OR)
            results = (
                LogResult.objects.filter(either).select_related("run", "version", "outcomes").order_by("pk")
            )
            runs = {qso: result.run_id for result in results for qso in longest_confirmed(result.judged())}
            return [(qso, runs[qso]) for qso in once_each(runs)[:_LONGEST]]

        found = self._kept(("longest", band, section, country), read)
        return [Distance(qso, self.publications[run]) for qso, run in found]

    def scores(self, band: str, section: str, country: str) -> list[tuple[str, list[Score]]]:
        """For each contest, the best in each section. An equal score does not take a record over."""
        logs = self._logs(band=band, section=section, country=country).exclude(rank=None).filter(score__gt=0)
        best = logs.order_by("digest", "section", "-score", "pk").distinct("digest", "section")
        columns = best.values_list("digest", "section", "call", "score", "qsos", "entry")
        winners = defaultdict(list)
        for run, code, call, score, qsos, entry in self._kept(
            ("scores", band, section, country), columns.all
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
