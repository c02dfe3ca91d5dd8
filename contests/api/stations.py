"""Stations: their results over the years, and the rebuilt log of one that sent none."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import NotFound

from contests.api.base import (
    BandFilter,
    Listing,
    Plain,
    PublicationQuery,
    PublicView,
    PublishedView,
    UpperFilter,
    url_of,
)
from contests.api.entries import STANDINGS, VERDICTS
from contests.api.results import UNKNOWN, OdxSerializer
from contests.models import Contest, LogResult, LogTrace, PublicationKind
from contests.models.run import IMPORTED
from contests.results.digests import prepare_missing
from contests.results.stations.history import Appearance, Heard, history_of, rebuilt_log
from scoring.calls import base_call
from scoring.readers.fields import is_station


class StationSerializer(Plain):
    call = serializers.CharField(help_text="Without prefix and suffix.")
    page_url = serializers.URLField()
    results_url = serializers.URLField()


class StationResultSerializer(Plain):
    contest = serializers.CharField(source="publication.contest.slug")
    title = serializers.CharField(source="publication.contest.title")
    start = serializers.DateTimeField(source="publication.contest.starts_at")
    simulated = serializers.BooleanField(source="publication.contest.simulated")
    publication = serializers.IntegerField(source="publication.number")
    kind = serializers.ChoiceField(PublicationKind.choices, source="publication.kind")
    imported = serializers.BooleanField(source="publication.source", help_text="From a table, without logs.")
    entry = serializers.IntegerField()
    call = serializers.CharField()
    locator = serializers.CharField()
    band = serializers.CharField()
    section = serializers.CharField()
    standing = serializers.ChoiceField(STANDINGS)
    score = serializers.IntegerField(allow_null=True, help_text=UNKNOWN)
    qsos = serializers.IntegerField(allow_null=True, help_text=UNKNOWN)
    odx = OdxSerializer(allow_null=True)
    rank = serializers.IntegerField(allow_null=True, help_text="Null where it is not ranked.")
    national_rank = serializers.IntegerField(allow_null=True)


class HeardSerializer(Plain):
    """A partner's record, turned round: "sent" is what the station without a log sent."""

    band = serializers.CharField()
    time = serializers.DateTimeField(allow_null=True)
    call = serializers.CharField(help_text="This station's, as logged.")
    locator = serializers.CharField(help_text="This station's, as logged.")
    partner = serializers.CharField()
    partner_locator = serializers.CharField()
    entry = serializers.IntegerField(help_text="The partner's.")
    line = serializers.IntegerField(help_text="In the partner's log.")
    mode = serializers.CharField()
    sent_report = serializers.CharField()
    sent_serial = serializers.IntegerField(allow_null=True)
    received_report = serializers.CharField()
    received_serial = serializers.IntegerField(allow_null=True)
    km = serializers.IntegerField()
    verdict = serializers.SerializerMethodField(help_text="On the partner's record.")

    @extend_schema_field(serializers.ChoiceField(VERDICTS))
    def get_verdict(self, heard: Heard) -> str:
        return heard.verdict.code


class StationQuery(Plain):
    prefix = UpperFilter("How the call starts.")


class HeardQuery(PublicationQuery):
    band = BandFilter()


def _station(call: str) -> str:
    if not is_station(call.upper()):
        raise NotFound("This is not a call sign.")
    return base_call(call.upper())


class StationList(PublicView, Listing):
    """The stations that have a log in any contest's newest publication, in alphabetical order."""

    tag = "stations"
    query_class = StationQuery
    serializer_class = StationSerializer

    def items(self) -> list[str]:
        published = Contest.objects.exclude(publication=None).values("publication__run")
        prefix = self.wanted().get("prefix", "")
        results = LogResult.objects.filter(run__in=published, entry__station__startswith=prefix)
        imported = LogTrace.objects.filter(
            digest__in=published.filter(IMPORTED), station__startswith=prefix
        ).values_list("station")
        return sorted(station for (station,) in results.values_list("entry__station").union(imported))

    def shown(self, call: str) -> dict[str, Any]:
        return {"call": call, "page_url": url_of("station", call), "results_url": url_of("api:station", call)}


class StationResultList(PublicView, Listing):
    """A station's logs in each contest's newest publication, the latest contest first."""

    tag = "stations"
    serializer_class = StationResultSerializer

    def items(self) -> list[Appearance]:
        prepare_missing()
        call = self.kwargs["call"]
        return history_of(call) or history_of(_station(call))


class HeardList(PublishedView, Listing):
    """The log of a station that sent none, rebuilt from its partners' logs."""

    tag = "stations"
    query_class = HeardQuery
    serializer_class = HeardSerializer

    def items(self) -> list[Heard]:
        return rebuilt_log(self.publication, _station(self.kwargs["call"]), self.wanted().get("band"))
