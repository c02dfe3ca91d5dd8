"""A station over the years, from each contest's newest publication and nothing else."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from django.db.models import Q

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
    score: int | None  # Imported results may not give this, the QSOs or the band.
    qsos: int | None
    odx: Odx | None
    rank: int | None = None
    ranked: int | None = None  # The size of its table.
    national_rank: int | None = None
    percent_of_winner: int | None = None
    station: str
    club: str
    club_key: str
    squares: str  # With spaces between.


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
    """With any log that was sent under another call, but that its partners logged as this one."""
    station = _key(call)
    return appearances(Q(station=station) | Q(heard_as=station)) if station else []


def appearances(which: Q) -> list[Appearance]:
    """Newest first, of the digests that there are."""
    names = [field.name for field in fields(Appearance) if field.name not in ("publication", "odx")]
    traces = digests.published_traces().filter(which).values("digest_id", "odx", *names)
    return [
        Appearance(
            publication=publication,
            odx=trace["odx"] and Odx(**trace["odx"]),
            **{name: trace[name] for name in names},
        )
        for publication, trace in _with_publications(traces)
    ]


def absences_of(call: str) -> list[Absence]:
    """Newest first."""
    runs = digests.newest_publications().values("run")
    traces = StationTrace.objects.filter(station=_key(call), digest__in=runs).values(
        "digest_id", "band", "qsos"
    )
    return [
        Absence(publication, trace["band"], trace["qsos"])
        for publication, trace in _with_publications(traces)
    ]


def _key(call: str) -> str:
    """A log's own call has a page even if it does not look like one."""
    call = call.upper()
    return digests.station_key(call) or (call if call.isprintable() else "")


def _with_publications(traces: Iterable[Any]) -> list[tuple[Publication, Any]]:
    by_run = defaultdict(list)
    for trace in sorted(traces, key=lambda trace: BAND_INDEX.get(trace["band"], len(BAND_INDEX))):
        by_run[trace["digest_id"]].append(trace)
    publications = digests.newest_publications().filter(run__in=list(by_run)).select_related("contest")
    brief = publications.defer("contest__rulebook_text", "contest__rulebook_settings", "yellow_cards")
    return [
        (publication, trace)
        for publication in brief.order_by("-contest__starts_at", "-pk")
        for trace in by_run[publication.run_id]
    ]


def rebuilt_log(publication: Publication, call: str, band: str | None = None) -> list[Heard]:
    """By band, then time. Empty for a band on which the station sent a log."""
    digest = digests.digest_of(publication.run_id)
    traces = digest.traces.filter(station=digests.station_key(call.upper()))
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
