"""What managers decided for a publication, and how it differs from the one before."""

from dataclasses import asdict
from typing import Any

from rest_framework import serializers

from contests.api.base import Listing, Plain, PublicationQuery, PublishedView
from contests.results.decisions.published import changes_in, rulings_in, yellow_cards_in
from scoring.rulings import RulingKind


class PublicRulingSerializer(Plain):
    id = serializers.IntegerField()
    entry = serializers.IntegerField()
    call = serializers.CharField()
    band = serializers.CharField()
    kind = serializers.ChoiceField([kind.value for kind in RulingKind])
    description = serializers.CharField(help_text="What it does, in words.")
    reason = serializers.CharField()
    made_at = serializers.DateTimeField(allow_null=True)


class RowChangeSerializer(Plain):
    """Null where the station is not in the table."""

    table = serializers.CharField()
    call = serializers.CharField()
    rank_before = serializers.IntegerField(allow_null=True)
    rank_after = serializers.IntegerField(allow_null=True)
    score_before = serializers.IntegerField(allow_null=True)
    score_after = serializers.IntegerField(allow_null=True)
    cause = serializers.CharField(help_text="In words, such as a ruling or a replaced log.")


class YellowCardSerializer(Plain):
    call = serializers.CharField()
    operators = serializers.ListField(child=serializers.CharField())
    reason = serializers.CharField()
    disqualified = serializers.ListField(child=serializers.CharField(), help_text="Whom it disqualifies.")


class RulingQuery(PublicationQuery):
    entry = serializers.IntegerField(required=False, min_value=1, max_value=2**31 - 1)


class RulingList(PublishedView, Listing):
    """The rulings that a publication rests on."""

    tag = "publications"
    query_class = RulingQuery
    serializer_class = PublicRulingSerializer

    def items(self) -> list[Any]:
        return rulings_in(self.publication.run, self.wanted().get("entry"))


class ChangeList(PublishedView, Listing):
    """The rows whose rank or score differs from the publication before. The first has none."""

    tag = "publications"
    serializer_class = RowChangeSerializer

    def items(self) -> list[Any]:
        changes = changes_in(self.publication)
        return [asdict(row) | {"cause": changes.cause_of(row)} for row in changes.rows] if changes else []


class YellowCardList(PublishedView, Listing):
    """Only final results have any."""

    tag = "publications"
    serializer_class = YellowCardSerializer

    def items(self) -> list[Any]:
        return yellow_cards_in(self.publication)
