"""A station over the years, from each contest's newest publication and nothing else."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from contests.models import Publication
from contests.models.digest import StationTrace
from contests.results import digests
from scoring.bands import BAND_INDEX
from scoring.evidence import Record
from scoring.results import Odx
from scoring.verdicts import Verdict


@dataclass(frozen=True, slots=True, kw_only=True)
class Appearance:
    publication: Publication
    entry: int
    call: str
    band: str
    locator: str
    section: str
    standing: str
    score: int
    qsos: int
    odx: Odx | None
    rank: int | None = None
    ranked: int | None = None  # The size of its table.
    national_rank: int | None = None


@dataclass(frozen=True, slots=True)
class Absence:
    """The station was worked on this band, and sent no log."""

    publication: Publication
    band: str
    qsos: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Heard:
    """A partner's record, turned round: `sent` is what the station without a log sent."""

    band: str
    time: datetime | None
    call: str  # As the partner logged it, like the locator.
    locator: str
    partner: str
    partner_locator: str
    entry: int  # The partner's, like the line and the verdict.
    line: int
    mode: str
    sent_report: str
    sent_serial: int | None
    received_report: str
    received_serial: int | None
    km: int
    verdict: Verdict


def history_of(call: str) -> list[Appearance]:
    """Newest first."""
    return [
        Appearance(
            publication=publication,
            band=trace.band,
            qsos=trace.qsos,
            **trace.result | {"odx": trace.result["odx"] and Odx(**trace.result["odx"])},
        )
        for publication, trace in _traces(call, sent_log=True)
    ]


def absences_of(call: str) -> list[Absence]:
    """Newest first."""
    return [
        Absence(publication, trace.band, trace.qsos) for publication, trace in _traces(call, sent_log=False)
    ]


def _traces(call: str, *, sent_log: bool) -> list[tuple[Publication, StationTrace]]:
    station = digests.station_key(call.upper())
    if not station:
        return []
    digests.prepare_missing()
    newest = digests.newest_publications()
    own = StationTrace.objects.filter(station=station, sent_log=sent_log, digest__in=newest.values("run"))
    traces = sorted(own.defer("heard"), key=lambda trace: BAND_INDEX[trace.band])
    publications = newest.filter(run__in={trace.digest_id for trace in traces}).select_related("contest")
    return [
        (publication, trace)
        for publication in publications.order_by("-contest__starts_at", "-pk")
        for trace in traces
        if trace.digest_id == publication.run_id
    ]


def rebuilt_log(publication: Publication, call: str, band: str | None = None) -> list[Heard]:
    """By band, then time. Empty for a band on which the station sent a log."""
    digest = digests.digest_of(publication.run_id)
    traces = digest.traces.filter(station=digests.station_key(call.upper()), sent_log=False)
    heard = [_heard(trace.band, row) for trace in traces if band in (None, trace.band) for row in trace.heard]
    return sorted(
        heard,
        key=lambda qso: (BAND_INDEX[qso.band], qso.time.timestamp() if qso.time else 0, qso.sent_serial or 0),
    )


def _heard(band: str, row: list[Any]) -> Heard:
    entry, partner, partner_locator, km, verdict, *values = row
    record = Record.unpack(tuple(value.encode() if isinstance(value, str) else value for value in values))
    return Heard(
        band=band,
        time=record.time,
        call=record.call,
        locator=record.locator,
        partner=partner,
        partner_locator=partner_locator,
        entry=entry,
        line=record.line,
        mode="/".join(reversed(record.mode.split("/"))),
        sent_report=record.received_report,
        sent_serial=record.received_serial,
        received_report=record.sent_report,
        received_serial=record.sent_serial,
        km=km,
        verdict=Verdict(verdict),
    )
