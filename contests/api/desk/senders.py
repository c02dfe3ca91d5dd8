"""Held and earlier versions, logs that different senders sent under one call, and a call's known sender."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.desk.base import DeskView, id_field
from contests.api.desk.ruling_shapes import DeskChangeSerializer
from contests.common.guards import own_entry, require
from contests.common.permissions import entries_managed_by, may_name_known_sender
from contests.desk.held.actions import DECISIONS, carry_out
from contests.desk.held.comparing import compare
from contests.desk.progress import held_uploads
from contests.desk.senders.pooling import leave_apart, to_join
from contests.entering.senders.known import set_known_address
from contests.entering.senders.parties import Apart, join_parties
from contests.models import Version

Plain = serializers.Serializer[Any]


class DeskVersionSerializer(Plain):
    id = serializers.IntegerField()
    entry = serializers.IntegerField(source="entry_id")
    call = serializers.CharField(source="header.call")
    band = serializers.CharField(source="header.band")
    number = serializers.IntegerField()
    status = serializers.CharField(help_text="accepted, held, refused or withdrawn.")
    hold = serializers.CharField(help_text="Why it is or was held. `no_link` is a second sender.")
    received_at = serializers.DateTimeField()
    qsos = serializers.IntegerField()
    claimed_score = serializers.IntegerField()


class DeskRecordSerializer(Plain):
    line = serializers.IntegerField()
    time = serializers.DateTimeField(allow_null=True)
    call = serializers.CharField()
    mode = serializers.CharField()
    sent_report = serializers.CharField()
    sent_serial = serializers.IntegerField(allow_null=True)
    received_report = serializers.CharField()
    received_serial = serializers.IntegerField(allow_null=True)
    exchange = serializers.CharField()
    locator = serializers.CharField()


class DeskChangedQsoSerializer(Plain):
    before = DeskRecordSerializer(source="change.before", allow_null=True)
    after = DeskRecordSerializer(source="change.after", allow_null=True)
    differs = serializers.ListField(source="change.fields", child=serializers.CharField())
    verdict_before = serializers.CharField(source="before.verdict.code", allow_null=True)
    verdict_after = serializers.CharField(source="after.verdict.code", allow_null=True)


class DeskChangedHeaderSerializer(Plain):
    name = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class DeskSupportSerializer(Plain):
    confirmed = serializers.IntegerField()
    lost = serializers.IntegerField()
    others = serializers.IntegerField()
    score = serializers.IntegerField()


class DeskComparisonSerializer(Plain):
    version = DeskVersionSerializer()
    in_use = DeskVersionSerializer(source="standing", allow_null=True)
    header = DeskChangedHeaderSerializer(many=True)
    qsos = DeskChangedQsoSerializer(source="lines", many=True)
    state = serializers.CharField(help_text="pending, ready, failed, or withheld while logs are open.")
    changes = DeskChangeSerializer(many=True)
    support = DeskSupportSerializer(allow_null=True)
    support_in_use = DeskSupportSerializer(allow_null=True)
    borne_out = serializers.CharField(help_text="`this`, `in_use`, or empty if the partners do not decide.")
    after_results = serializers.BooleanField(help_text="Whether its sender could read the partners' logs.")


class DeskDecisionSerializer(Plain):
    decision = serializers.ChoiceField(DECISIONS)
    note = serializers.CharField(max_length=500, default="", allow_blank=True, help_text="For the sender.")
    in_use = id_field("The version that you compared it with.", required=False)


class DeskApartSerializer(Plain):
    entry = serializers.IntegerField(source="entry.pk")
    call = serializers.CharField(source="entry.station")
    others = serializers.SerializerMethodField(help_text="The entries that it could be joined to.")
    asked = serializers.BooleanField(help_text="Whether its sender has asked for that.")

    def get_others(self, apart: Apart) -> list[int]:
        return [other.pk for other in apart.others]


class DeskPoolSerializer(Plain):
    join = serializers.IntegerField(
        min_value=1, max_value=2**62, allow_null=True, help_text="Another entry, or null to keep it apart."
    )


class DeskKnownSenderSerializer(Plain):
    address = serializers.EmailField(allow_blank=True, max_length=254, help_text="Empty for nobody.")


class _VersionView(DeskView):
    def own_version(self, version_id: int) -> Version:
        version = get_object_or_404(Version, pk=version_id, entry__contest=self.contest)
        own_entry(self.user, self.contest, version.entry_id)
        return version

    def listed(self, versions: Any) -> Response:
        page = self.paginate_queryset(versions.defer("records"))
        return self.get_paginated_response(DeskVersionSerializer(page, many=True).data)


@extend_schema(tags=["desk"])
class Held(_VersionView):
    @extend_schema(responses=DeskVersionSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """Your entrants' held logs, oldest first."""
        return self.listed(held_uploads(entries_managed_by(self.user, self.contest)))


@extend_schema(tags=["desk"])
class Versions(_VersionView):
    @extend_schema(responses=DeskVersionSerializer(many=True))
    def get(self, request: Request, slug: str, entry_id: int) -> Response:
        """All versions of an entry's log."""
        return self.listed(own_entry(self.user, self.contest, entry_id).versions.all())


@extend_schema(tags=["desk"])
class Compare(_VersionView):
    @extend_schema(responses=DeskComparisonSerializer)
    def get(self, request: Request, slug: str, version_id: int) -> Response:
        """A version beside the one in use. Read it until `state` is `ready`."""
        return Response(DeskComparisonSerializer(compare(self.own_version(version_id), self.user)).data)


@extend_schema(tags=["desk"])
class Decide(_VersionView):
    @extend_schema(request=DeskDecisionSerializer, responses={204: None})
    def post(self, request: Request, slug: str, version_id: int) -> Response:
        """Accept or refuse a held version, or restore an earlier one."""
        carry_out(self.own_version(version_id), self.user, **self.given(DeskDecisionSerializer))
        return Response(status=204)


@extend_schema(tags=["desk"])
class Pooling(DeskView):
    @extend_schema(responses=DeskApartSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """Entries that share a call or group with another sender's, and wait for a decision."""
        found: Any = to_join(entries_managed_by(self.user, self.contest))
        return self.get_paginated_response(DeskApartSerializer(self.paginate_queryset(found), many=True).data)


@extend_schema(tags=["desk"])
class Pool(DeskView):
    @extend_schema(request=DeskPoolSerializer, responses={204: None})
    def put(self, request: Request, slug: str, entry_id: int) -> Response:
        """Join an entry to another sender's, or keep it apart."""
        entry, other = own_entry(self.user, self.contest, entry_id), self.given(DeskPoolSerializer)["join"]
        if other:
            join_parties(entry, own_entry(self.user, self.contest, other))
        else:
            leave_apart(entry, self.user)
        return Response(status=204)


@extend_schema(tags=["desk"])
class KnownSender(DeskView):
    @extend_schema(request=DeskKnownSenderSerializer, responses={204: None})
    def put(self, request: Request, slug: str, entry_id: int) -> Response:
        """Name the known sender of this entry's call, for every contest."""
        entry = own_entry(self.user, self.contest, entry_id)
        require(may_name_known_sender(self.user, entry))
        set_known_address(entry.station, self.given(DeskKnownSenderSerializer)["address"], self.user)
        return Response(status=204)
