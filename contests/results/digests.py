"""Reads a published run once, for the overview and the pages that span the years."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from time import monotonic
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Q, QuerySet

from contests.models import Contest, Publication, ResultRow, Run
from contests.models.digest import Digest, LogTrace, StationTrace
from contests.results.drawing.steps import Steps
from contests.results.overview.figures import LongQso, Overview, longest_confirmed
from contests.results.overview.replay import Replay
from contests.runs.imported import ImportedLog, imported_logs
from contests.runs.stored import judged_logs
from scoring.calls import base_call, without_uk_region
from scoring.locators import is_locator
from scoring.readers.fields import is_station
from scoring.results import UNASSIGNED, JudgedLog, TableKind
from scoring.storage import from_json, to_json
from scoring.tables.clubs import club_key
from scoring.verdicts import COUNTS, Verdict

_NO_PART_OF_A_LOG = (Verdict.OUTSIDE_PERIOD, Verdict.DUPE, Verdict.WRONG_CALL)
_PATIENCE_SECONDS = 2
_FEW_LOGS = 150
_AT_HAND: set[int] = set()
CLUB_LETTERS = 100  # A longer name gets no page.


@lru_cache(maxsize=1 << 15)
def station_key(call: str) -> str:
    """What a station keeps wherever it operates. Empty for text that is no call."""
    return without_uk_region(base_call(call)) if is_station(call) else ""


def newest_publications() -> QuerySet[Publication]:
    return Publication.objects.filter(pk__in=Contest.objects.values("publication"))


def missing() -> QuerySet[Publication]:
    return newest_publications().filter(run__digest=None).order_by("-published_at")


def prepare_missing() -> None:
    for run_id in missing().values_list("run", flat=True):
        digest_of(run_id)


def catch_up() -> bool:
    """Derives what a page can wait for, and leaves the rest to a worker. Whether all are now there."""
    until = monotonic() + _PATIENCE_SECONDS
    for run_id in missing().values_list("run", flat=True):
        if monotonic() > until:
            return False
        digest_of(run_id)
    return True


def published_traces() -> QuerySet[LogTrace]:
    return LogTrace.objects.filter(digest__in=newest_publications().values("run"))


def overview_of(publication: Publication) -> Overview:
    stored = Digest.objects.filter(run=publication.run_id).values_list("overview", flat=True).first()
    return from_json(Overview, stored or digest_of(publication.run_id).overview)


def is_at_hand(run_id: int) -> bool:
    """Whether its digest is there, or quick to derive. The busiest pages must not wait for a large one."""
    if (
        run_id not in _AT_HAND
        and Run.objects.filter(Q(digest__isnull=False) | Q(log_count__lte=_FEW_LOGS), pk=run_id).exists()
    ):
        _AT_HAND.add(run_id)
    return run_id in _AT_HAND


def overview_at_hand(publication: Publication) -> Overview | None:
    return overview_of(publication) if is_at_hand(publication.run_id) else None


def digest_of(run_id: int) -> Digest:
    with transaction.atomic():
        # Whoever comes second waits here for the first to commit, and then reads its work.
        digest, new = Digest.objects.get_or_create(run_id=run_id)
        if new:
            _fill(digest)
    return digest


def _fill(digest: Digest) -> None:
    if imported := imported_logs(digest.pk):
        LogTrace.objects.bulk_create(_imported_traces(digest, imported), batch_size=2000)
        digest.overview = to_json(Overview())
        digest.save()
        return
    run = Run.objects.get(pk=digest.pk)
    overview, replay, places, logs = Overview(), Replay(Steps.over(run.period)), _places(run.pk), []
    heard: defaultdict[tuple[str, str], list[list[Any]]] = defaultdict(list)
    for judged in judged_logs(run):
        longest = longest_confirmed(judged)
        overview.add(judged, longest)
        replay.add(judged)
        _collect(judged, heard)
        logs.append(
            LogTrace(digest=digest, **_facts(judged, longest), **places.get(judged.summary.entry, {}))
        )
    sent = {(log.station, log.band) for log in logs}
    absent = [
        StationTrace(digest=digest, station=station, band=band, qsos=len(rows), heard=rows)
        for (station, band), rows in heard.items()
        if (station, band) not in sent
    ]
    LogTrace.objects.bulk_create(logs, batch_size=2000)
    StationTrace.objects.bulk_create(absent, batch_size=5000)
    digest.overview, digest.replay = to_json(overview), replay.hops()
    digest.save()


def _facts(judged: JudgedLog, longest: list[LongQso]) -> dict[str, Any]:
    summary = judged.summary
    names = ("entry", "call", "locator", "country", "band", "section", "standing", "score", "qsos")
    counting = judged.log.records["locator"][COUNTS[judged.outcomes["verdict"]]]
    squares = (square.decode("ascii", "replace") for square in np.unique(counting.astype("S4")).tolist())
    club = "".join(filter(str.isprintable, summary.club))
    return {name: getattr(summary, name) for name in names} | {
        "station": station_key(summary.call) or summary.call,
        "heard_as": next(
            (station_key(fault.value) for fault in summary.faults if fault.kind == "own_call"), ""
        ),
        "club": club,
        "club_key": key if len(key := club_key(club)) <= CLUB_LETTERS else "",
        "squares": " ".join(filter(is_locator, squares)),
        "odx": summary.odx and to_json(summary.odx),
        "longest": to_json(longest[0]) if longest else None,
        "longest_km": longest[0].km if longest else 0,
    }


def _imported_traces(digest: Digest, logs: list[ImportedLog]) -> Iterator[LogTrace]:
    """A row that is given twice is one log, and an overall table only sums up the logs on the bands."""
    names = ("entry", "call", "locator", "country", "club", "band", "standing", "score", "qsos")
    places, on_a_band = _places(digest.pk, tuple(TableKind)), {log.station for log in logs if log.band}
    different = {replace(log, entry=0): log for log in reversed(logs)}
    for log in sorted(different.values(), key=lambda log: log.entry):
        if log.band or log.station not in on_a_band:
            yield LogTrace(
                digest=digest,
                **{name: getattr(log, name) for name in names},
                **places.get(log.entry, {}),
                station=station_key(log.call) or log.station,
                section=log.shown_section,
                club_key=club_key(log.club)[:CLUB_LETTERS],
                odx=log.odx and to_json(log.odx),
                longest_km=0,  # No second log confirms its ODX.
            )


def _places(
    run_id: int, kinds: tuple[TableKind, ...] = (TableKind.BAND, TableKind.MULTIBAND)
) -> dict[int, dict[str, int]]:
    """Each entry's place in the first table of its own section."""
    rows = ResultRow.objects.filter(run=run_id, table__kind__in=kinds)
    columns = ("table", "entries", "rank", "table__size", "national_rank", "score")
    winning: dict[int, int] = {}
    places: dict[int, dict[str, int]] = {}
    for table, entries, rank, size, national, score in rows.exclude(table__section=UNASSIGNED).values_list(
        *columns
    ):
        percent = min(max(100 * score // (winning.setdefault(table, score) or 1), 0), 100)
        for entry in entries:
            places.setdefault(
                entry, {"rank": rank, "ranked": size, "national_rank": national, "percent_of_winner": percent}
            )
    return places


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
