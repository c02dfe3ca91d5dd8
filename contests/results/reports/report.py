"""Gathers what a log's report shows. Only what is named here reaches the page."""

from collections import Counter
from typing import Any

from contests.common.country_names import COUNTRY_NAMES
from contests.common.voice import titled, voice
from contests.models import LogResult, Publication, ResultRow
from contests.results.drawing import charts
from contests.results.drawing.maps import Spot, log_map
from contests.results.drawing.steps import Steps
from contests.results.reports.causes import CauseWriter
from contests.results.reports.qsos import QsoWriter
from contests.results.reports.score import collections, lost_from_claim, sum_of
from contests.results.reports.spots import points_by_direction, spot_of
from scoring.bands import BAND_INDEX
from scoring.countries import country_of
from scoring.evidence import qsos_of
from scoring.locators import is_locator
from scoring.log import to_minute
from scoring.sentences import describe_fault


def result_of(publication: Publication, entry_id: int) -> LogResult | None:
    results = LogResult.objects.select_related("version", "outcomes", "run", "entry")
    return results.filter(run=publication.run_id, entry=entry_id).first()


def report_of(publication: Publication, result: LogResult, dispute: str = "") -> dict[str, Any]:
    """`dispute` is the address of the complaint form, for the entrant's own copy of the report."""
    publication.run = run = result.run
    judged, rulebook = result.judged(), run.rulebook
    summary, log, qsos = judged.summary, judged.log, qsos_of(judged)
    writer = QsoWriter(summary, publication.get_absolute_url(), publication.contest.slug, log.exchange)
    country = country_of(summary.call)
    sections = [titled(rulebook.sections[code].title) or code for code in summary.sections]
    causes = CauseWriter(writer, rulebook, dispute)
    counting = [qso for qso in qsos if qso.verdict.counts]
    lost = [qso for qso in qsos if qso.verdict.deleted]
    idle = [qso for qso in qsos if not (qso.verdict.counts or qso.verdict.deleted)]
    worked = [spot_of(qso, f"#line-{qso.record.line}") for qso in counting]
    missed = [spot_of(qso, f"#why-{qso.record.line}") for qso in lost]
    hours = Counter(to_minute(qso.record.time) // 60 for qso in counting if qso.record.time)
    return {
        "publication": publication,
        "summary": summary,
        "whereabouts": [
            part
            for part in (summary.locator, country and COUNTRY_NAMES.get(country.prefix), *sections)
            if part
        ],
        "equipment": {name: getattr(log, name) for name in ("power", "antenna", "operators")},
        "claimed_in_file": None if log.claimed_score in (0, summary.claimed_score) else log.claimed_score,
        "bands": _logs_of_station(result),
        "places": _places(run.pk, summary.entry, rulebook.ranked_as(summary.band)),
        "sum": sum_of(summary, qsos, rulebook),
        "lost_percent": lost_from_claim(summary),
        "collections": collections(summary, rulebook),
        "dispute": dispute,
        "faults": [describe_fault(fault, voice) for fault in summary.faults],
        "lost": causes.causes(lost),
        "idle": causes.causes(idle),
        "miscopies": writer.miscopies(qsos),
        "rows": writer.rows(qsos, rulebook),
        "records": len(qsos),
        "map": log_map(
            Spot(summary.call, summary.locator), worked, missed, summary.odx, Steps.over(run.period)
        ),
        "squares": sorted(Counter(spot.locator[:4] for spot in worked if is_locator(spot.locator)).items()),
        "hours": charts.by_hour(hours, run.period),
        "directions": charts.by_direction(points_by_direction(summary.locator, counting)),
    }


def _logs_of_station(result: LogResult) -> list[tuple[int, str]]:
    """Each entry with its band, and a rover's with its locator as published: the entry's own may change."""
    siblings = result.run.logs.filter(entry__station=result.entry.station)
    headers = dict(siblings.values_list("entry", "version__header"))
    roves = result.run.rulebook.checking.rover_km and len({own["locator"] for own in headers.values()}) > 1
    return [
        (entry, f"{own['band']} {own['locator']}" if roves else own["band"])
        for entry, own in sorted(headers.items(), key=lambda pair: (BAND_INDEX[pair[1]["band"]], pair[0]))
    ]


def _places(run_id: int, entry_id: int, band: str) -> list[tuple[ResultRow, str]]:
    """Each row that this log is part of, with the factor that its table gives the band."""
    return [(row, row.table.factors.get(band, "")) for row in ResultRow.holding(run_id, [entry_id])]
