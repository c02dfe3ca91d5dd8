"""Progress towards results, and publishing them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView
from contests.api.desk.validating import DeskDoubtSerializer
from contests.desk.progress import progress_of, warnings_before_final
from contests.models import PublicationKind
from contests.organising.publishing.actions import publish, why_not_publish


class DeskSocietySerializer(serializers.Serializer[Any]):
    society = serializers.CharField(source="society.code", allow_null=True)
    entries = serializers.IntegerField()
    validated = serializers.IntegerField()
    held_uploads = serializers.IntegerField(source="held")
    open_complaints = serializers.IntegerField(source="complaints")
    overdue = serializers.BooleanField()


class DeskProgressSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(help_text="Goes up with each change that can alter a result.")
    obstacle = serializers.CharField(help_text="Why nothing can be published just now. Empty if it can.")
    warnings = DeskDoubtSerializer(many=True, help_text="What is open before final results.")
    societies = DeskSocietySerializer(many=True)


class DeskPublicationSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(read_only=True)
    kind = serializers.ChoiceField(PublicationKind.values)
    note = serializers.CharField(default="", allow_blank=True, max_length=4000)
    published_at = serializers.DateTimeField(read_only=True)
    revision = serializers.IntegerField(
        required=False, write_only=True, help_text="If the contest has changed since, this is refused."
    )
    despite_warnings = serializers.BooleanField(default=False, write_only=True)
    mail = serializers.BooleanField(
        default=False, write_only=True, help_text="Mail the results too, with certificates if they are final."
    )


@extend_schema(tags=["desk"])
class Progress(DeskView):
    organisers_only = True

    @extend_schema(responses=DeskProgressSerializer)
    def get(self, request: Request, slug: str) -> Response:
        """Each society's progress, and whether results can be published. For organisers."""
        warnings = warnings_before_final(self.contest).items()
        progress = {
            "revision": self.contest.revision,
            "obstacle": why_not_publish(self.contest),
            "warnings": [{"code": code, "message": message} for code, message in warnings],
            "societies": progress_of(self.contest),
        }
        return Response(DeskProgressSerializer(progress).data)


@extend_schema(tags=["desk"])
class Publications(DeskView):
    organisers_only = True

    @extend_schema(request=DeskPublicationSerializer, responses={201: DeskPublicationSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Publish the working results, for good. For organisers."""
        data = self.given(DeskPublicationSerializer)
        publication = publish(self.contest, self.user, PublicationKind(data.pop("kind")), **data)
        return Response(DeskPublicationSerializer(publication).data, 201)
