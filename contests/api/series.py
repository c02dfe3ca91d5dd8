"""Series, and their year tables from each round's newest publication."""

from collections import defaultdict
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import generics, serializers

from contests.api.base import BandFilter, Listing, Plain, PublicView, UpperFilter, url_of
from contests.api.notes import NotesSerializer
from contests.api.paging import NewestFirst
from contests.api.results import TABLE_KINDS
from contests.common.memory import local_cache
from contests.models import Contest, Phase, Series
from contests.results.notes import notes_of_series
from contests.results.series.standings import Standings, standings_of
from scoring.calls import base_call

_CACHE_SECONDS = 3600


class RoundSerializer(Plain):
    slug = serializers.CharField(help_text="The contest's.")
    title = serializers.CharField()
    start = serializers.DateTimeField(source="starts_at")
    phase = serializers.ChoiceField(Phase.choices)


class SeriesSerializer(Plain):
    slug = serializers.CharField()
    title = serializers.CharField()
    simulated = serializers.BooleanField()
    final = serializers.BooleanField(
        help_text="Whether every round has final results, or closed without logs."
    )
    rounds = RoundSerializer(many=True, help_text="Oldest first.")
    notes = NotesSerializer()
    page_url = serializers.URLField()
    results_url = serializers.URLField()


class EarnedSerializer(Plain):
    table = serializers.CharField(help_text="Where it was placed. For a club, the member's call and that.")
    place = serializers.IntegerField()
    out_of = serializers.IntegerField(help_text="The entries that scored there.")
    score = serializers.IntegerField()
    points = serializers.FloatField(help_text="What it brings to the year.")


class YearAwardSerializer(Plain):
    title = serializers.CharField()
    place = serializers.IntegerField(allow_null=True, help_text="Among those who meet its conditions.")


class RoundScoreSerializer(Plain):
    contest = serializers.CharField(help_text="Its slug.")
    score = serializers.IntegerField()
    dropped = serializers.BooleanField(help_text="Whether it is left out of the sum.")
    results = EarnedSerializer(many=True, help_text="Those that add up to it.")


class YearResultSerializer(Plain):
    table = serializers.CharField()
    table_kind = serializers.ChoiceField(TABLE_KINDS)
    band = serializers.CharField()
    section = serializers.CharField()
    rank = serializers.IntegerField(allow_null=True, help_text="Null until it has entered enough rounds.")
    call = serializers.CharField()
    score = serializers.IntegerField()
    rounds = RoundScoreSerializer(many=True, help_text="Those in which it is in this table.")
    awards = YearAwardSerializer(many=True, help_text="As things stand, until the series is final.")


class YearQuery(Plain):
    band = BandFilter()
    section = UpperFilter("A section's code.")
    call = UpperFilter("With or without prefix and suffix.")


class _Series(PublicView):
    tag = "series"
    serializer_class = SeriesSerializer
    queryset = Series.objects.prefetch_related(
        Prefetch("contests", Contest.objects.select_related("publication").order_by("starts_at", "id"))
    )

    def shown(self, series: Series) -> dict[str, Any]:
        standings = Standings(series, list(series.contests.all()))
        return vars(series) | {
            "final": standings.is_final,
            "rounds": standings.rounds,
            "notes": notes_of_series(series, has_results=standings.has_results),
            "page_url": url_of("series", series.slug),
            "results_url": url_of("api:series-results", series.slug),
        }


class SeriesList(_Series, Listing):
    """All series, the most recently created first."""

    pagination_class = NewestFirst

    def items(self) -> QuerySet[Series]:
        return self.get_queryset()


class SeriesDetail(_Series, generics.RetrieveAPIView[Any]):
    """One series."""

    def get_object(self) -> dict[str, Any]:
        return self.shown(get_object_or_404(self.get_queryset(), slug=self.kwargs["slug"]))


class YearResultList(PublicView, Listing):
    """Year table after year table, each in order of rank."""

    tag = "series"
    query_class = YearQuery
    serializer_class = YearResultSerializer

    def items(self) -> list[dict[str, Any]]:
        wanted = self.wanted()
        standings = standings_of(get_object_or_404(Series, slug=self.kwargs["slug"]))
        rows = local_cache.get_or_set(
            f"api:year:{standings.version}", lambda: _rows(standings), _CACHE_SECONDS
        )
        call = wanted.get("call")
        return [
            row
            for row in rows or ()
            if wanted.get("band") in (None, row["band"])
            and wanted.get("section") in (None, row["section"].upper())
            and (not call or call == row["call"].upper() or base_call(call) == row["station"])
        ]


def _rows(standings: Standings) -> list[dict[str, Any]]:
    awards = defaultdict(list)
    for won in standings.awards:
        awards[won.table, won.station].append(won)
    return [
        {
            **{"table": table.name, "table_kind": table.kind.value},
            **{"band": table.band, "section": table.section},
            **{"rank": row.rank, "call": row.call, "station": row.station, "score": row.score},
            "rounds": [
                {
                    "contest": contest.slug,
                    "score": cell.score,
                    "dropped": cell.dropped,
                    "results": cell.earned,
                }
                for contest, cell in zip(standings.rounds, row.cells, strict=True)
                if cell
            ],
            "awards": awards[table.name, row.station] + awards["", row.station],
        }
        for table in standings.tables
        for row in table.rows
    ]
