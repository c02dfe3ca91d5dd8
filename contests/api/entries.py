"""A publication's logs, and their QSOs with verdicts and evidence."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import generics, serializers

from contests.api.base import BandFilter, Listing, Plain, PublicationQuery, PublishedView, UpperFilter, url_of
from contests.api.results import UNKNOWN, Figures
from contests.models import LogResult
from contests.runs.imported import ImportedLog, imported_logs
from scoring.bands import BAND_INDEX
from scoring.calls import base_call
from scoring.evidence import Qso, qsos_of
from scoring.export import qso_fields, summary_fields
from scoring.results import Standing, Summary
from scoring.verdicts import Verdict

VERDICTS = [verdict.code for verdict in Verdict]
STANDINGS = [standing.value for standing in Standing]
_NOT_IMPORTED = "Null only for imported results."


def _words(help_text: str | None = None) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class NoteSerializer(Plain):
    code = serializers.CharField()
    message = serializers.CharField()


class PenaltySerializer(NoteSerializer):
    points = serializers.IntegerField()


class FaultSerializer(Plain):
    kind = serializers.CharField()
    agreeing = serializers.IntegerField(help_text="How many records show it,")
    out_of = serializers.IntegerField(help_text="of those that could.")
    minutes = serializers.IntegerField(help_text="How far the clock is ahead.")
    value = serializers.CharField(help_text="The locator or call that the partners logged.")
    message = serializers.CharField()


class EntrySerializer(Figures):
    """score = points × multiplier + bonus − penalties, and never below 0."""

    entry = serializers.IntegerField(help_text="Its id, which is the same in each publication.")
    sections = _words()
    standing = serializers.ChoiceField(STANDINGS)
    score = serializers.IntegerField(allow_null=True, help_text=UNKNOWN)
    used_for_checking = serializers.BooleanField(allow_null=True, help_text=_NOT_IMPORTED)
    points = serializers.IntegerField(allow_null=True, help_text=_NOT_IMPORTED)
    multiplier = serializers.IntegerField(allow_null=True, help_text=_NOT_IMPORTED)
    multipliers = serializers.DictField(child=_words(), help_text="What was worked, by kind.")
    bonus = serializers.IntegerField(allow_null=True, help_text=_NOT_IMPORTED)
    penalties = PenaltySerializer(many=True)
    faults = _words("Ways in which the log is wrong as a whole, such as clock.")
    fault_details = FaultSerializer(many=True)
    notes = NoteSerializer(many=True)
    page_url = serializers.URLField(help_text="Its log report, or for imported results its station's page.")
    qsos_url = serializers.URLField(allow_null=True, help_text=_NOT_IMPORTED)
    edi_url = serializers.URLField(allow_null=True, help_text=_NOT_IMPORTED)


class RecordSerializer(Plain):
    line = serializers.IntegerField(help_text="In the file that was sent, from 1.")
    time = serializers.DateTimeField(allow_null=True)
    call = serializers.CharField()
    mode = serializers.CharField()
    sent_report = serializers.CharField()
    sent_serial = serializers.IntegerField(allow_null=True)
    received_report = serializers.CharField()
    received_serial = serializers.IntegerField(allow_null=True)
    exchange = serializers.CharField()
    locator = serializers.CharField()
    claimed_points = serializers.IntegerField(allow_null=True)


class VotesSerializer(Plain):
    agreeing = serializers.IntegerField()
    out_of = serializers.IntegerField()


class PartnerSerializer(Plain):
    entry = serializers.IntegerField()
    call = serializers.CharField()
    faults = _words("Those that its log was corrected for.")
    verdict = serializers.ChoiceField(VERDICTS, allow_null=True, help_text="On the partner's own record.")
    differs = _words("What the partner miscopied.")
    record = RecordSerializer(allow_null=True, help_text="Null if its log does not have the QSO.")


class EvidenceSerializer(Plain):
    reason = serializers.CharField(allow_null=True, help_text="Which of the verdict's causes applied.")
    differs = _words("Each field that is not what the partner sent.")
    expected_locator = serializers.CharField(allow_null=True)
    expected_exchange = serializers.CharField(allow_null=True)
    votes = VotesSerializer(allow_null=True, help_text="On the locator of a station that sent no log.")
    earlier_line = serializers.IntegerField(allow_null=True, help_text="For a dupe, the record that counts.")
    partner = PartnerSerializer(allow_null=True, help_text="The log that it was checked against.")


class QsoSerializer(RecordSerializer):
    verdict = serializers.ChoiceField(VERDICTS)
    points = serializers.IntegerField()
    km = serializers.IntegerField()
    explanation = serializers.CharField()
    evidence = EvidenceSerializer()


class EntryQuery(PublicationQuery):
    band = BandFilter()
    section = UpperFilter("A section's code, or CHECKLOG.")
    country = UpperFilter("A country's main prefix, such as S5.")
    call = UpperFilter("With or without prefix and suffix.")
    standing = serializers.ChoiceField(STANDINGS, required=False)


class QsoQuery(PublicationQuery):
    verdict = serializers.ChoiceField(VERDICTS, required=False)
    lost = serializers.BooleanField(
        required=False, allow_null=True, help_text="Whether it is among the entry's `deleted_qsos`."
    )
    call = UpperFilter("The station worked, with or without prefix and suffix.")


class _Entries(PublishedView):
    tag = "entries"
    serializer_class: Any = EntrySerializer

    def results(self) -> Any:
        return LogResult.objects.filter(run_id=self.publication.run_id)

    def shown(self, summary: Summary | ImportedLog) -> dict[str, Any]:
        if isinstance(summary, ImportedLog):
            return _imported_fields(summary)
        place = (self.kwargs["slug"], self.publication.number, summary.entry)
        return summary_fields(summary) | {
            "page_url": url_of("report", *place),
            "qsos_url": self.link("api:qsos", summary.entry),
            "edi_url": url_of("download-log", *place),
        }


def _imported_fields(log: ImportedLog) -> dict[str, Any]:
    given = {name: getattr(log, name, None) for name in EntrySerializer._declared_fields}
    lists: dict[str, Any] = {name: [] for name in ("penalties", "faults", "fault_details", "notes")}
    page = url_of("station", log.station)
    return given | lists | {"section": log.shown_section, "multipliers": {}, "page_url": page}


class EntryList(_Entries, Listing):
    """Each log with its score, check logs included: by band, then call."""

    query_class = EntryQuery

    def items(self) -> list[Summary] | list[ImportedLog]:
        wanted = self.wanted()
        if self.publication.source:
            logs = (log for log in imported_logs(self.publication.run_id) if _fits(log, wanted))
            return sorted(logs, key=lambda log: (BAND_INDEX.get(log.band, len(BAND_INDEX)), log.call))
        summaries = (result.summary for result in self.results().only("packed_summary").order_by("id"))
        return [summary for summary in summaries if _fits(summary, wanted)]


def _fits(summary: Summary | ImportedLog, wanted: dict[str, Any]) -> bool:
    section = summary.shown_section if isinstance(summary, ImportedLog) else summary.section
    has = {
        "band": [summary.band],
        "section": [code.upper() for code in (section, *summary.sections)],
        "country": [summary.country.upper()],
        "standing": [summary.standing.value],
    }
    if wanted.get("call") and base_call(wanted["call"]) not in (summary.station, base_call(summary.call)):
        return False
    return all(wanted[name] in values for name, values in has.items() if wanted.get(name))


class EntryDetail(_Entries, generics.RetrieveAPIView[Any]):
    """One log's score."""

    def get_object(self) -> dict[str, Any]:
        for log in imported_logs(self.publication.run_id) if self.publication.source else ():
            if log.entry == self.kwargs["entry"]:
                return self.shown(log)
        return self.shown(get_object_or_404(self.results(), entry_id=self.kwargs["entry"]).summary)


class QsoList(PublishedView, Listing):
    """One log's QSOs in the order of its file, after any ruling that corrects the log."""

    tag = "entries"
    query_class = QsoQuery
    serializer_class = QsoSerializer

    def items(self) -> list[Qso]:
        wanted = self.wanted()
        results = LogResult.objects.select_related("run", "version", "outcomes").defer("run__versions")
        result = get_object_or_404(results, run_id=self.publication.run_id, entry_id=self.kwargs["entry"])
        self.rulebook = result.run.rulebook
        station = base_call(wanted["call"]) if wanted.get("call") else None
        return [
            qso
            for qso in qsos_of(result.judged())
            if wanted.get("verdict") in (None, qso.verdict.code)
            and wanted.get("lost") in (None, qso.verdict.deleted)
            and station in (None, base_call(qso.record.call))
        ]

    def shown(self, qso: Qso) -> dict[str, Any]:
        return qso_fields(qso, self.rulebook)
