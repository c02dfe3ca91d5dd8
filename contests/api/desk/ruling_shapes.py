"""What requests and answers about rulings hold."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from contests.api.desk.base import id_field
from contests.common.permissions import may_see_cross_check
from contests.desk.rulings.batches import MOST_AT_ONCE
from contests.desk.rulings.forms import details_of
from contests.models import Preview, ProposalStatus
from contests.models.ruling import Terms
from contests.results.decisions.wording import describe_ruling
from scoring.rulings import RulingKind

_KINDS = [kind.value for kind in RulingKind]


class DeskDraftSerializer(serializers.Serializer[Any]):
    entry = id_field()
    kind = serializers.ChoiceField(_KINDS)
    reason = serializers.CharField(help_text="It is published with the results.")
    version = id_field(
        "The log that you looked at. If another stands by now, this is refused.", required=False
    )
    minutes = serializers.IntegerField(required=False, help_text="For shift_clock: what to add.")
    locator = serializers.CharField(required=False, help_text="For set_locator.")
    call = serializers.CharField(required=False, help_text="For set_call.")
    serials = serializers.IntegerField(required=False, help_text="For shift_serials: what to add.")
    report = serializers.CharField(required=False, help_text="For set_report.")
    exchange = serializers.CharField(required=False, help_text="For set_exchange.")
    band = serializers.CharField(required=False, help_text="For set_band.")
    mode = serializers.CharField(required=False, help_text="For set_mode, such as SSB or CW.")
    first_line = serializers.IntegerField(required=False, help_text="Where a correction of a stretch begins.")
    last_line = serializers.IntegerField(required=False, help_text="Where it ends.")
    line = serializers.IntegerField(required=False, help_text="For strike and reinstate.")
    sections = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="For set_section."
    )
    points = serializers.IntegerField(required=False, help_text="For deduct.")
    revokes = serializers.IntegerField(required=False, help_text="For revoke: the ruling's id.")


class _TermsSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    entry = serializers.IntegerField(source="entry_id")
    kind = serializers.ChoiceField(_KINDS)
    details = serializers.SerializerMethodField(help_text='Such as {"minutes": -60}.')
    description = serializers.SerializerMethodField()
    reason = serializers.CharField()
    author = serializers.CharField(source="author.name")
    created_at = serializers.DateTimeField()

    def get_details(self, terms: Terms) -> dict[str, Any]:
        return details_of(terms.for_engine())

    def get_description(self, terms: Terms) -> str:
        return describe_ruling(terms.for_engine())


class DeskChangeSerializer(serializers.Serializer[Any]):
    table = serializers.CharField()
    call = serializers.CharField()
    rank_before = serializers.IntegerField(allow_null=True, help_text="Null: not in the table.")
    rank_after = serializers.IntegerField(allow_null=True)
    score_before = serializers.IntegerField(allow_null=True)
    score_after = serializers.IntegerField(allow_null=True)


class DeskPartSerializer(_TermsSerializer):
    ruling = serializers.IntegerField(source="ruling_id", allow_null=True, help_text="Once applied.")


class DeskPreviewSerializer(_TermsSerializer):
    state = serializers.ChoiceField(["pending", "ready", "failed"])
    revision = serializers.IntegerField(allow_null=True, help_text="The contest's, when it was worked out.")
    changes = serializers.SerializerMethodField()
    withheld = serializers.SerializerMethodField(help_text="True while logs are open: `changes` is empty.")
    others = DeskPartSerializer(many=True, help_text="The other rulings of a batch.")
    ruling = serializers.IntegerField(source="ruling_id", allow_null=True, help_text="Once applied.")
    proposal = serializers.IntegerField(source="proposal_id", allow_null=True)

    @extend_schema_field(DeskChangeSerializer(many=True))
    def get_changes(self, preview: Preview) -> Any:
        shown = preview.state == "ready" and not self.get_withheld(preview)
        return DeskChangeSerializer(preview.changes if shown else [], many=True).data

    def get_withheld(self, preview: Preview) -> bool:
        return not may_see_cross_check(preview.author, preview.contest)


class DeskBatchSerializer(serializers.Serializer[Any]):
    rulings = serializers.ListField(child=DeskDraftSerializer(), default=list, max_length=MOST_AT_ONCE)
    corrections = serializers.BooleanField(default=False, help_text="Add every ready correction.")
    society = serializers.CharField(required=False, help_text="Keep `corrections` to this society's entries.")


class DeskStartedBatchSerializer(serializers.Serializer[Any]):
    preview = DeskPreviewSerializer()
    left_out = serializers.ListField(child=serializers.CharField(), help_text="Each with its reason.")


class DeskApplySerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(required=False, help_text="That of the preview as you read it.")


class DeskRulingSerializer(_TermsSerializer):
    state = serializers.SerializerMethodField(help_text="in_force, revoked, revocation, lost or mended.")

    def get_state(self, terms: Terms) -> str:
        return str(self.context["states"][terms])


class DeskProposalSerializer(_TermsSerializer):
    status = serializers.ChoiceField(ProposalStatus.values)
    note = serializers.CharField(source="decision_note")


class DeskDeclineSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(max_length=500, help_text="Mailed to the manager.")
