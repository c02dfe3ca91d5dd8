"""Claimed scores."""

from rest_framework import serializers

from contests.api.base import BandFilter, Listing, Plain, PublicView, UpperFilter
from contests.common.guards import contest_at
from contests.results.received.claims import Claim, claimed_tables


class ClaimSerializer(Plain):
    band = serializers.CharField()
    section = serializers.CharField()
    rank = serializers.IntegerField(allow_null=True, help_text="Null for a log in no section.")
    call = serializers.CharField()
    claimed_score = serializers.IntegerField(help_text="From the log alone, without any checking.")
    qsos = serializers.IntegerField(help_text="The records in the log.")


class ClaimQuery(Plain):
    band = BandFilter()
    section = UpperFilter("A section's code.")


class ClaimList(PublicView, Listing):
    """Claimed scores by band, section and rank. Before the deadline, only of entrants who chose it."""

    tag = "logs"
    query_class = ClaimQuery
    serializer_class = ClaimSerializer

    def items(self) -> list[Claim]:
        wanted = self.wanted()
        return [
            claim
            for (band, section), claims in claimed_tables(contest_at(self.kwargs["slug"])).items()
            if wanted.get("band", band) == band and wanted.get("section") in (None, section.upper())
            for claim in claims
        ]
