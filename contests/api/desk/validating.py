"""The validation queue, its doubts, and the working tables."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView, id_field
from contests.common.guards import own_entry, require
from contests.common.permissions import entries_managed_by
from contests.desk.rulings.forms import details_of
from contests.desk.tables import own_rows
from contests.desk.validation.actions import (
    dismiss_doubt,
    move_entry,
    reopen_doubt,
    validate_settled,
    validate_versions,
    withdraw_validation,
)
from contests.desk.validation.cases import Doubt
from contests.desk.validation.reviewing import cases_for, queue_for
from contests.desk.validation.stakes import Reach
from contests.models import Society
from scoring.results import UNASSIGNED


class DeskDoubtSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class DeskEntryDoubtSerializer(DeskDoubtSerializer):
    key = serializers.CharField(help_text="Names it among the entry's doubts.")
    at_stake = serializers.IntegerField(help_text="The points that hang on it.")
    award = serializers.BooleanField(help_text="Whether it could change one.")
    could_change = serializers.ChoiceField([reach.name.lower() for reach in Reach])
    lines = serializers.ListField(child=serializers.IntegerField(), help_text="Empty for the whole log.")


class DeskDismissedSerializer(DeskEntryDoubtSerializer):
    note = serializers.CharField(source="dismissal.note")
    author = serializers.CharField(source="dismissal.author.name")


class DeskSuggestionSerializer(serializers.Serializer[Any]):
    points = serializers.IntegerField(source="at_stake", help_text="The most that it can win back.")
    doubt = serializers.CharField(source="key", help_text="The key of the doubt that it ends.")
    ruling = serializers.SerializerMethodField(help_text="Ready to post as a preview.")

    def get_ruling(self, doubt: Doubt) -> dict[str, Any]:
        ruling = doubt.correction
        assert ruling is not None
        return {
            "entry": ruling.entry,
            "kind": ruling.kind.value,
            "reason": ruling.reason,
            **details_of(ruling),
        }


def _of_place(source: str, help_text: str = "") -> serializers.IntegerField:
    return serializers.IntegerField(source=f"place.{source}", allow_null=True, help_text=help_text)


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
        source="summary.score", allow_null=True, help_text="In the working results, once you may see them."
    )
    claimed_score = serializers.IntegerField(source="entry.current.claimed_score", allow_null=True)
    table = serializers.CharField(source="place.table.name", allow_null=True, help_text="That of its ranks.")
    rank = _of_place("row.rank")
    national_rank = _of_place("row.national_rank")
    margin = _of_place("margin", "Its lead over the next in the table.")
    behind = _of_place("behind", "What it lacks to reach the one before.")
    awards = serializers.ListField(child=serializers.CharField(), help_text="Those that it would win now.")
    doubts = DeskEntryDoubtSerializer(many=True, help_text="Open ones, gravest first.")
    dismissed = DeskDismissedSerializer(many=True)
    suggestions = DeskSuggestionSerializer(many=True)


class DeskValidationSerializer(serializers.Serializer[Any]):
    versions = serializers.ListField(child=id_field(), allow_empty=False, max_length=10_000)
    settled_only = serializers.BooleanField(default=False, help_text="Leave out entries with an open doubt.")


class DeskValidatedSerializer(serializers.Serializer[Any]):
    validated = serializers.IntegerField(help_text="Fewer than you sent if logs have been replaced since.")
    unsettled = serializers.IntegerField(help_text="Those that you named which have an open doubt.")


class DeskDismissalSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=200)
    note = serializers.CharField(max_length=500, default="", allow_blank=True)
    version = id_field("The log that you looked at.", required=False)


class DeskReopenSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=200)


class DeskRowSerializer(serializers.Serializer[Any]):
    table = serializers.CharField()
    call = serializers.CharField(source="row.call")
    entries = serializers.ListField(source="row.entries", child=serializers.IntegerField())
    score = serializers.IntegerField(source="row.score")
    rank = serializers.IntegerField(allow_null=True, help_text="Null for an entry in no section.")
    national_rank = serializers.IntegerField(allow_null=True)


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
        """Your entrants, by what their doubts could change."""
        cases: Any = queue_for(self.user, self.contest, request.query_params.get("society", ""))
        return self.get_paginated_response(DeskEntrySerializer(self.paginate_queryset(cases), many=True).data)


@extend_schema(tags=["desk"])
class Validations(DeskView):
    @extend_schema(request=DeskValidationSerializer, responses=DeskValidatedSerializer)
    def post(self, request: Request, slug: str) -> Response:
        """Validate logs, named by `version` as in the list of entries."""
        data, own = self.given(DeskValidationSerializer), entries_managed_by(self.user, self.contest)
        versions = data["versions"]
        require(not self.contest.entries.filter(versions__in=versions).exclude(pk__in=own).exists())
        if data["settled_only"]:
            done, unsettled = validate_settled(self.contest, self.user, versions)
        else:
            done = validate_versions(self.contest, self.user, versions)
            cases = cases_for(self.user, self.contest, own.filter(current__in=versions))
            unsettled = sum(bool(case.doubts) for case in cases)
        return Response({"validated": done, "unsettled": unsettled})


@extend_schema(tags=["desk"])
class Dismissals(DeskView):
    @extend_schema(request=DeskDismissalSerializer, responses={204: None})
    def post(self, request: Request, slug: str, entry_id: int) -> Response:
        """Dismiss a doubt. One with a ready correction, or that could change an award, needs a note."""
        dismiss_doubt(
            own_entry(self.user, self.contest, entry_id), self.user, **self.given(DeskDismissalSerializer)
        )
        return Response(status=204)

    @extend_schema(parameters=[DeskReopenSerializer], responses={204: None})
    def delete(self, request: Request, slug: str, entry_id: int) -> Response:
        """Open a dismissed doubt again."""
        entry, query = (
            own_entry(self.user, self.contest, entry_id),
            DeskReopenSerializer(data=request.query_params),
        )
        query.is_valid(raise_exception=True)
        reopen_doubt(entry, query.validated_data["key"])
        return Response(status=204)


@extend_schema(tags=["desk"])
class Tables(DeskView):
    @extend_schema(responses=DeskRowSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """Your entrants' rows in the working tables. A national manager gets none while logs are open."""
        rows: Any = [
            {"table": table.name, "row": row}
            | ({} if table.section == UNASSIGNED else {"rank": row.rank, "national_rank": row.national_rank})
            for _whole, table in own_rows(self.user, self.contest)
            for row in table.rows
        ]
        return self.get_paginated_response(DeskRowSerializer(self.paginate_queryset(rows), many=True).data)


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
