"""Previews, rulings and proposed penalties."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import APIException, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView
from contests.api.desk.ruling_shapes import (
    DeskApplySerializer,
    DeskBatchSerializer,
    DeskDeclineSerializer,
    DeskDraftSerializer,
    DeskPreviewSerializer,
    DeskProposalSerializer,
    DeskRulingSerializer,
    DeskStartedBatchSerializer,
)
from contests.common.guards import own_entry
from contests.common.permissions import entries_managed_by
from contests.common.refusal import RefusedError
from contests.desk.rulings.actions import (
    StalePreviewError,
    apply_preview,
    decline_proposal,
    preview_proposal,
    start_preview,
)
from contests.desk.rulings.batches import preview_together, ready_corrections
from contests.desk.rulings.forms import RulingForm
from contests.desk.rulings.history import with_states
from contests.desk.validation.reviewing import queue_for
from contests.models import Preview
from contests.runs.working import working_run
from scoring.rulings import RulingKind


class StalePreview(APIException):
    status_code = 409
    default_code = "stale_preview"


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
