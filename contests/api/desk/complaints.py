"""Complaints: an entrant's own, through the private link, and the manager's list and answers."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView
from contests.common.guards import own_entry
from contests.desk.complaints.actions import answer_complaint, complain, complaints_by
from contests.desk.complaints.views import complaints_for
from contests.entering.private_page.views import entry_at
from contests.models.complaint import About, Complaint

_LONGEST = 2000


class ComplaintSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    entry = serializers.IntegerField(source="entry_id", read_only=True)
    about = serializers.ChoiceField(About.values, default=About.QSOS.value)
    lines = serializers.ListField(
        child=serializers.IntegerField(min_value=1),
        default=list,
        max_length=10_000,
        help_text="For `qsos`: their lines in the published log.",
    )
    subject = serializers.CharField(read_only=True, help_text="In words.")
    text = serializers.CharField(max_length=_LONGEST)
    publication = serializers.IntegerField(
        source="publication.number",
        required=False,
        help_text="The one that you read. If there is a newer one, this is refused.",
    )
    created_at = serializers.DateTimeField(read_only=True)
    answer = serializers.CharField(read_only=True)
    answered_at = serializers.DateTimeField(read_only=True, allow_null=True)


class DeskAnswerSerializer(serializers.Serializer[Any]):
    answer = serializers.CharField(max_length=_LONGEST, help_text="Mailed to the entrant.")


@extend_schema(tags=["logs"])
class OwnComplaints(generics.GenericAPIView[Any]):
    """`token` is the last part of the entry's private link."""

    authentication_classes = ()
    metadata_class = None

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    @extend_schema(responses=ComplaintSerializer(many=True))
    def get(self, request: Request, token: str) -> Response:
        """An entry's complaints and their answers. `token` is the last part of its private link."""
        own: Any = complaints_by(entry_at(token))
        return self.get_paginated_response(ComplaintSerializer(self.paginate_queryset(own), many=True).data)

    @extend_schema(request=ComplaintSerializer, responses={201: ComplaintSerializer})
    def post(self, request: Request, token: str) -> Response:
        """Complain about the newest preliminary results. Sending the same again makes no second complaint."""
        entry, body = entry_at(token), ComplaintSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        data = body.validated_data
        number = data.get("publication", {}).get("number")
        made = complain(entry, data["lines"], data["text"], about=About(data["about"]), number=number)
        return Response(ComplaintSerializer(made).data, 201)


@extend_schema(tags=["desk"])
class Complaints(DeskView):
    @extend_schema(responses=ComplaintSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """Your entrants' complaints, unanswered ones first."""
        page = self.paginate_queryset(complaints_for(self.user, self.contest))
        return self.get_paginated_response(ComplaintSerializer(page, many=True).data)


@extend_schema(tags=["desk"])
class Answer(DeskView):
    @extend_schema(request=DeskAnswerSerializer, responses=ComplaintSerializer)
    def post(self, request: Request, slug: str, complaint_id: int) -> Response:
        """Answer a complaint. That changes no score: make a ruling for that."""
        complaint = get_object_or_404(Complaint, pk=complaint_id, entry__contest=self.contest)
        own_entry(self.user, self.contest, complaint.entry_id)
        answer_complaint(complaint, self.user, self.given(DeskAnswerSerializer)["answer"])
        return Response(ComplaintSerializer(complaint).data)
