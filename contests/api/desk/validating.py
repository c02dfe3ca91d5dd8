"""The validation queue, and an entry's society."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView, id_field
from contests.common.guards import own_entry, require
from contests.common.permissions import entries_managed_by
from contests.desk.rulings.forms import details_of
from contests.desk.validation.actions import move_entry, validate_versions, withdraw_validation
from contests.desk.validation.reviewing import Suggestion, entrants_among, of_society, queue_of
from contests.models import Society
from contests.runs.working import working_run


class DeskDoubtSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class DeskSuggestionSerializer(serializers.Serializer[Any]):
    points = serializers.IntegerField(help_text="The most that it can win back.")
    ruling = serializers.SerializerMethodField(help_text="Ready to post as a preview.")

    def get_ruling(self, suggestion: Suggestion) -> dict[str, Any]:
        ruling = suggestion.ruling
        return {
            "entry": ruling.entry,
            "kind": ruling.kind.value,
            "reason": ruling.reason,
            **details_of(ruling),
        }


class DeskEntrySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="entry.pk")
    call = serializers.CharField()
    band = serializers.CharField(source="entry.band")
    society = serializers.CharField(source="entry.society.code", allow_null=True)
    version = serializers.IntegerField(
        source="entry.current_id", allow_null=True, help_text="The id of the log that stands."
    )
    validated = serializers.BooleanField(source="entry.is_validated")
    score = serializers.IntegerField(
        source="summary.score", allow_null=True, help_text="In the working results."
    )
    doubts = DeskDoubtSerializer(many=True)
    suggestions = DeskSuggestionSerializer(many=True)


class DeskValidationSerializer(serializers.Serializer[Any]):
    versions = serializers.ListField(child=id_field(), allow_empty=False, max_length=10_000)


class DeskValidatedSerializer(serializers.Serializer[Any]):
    validated = serializers.IntegerField(help_text="Fewer than you sent if logs have been replaced since.")


class DeskMoveSerializer(serializers.Serializer[Any]):
    society = serializers.SlugRelatedField[Society](
        slug_field="code",
        queryset=Society.objects.all(),
        allow_null=True,
        help_text="Its code, such as ZRS.",
        error_messages={"does_not_exist": "No society has the code {value}."},
    )


@extend_schema(tags=["desk"])
class Queue(DeskView):
    @extend_schema(
        parameters=[OpenApiParameter("society", str, description="Its code, or `none`.")],
        responses=DeskEntrySerializer(many=True),
    )
    def get(self, request: Request, slug: str) -> Response:
        """Your entrants, doubtful ones first."""
        own = entrants_among(entries_managed_by(self.user, self.contest))
        cases: Any = queue_of(
            of_society(own, request.query_params.get("society", "")), working_run(self.contest)
        )
        return self.get_paginated_response(DeskEntrySerializer(self.paginate_queryset(cases), many=True).data)


@extend_schema(tags=["desk"])
class Validations(DeskView):
    @extend_schema(request=DeskValidationSerializer, responses=DeskValidatedSerializer)
    def post(self, request: Request, slug: str) -> Response:
        """Validate logs, named by `version` as in the list of entries."""
        versions = self.given(DeskValidationSerializer)["versions"]
        named = self.contest.entries.filter(versions__in=versions)
        require(not named.exclude(pk__in=entries_managed_by(self.user, self.contest)).exists())
        return Response({"validated": validate_versions(self.contest, self.user, versions)})


@extend_schema(tags=["desk"])
class EntryValidation(DeskView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, entry_id: int) -> Response:
        """Withdraw an entry's validation."""
        withdraw_validation(own_entry(self.user, self.contest, entry_id))
        return Response(status=204)


@extend_schema(tags=["desk"])
class EntrySociety(DeskView):
    organisers_only = True

    @extend_schema(request=DeskMoveSerializer, responses={204: None})
    def put(self, request: Request, slug: str, entry_id: int) -> Response:
        """Move an entry to another society. For organisers."""
        move_entry(own_entry(self.user, self.contest, entry_id), self.given(DeskMoveSerializer)["society"])
        return Response(status=204)
