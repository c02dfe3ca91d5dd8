"""Reads a published run once, for the overview and the station pages."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from contests.models import Contest, Publication, ResultRow, Run
from contests.models.digest import Digest, StationTrace
from contests.results.overview.figures import Overview
from contests.runs.stored import judged_logs
from scoring.calls import base_call, is_call, without_uk_region
from scoring.results import JudgedLog, Summary, TableKind
from scoring.storage import from_json, to_json
from scoring.verdicts import Verdict

_NO_PART_OF_A_LOG = (Verdict.OUTSIDE_PERIOD, Verdict.DUPE, Verdict.WRONG_CALL)


@lru_cache(maxsize=1 << 15)
def station_key(call: str) -> str:
    """What a station keeps wherever it operates. Empty for text that is no call."""
    return without_uk_region(base_call(call)) if is_call(call) else ""


def newest_publications() -> QuerySet[Publication]:
    return Publication.objects.filter(pk__in=Contest.objects.values("publication"))


def missing() -> QuerySet[Publication]:
    return newest_publications().filter(run__digest=None)


def prepare_missing() -> None:
    for run_id in missing().values_list("run", flat=True):
        digest_of(run_id)


def overview_of(publication: Publication) -> Overview:
    return from_json(Overview, digest_of(publication.run_id).overview)


def digest_of(run_id: int) -> Digest:
    with transaction.atomic():
        # Whoever comes second waits here for the first to commit, and then reads its work.
        digest, new = Digest.objects.get_or_create(run_id=run_id)
        if new:
            _fill(digest)
    return digest


def _fill(digest: Digest) -> None:
    overview, places, traces = Overview(), _places(digest.pk), []
    heard: defaultdict[tuple[str, str], list[list[Any]]] = defaultdict(list)
    for judged in judged_logs(Run.objects.get(pk=digest.pk)):
        summary = judged.summary
        overview.add(judged)
        _collect(judged, heard)
        result = _result(summary) | places.get(summary.entry, {})
        own = {"station": station_key(summary.call), "band": summary.band, "qsos": summary.qsos}
        traces.append(StationTrace(digest=digest, **own, sent_log=True, result=result))
    sent = {(trace.station, trace.band) for trace in traces}
    traces += [
        StationTrace(digest=digest, station=station, band=band, qsos=len(rows), sent_log=False, heard=rows)
        for (station, band), rows in heard.items()
        if (station, band) not in sent
    ]
    StationTrace.objects.bulk_create(traces, batch_size=5000)
    digest.overview = to_json(overview)
    digest.save()


def _result(summary: Summary) -> dict[str, Any]:
    names = ("entry", "call", "locator", "section", "standing", "score")
    return {name: getattr(summary, name) for name in names} | {"odx": summary.odx and to_json(summary.odx)}


def _places(run_id: int) -> dict[int, dict[str, int]]:
    """Each entry's place in the first table of its own section."""
    rows = ResultRow.objects.filter(run=run_id, table__kind__in=(TableKind.BAND, TableKind.MULTIBAND))
    places = rows.order_by("-id").values_list("entries", "rank", "table__size", "national_rank")
    return {
        entry: {"rank": rank, "ranked": size, "national_rank": national}
        for entries, rank, size, national in places
        for entry in entries
    }


def _collect(judged: JudgedLog, heard: defaultdict[tuple[str, str], list[list[Any]]]) -> None:
    """Each row is the log's entry, call and locator, the km and verdict, then the record."""
    summary, outcomes = judged.summary, judged.outcomes
    rows = (outcomes["partner_entry"] == 0) & ~np.isin(outcomes["verdict"], _NO_PART_OF_A_LOG)
    judgements = zip(outcomes["km"][rows].tolist(), outcomes["verdict"][rows].tolist(), strict=True)
    for record, judgement in zip(judged.log.records[rows].tolist(), judgements, strict=True):
        values = [value.decode("ascii", "replace") if isinstance(value, bytes) else value for value in record]
        if station := station_key(values[2]):
            heard[station, summary.band].append(
                [summary.entry, summary.call, summary.locator, *judgement, *values]
            )
