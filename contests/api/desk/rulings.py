"""Previews, rulings and proposed penalties."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import APIException, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView, id_field
from contests.common.guards import own_entry
from contests.common.permissions import entries_managed_by, may_see_cross_check
from contests.common.refusal import RefusedError
from contests.desk.rulings.actions import (
    StalePreviewError,
    apply_preview,
    decline_proposal,
    preview_proposal,
    start_preview,
)
from contests.desk.rulings.batches import MOST_AT_ONCE, preview_together, ready_corrections
from contests.desk.rulings.forms import RulingForm, details_of
from contests.desk.rulings.history import with_states
from contests.desk.validation.reviewing import queue_for
from contests.models import Preview, ProposalStatus
from contests.models.ruling import Terms
from contests.results.decisions.wording import describe_ruling
from contests.runs.working import working_run
from scoring.rulings import RulingKind

_KINDS = [kind.value for kind in RulingKind]


class StalePreview(APIException):
    status_code = 409
    default_code = "stale_preview"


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


class _PreviewView(DeskView):
    def own_preview(self, preview_id: int) -> Preview:
        preview = get_object_or_404(self.contest.previews, pk=preview_id, author=self.user, part_of=None)
        own_entry(self.user, self.contest, preview.entry_id)
        return preview

    def shown(self, preview: Preview, status: int = 200) -> Response:
        preview.refresh_from_db()
        return Response(DeskPreviewSerializer(preview).data, status)


@extend_schema(tags=["desk"])
class Previews(_PreviewView):
    @extend_schema(request=DeskDraftSerializer, responses={202: DeskPreviewSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Draft a ruling. A worker finds what it would change: read the preview until it is `ready`."""
        data = self.given(DeskDraftSerializer)
        entry = own_entry(self.user, self.contest, data["entry"])
        if entry.current is None:
            raise RefusedError("This entry has no accepted log.")
        form = RulingForm(data, entry, entry.current, RulingKind(data["kind"]))
        if not form.is_valid():
            raise ValidationError(dict(form.errors))  # type: ignore[arg-type]
        return self.shown(start_preview(form.draft(), self.user), 202)


@extend_schema(tags=["desk"])
class Batches(DeskView):
    @extend_schema(request=DeskBatchSerializer, responses={202: DeskStartedBatchSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Draft many rulings as one preview. Applying it makes them all."""
        data = self.given(DeskBatchSerializer)
        requests = [
            (own_entry(self.user, self.contest, one["entry"]), RulingKind(one["kind"]), one)
            for one in data["rulings"]
        ]
        if data["corrections"]:
            requests += ready_corrections(queue_for(self.user, self.contest, data.get("society", "")))
        preview, left_out = preview_together(requests, self.user)
        return Response(DeskStartedBatchSerializer({"preview": preview, "left_out": left_out}).data, 202)


@extend_schema(tags=["desk"])
class PreviewDetail(_PreviewView):
    @extend_schema(responses=DeskPreviewSerializer)
    def get(self, request: Request, slug: str, preview_id: int) -> Response:
        """One of your own previews."""
        return self.shown(self.own_preview(preview_id))


@extend_schema(tags=["desk"])
class ApplyPreview(_PreviewView):
    @extend_schema(request=DeskApplySerializer, responses=DeskPreviewSerializer)
    def post(self, request: Request, slug: str, preview_id: int) -> Response:
        """Make the ruling. A national manager's penalty becomes a proposal instead.

        If its outcome has changed since, the error is `stale_preview`: read the preview again, then repeat.
        """
        preview = self.own_preview(preview_id)
        try:
            apply_preview(preview, **self.given(DeskApplySerializer))
        except StalePreviewError as stale:
            raise StalePreview(str(stale)) from None
        return self.shown(preview)


@extend_schema(tags=["desk"])
class Rulings(DeskView):
    @extend_schema(responses=DeskRulingSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The history of your entrants' rulings, oldest first."""
        own = self.contest.rulings.filter(entry__in=entries_managed_by(self.user, self.contest))
        page = self.paginate_queryset(own.select_related("author")) or []
        states = dict(with_states(page, working_run(self.contest)))
        return self.get_paginated_response(
            DeskRulingSerializer(page, many=True, context={"states": states}).data
        )


@extend_schema(tags=["desk"])
class Proposals(DeskView):
    @extend_schema(responses=DeskProposalSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """The penalties proposed for your entrants."""
        own = self.contest.proposals.filter(entry__in=entries_managed_by(self.user, self.contest))
        page = self.paginate_queryset(own.select_related("author"))
        return self.get_paginated_response(DeskProposalSerializer(page, many=True).data)


@extend_schema(tags=["desk"])
class PreviewProposal(_PreviewView):
    organisers_only = True

    @extend_schema(request=None, responses={202: DeskPreviewSerializer})
    def post(self, request: Request, slug: str, proposal_id: int) -> Response:
        """Preview a proposal. Applying that preview accepts it. For organisers."""
        proposal = get_object_or_404(self.contest.proposals, pk=proposal_id)
        return self.shown(preview_proposal(proposal, self.user), 202)


@extend_schema(tags=["desk"])
class DeclineProposal(DeskView):
    organisers_only = True

    @extend_schema(request=DeskDeclineSerializer, responses={204: None})
    def post(self, request: Request, slug: str, proposal_id: int) -> Response:
        """For organisers."""
        proposal = get_object_or_404(self.contest.proposals, pk=proposal_id)
        decline_proposal(proposal, self.user, self.given(DeskDeclineSerializer)["note"])
        return Response(status=204)
