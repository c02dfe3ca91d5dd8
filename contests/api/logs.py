"""The logs that a contest has received, and sending one."""

from typing import Any

from django.conf import settings
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import Throttled
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import BaseThrottle

from contests.api.answers import Answers, submissions_for
from contests.api.base import BandFilter, Listing, Plain, PublicView, UpperFilter
from contests.common.guards import any_contest_at
from contests.common.refusal import RefusedError
from contests.entering.senders.parties import stands_apart
from contests.entering.uploads.actions import RAW_BYTES, store_upload, too_much
from contests.entering.uploads.allowance import TooOftenError
from contests.entering.uploads.sending import Origin, send_logs
from contests.models import Channel, Contest, Entry, Hold, Status, Upload, Version
from contests.results.received.listing import Received, logs_received
from scoring.calls import base_call
from scoring.findings import Severity


def _answer(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, help_text=help_text)


def _tick(help_text: str) -> serializers.BooleanField:
    return serializers.BooleanField(required=False, help_text=help_text)


class SendLogsSerializer(Plain):
    """An answer holds for every log. Write `logs.0.section` to answer for the first log alone."""

    files = serializers.ListField(
        child=serializers.FileField(), min_length=1, help_text="Logs, or zips of them."
    )
    declaration = serializers.BooleanField(help_text="True, to accept the contest's `declaration`.")
    email = _answer("For the receipt. By default the one in the log.")
    private_link = _answer("From an earlier upload, to replace that log or add a band to its station.")
    section = _answer("Codes with commas between, or CHECKLOG. By default what the log says.")
    power = _answer("In watts.")
    antenna = _answer("In words.")
    club = _answer("By default what the log says. Write none for no club.")
    join = _tick("Ask to count together with another sender's logs under this call or group.")
    call = _answer("Only for a log that lacks it.")
    locator = _answer("Only for a log that lacks it, or has only four characters.")
    exchange = _answer("The postcode or code that you sent. Only for a log that lacks it.")
    band = _answer("Only for a log that lacks it.")
    leave_out = _tick("As `logs.1.leave_out`, to send the others without this one.")
    club_call = _tick("If among the contest's `questions`.")
    novice = _tick("If among the contest's `questions`.")
    youth = _tick("If among the contest's `questions`.")
    single_antenna = _tick("If among the contest's `questions`.")
    power_permit = _tick("If among the contest's `questions`.")
    licence_class = _answer("If among the contest's `questions`: full, intermediate or foundation.")
    shared_with = _answer("If among the contest's `questions`: calls with spaces between.")
    group = _answer("If among the contest's `questions`.")


class LogFindingSerializer(Plain):
    code = serializers.CharField()
    severity = serializers.ChoiceField([severity.value for severity in Severity])
    line = serializers.IntegerField(allow_null=True)
    message = serializers.CharField()


class SentLogSerializer(Plain):
    file = serializers.CharField()
    call = serializers.CharField()
    locator = serializers.CharField()
    band = serializers.CharField()
    sections = serializers.ListField(child=serializers.CharField())
    qsos = serializers.IntegerField(help_text="The records read.")
    claimed_score = serializers.IntegerField()
    status = serializers.ChoiceField([Status.ACCEPTED.value, Status.HELD.value])
    hold = serializers.ChoiceField(Hold.values, allow_null=True, help_text="Why it waits for a manager.")
    late = serializers.BooleanField()
    check_log = serializers.BooleanField()
    private_link = serializers.URLField(allow_null=True, help_text="Keep it secret. Null if it is another's.")
    apart = serializers.BooleanField(
        help_text="Its call or group has logs of another sender, and is not joined to them."
    )
    findings = LogFindingSerializer(many=True)


class ReceiptSerializer(Plain):
    logs = SentLogSerializer(many=True)
    receipt_mailed = serializers.BooleanField(help_text="False once a network has had many addresses mailed.")


class ReceivedLogSerializer(Plain):
    call = serializers.CharField()
    band = serializers.CharField()
    check_log = serializers.BooleanField()
    borrowed = serializers.BooleanField(help_text="A check log from a concurrent contest.")
    late = serializers.BooleanField()
    section = serializers.CharField(allow_null=True, help_text="Null until the deadline for logs.")
    claimed_score = serializers.IntegerField(allow_null=True, help_text="Likewise, and for a check log.")


class ReceivedQuery(Plain):
    band = BandFilter()
    call = UpperFilter("With or without prefix and suffix.")


class Logs(PublicView, Listing):
    tag = "logs"
    query_class = ReceivedQuery
    serializer_class = ReceivedLogSerializer
    parser_classes = (MultiPartParser,)

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The logs received so far."""
        return super().get(request, *args, **kwargs)

    def items(self) -> list[Received]:
        wanted = self.wanted()
        station = base_call(wanted["call"]) if "call" in wanted else None
        return [
            log
            for log in logs_received(any_contest_at(self.kwargs["slug"]))
            if wanted.get("band") in (None, log.band) and station in (None, base_call(log.call))
        ]

    def get_throttles(self) -> list[BaseThrottle]:
        # Uploads have the upload page's allowance in its place.
        return [] if self.request.method == "POST" else super().get_throttles()

    @extend_schema(request=SendLogsSerializer, responses={201: ReceiptSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Send logs, under the rules of the upload page. All are taken or none is."""
        contest = any_contest_at(slug)
        if contest.publication and contest.publication.source:
            raise RefusedError("These results were imported as tables, so the contest takes no logs.")
        answers = Answers(request.data)
        upload = _store(request, contest, _linked_entry(contest, answers.get("private_link")))
        try:
            origin = Origin(request.META["REMOTE_ADDR"], joins=bool(answers.ticked("join")))
            versions = send_logs(contest, upload, *submissions_for(upload, contest, answers), origin)
        finally:
            # The sender has no way back to it, and it holds personal data.
            Upload.objects.filter(pk=upload.pk, confirmed_at=None).delete()
        receipt = {"logs": map(_sent, versions), "receipt_mailed": upload.receipt_mailed}
        response = Response(ReceiptSerializer(receipt).data, 201)
        add_never_cache_headers(response)
        return response


def _linked_entry(contest: Contest, link: str | None) -> Entry | None:
    if link is None:
        return None
    token = link.partition("?")[0].rstrip("/").rpartition("/")[2]
    entries = contest.entries.exclude(current=None)
    if token.isprintable() and (entry := entries.filter(token=token).first()):
        return entry
    raise serializers.ValidationError({"private_link": "This is not a private link of this contest."})


def _store(request: Request, contest: Contest, entry: Entry | None) -> Upload:
    files = request.FILES.getlist("files")
    try:
        if sum(file.size for file in files) > RAW_BYTES:
            raise too_much()
        named = ((file.name, file.read()) for file in files)
        return store_upload(named, contest, entry, Channel.API, address=request.META["REMOTE_ADDR"])
    except TooOftenError as refusal:
        raise Throttled(refusal.seconds, str(refusal)) from None
    except RefusedError as refusal:
        raise serializers.ValidationError({"files": str(refusal)}) from None


def _sent(version: Version) -> dict[str, Any]:
    link = f"{settings.SITE_URL}{version.entry.private_path}" if version.sender_has_link else None
    return {
        **version.header,
        **vars(version),
        "sections": version.sections or [],
        "hold": version.hold or None,
        "private_link": link,
        "apart": stands_apart(version),
    }
