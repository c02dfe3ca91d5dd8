"""The receiving end of forwarding."""

from itertools import islice
from typing import Any

import pydantic
from django.core.exceptions import PermissionDenied
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from contests.api.base import Plain
from contests.api.desk.authentication import TokenAuthentication
from contests.common.guards import contest_at, signed_in
from contests.common.permissions import may_manage
from contests.entering.uploads.actions import MAX_FILES, MAX_MIB, too_much, unpacked
from contests.exchange.forwarding.arrivals import Parcel, remarks_on, take_parcel
from scoring.bands import band_named
from scoring.entries import Declarations
from scoring.readers.fields import own_locator
from scoring.storage import from_json


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(max_length=200), max_length=20, required=False, help_text=help_text
    )


class ForwardedLogSerializer(Plain):
    files = serializers.ListField(
        child=serializers.FileField(), min_length=1, help_text="The log's file, and any cover sheet."
    )
    source = serializers.CharField(  # type: ignore[assignment]
        max_length=100, help_text="The sender's own name for the entry. It is the same for each version."
    )
    revision = serializers.IntegerField(
        min_value=0, max_value=2**31 - 1, help_text="Higher for a later version. A repeat changes nothing."
    )
    call = serializers.CharField(max_length=40)
    locator = serializers.CharField(max_length=12)
    band = serializers.CharField(max_length=40)
    qsos = serializers.IntegerField(required=False, help_text="Tells apart two such logs in one file.")
    email = serializers.EmailField(required=False, max_length=254, help_text="The entrant's.")
    power = serializers.FloatField(required=False, help_text="Watts, in place of the file's value.")
    antenna = serializers.CharField(required=False, max_length=1000, help_text="In place of the file's.")
    exchange = serializers.CharField(required=False, max_length=200, help_text="The postcode or code sent.")
    sections = _texts("The codes that the entrant chose. Without them, the file decides.")
    section_titles = _texts("What those codes mean, in case this contest has other codes.")
    declared = serializers.JSONField(required=False, help_text='Such as {"club_call": true}.')
    check_log = serializers.BooleanField(default=False)
    late = serializers.BooleanField(default=False, help_text="It missed the sender's deadline.")

    def validate_files(self, files: list[Any]) -> list[tuple[str, bytes]]:
        limit = MAX_MIB * 2**20
        if sum(file.size for file in files) > limit:
            raise too_much()
        members = []
        for member in islice(unpacked((f.name, f.read()) for f in files), MAX_FILES + 1):
            members.append(member)
            if len(members) > MAX_FILES or (limit := limit - len(member[1])) < 0:
                raise too_much()
        return members

    def validate_locator(self, text: str) -> str:
        if locator := own_locator(text):
            return locator
        raise serializers.ValidationError("This is not a locator, such as JN76HD.")

    def validate_power(self, power: float) -> float:
        if not 0 <= power < 1e9:  # Which also refuses NaN.
            raise serializers.ValidationError("Give the power in watts.")
        return power

    def validate_declared(self, value: Any) -> Declarations:
        try:
            declared = from_json(Declarations, value)
        except pydantic.ValidationError as error:
            problem = error.errors()[0]
            raise serializers.ValidationError(" ".join([*map(str, problem["loc"]), problem["msg"]])) from None
        words = " ".join((declared.group, *declared.shared_with))
        if len(words) > 300 or not words.isprintable():
            raise serializers.ValidationError("The group and the shared calls must be short, plain text.")
        return declared

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        band = band_named(attrs["band"]) or attrs["band"]
        return attrs | {"call": attrs["call"].upper(), "band": band}


class ForwardedAnswerSerializer(Plain):
    status = serializers.ChoiceField(["accepted", "held"])
    version = serializers.IntegerField(help_text="Its number here.")
    check_log = serializers.BooleanField()
    late = serializers.BooleanField()
    message = serializers.CharField(help_text="Why it is held, is a check log or has no section; or empty.")


class ForwardedLogs(APIView):
    authentication_classes = (TokenAuthentication,)
    permission_classes = (IsAuthenticated,)
    parser_classes = (MultiPartParser,)

    @extend_schema(
        tags=["exchange"],
        summary="Forward a log",
        request=ForwardedLogSerializer,
        responses={200: ForwardedAnswerSerializer, 201: ForwardedAnswerSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        """A log of your society's entrant. 201 if it is new, 200 for a repeat, and 409 with the reason if
        it is refused."""
        contest, user = contest_at(slug), signed_in(request)
        if not may_manage(user, contest):
            raise PermissionDenied
        sent = ForwardedLogSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        version, is_new = take_parcel(contest, user, Parcel(**sent.validated_data))
        answer = {name: getattr(version, name) for name in ("status", "check_log", "late")}
        answer |= {"version": version.number, "message": remarks_on(version)}
        return Response(ForwardedAnswerSerializer(answer).data, 201 if is_new else 200)
