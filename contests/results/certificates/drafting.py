"""Who gets which certificate, on what grounds. Only published results and logs' public fields are read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.utils import translation

from contests.common.language import ENGLISH
from contests.models import LogResult, Publication
from contests.models.certificate import Certificate
from contests.models.certificate_wording import Fact, Grounds, Part, Wording
from contests.results.certificates.words import CLUB, OPERATOR, OPERATORS, worded
from contests.results.series.standings import Standings
from contests.runs.stored import engine_tables
from scoring.awards import Awarded, contest_awards
from scoring.entries import Declarations, Entry
from scoring.log import Log
from scoring.results import UNASSIGNED, Row, Standing, Summary, Table, TableKind
from scoring.series import YearTable
from scoring.storage import from_json, to_json


def contest_certificates(publication: Publication) -> Iterator[Certificate]:
    """Awards first; then one for each line in a table of stations, and for each log that is in none."""
    summaries, entries = _logs_of(publication.run_id)
    tables, contest = engine_tables(publication.run_id), publication.contest
    grounds = Grounds(
        first=contest.starts_at,
        last=contest.ends_at - datetime.resolution,
        published=publication.published_at,
        publication=publication.number,
    )
    blank = Wording(event=contest.title, name="", simulated=contest.simulated, grounds=grounds)
    lines = {(table.name, row.station, row.call): (table, row) for table in tables for row in table.rows}
    for won in contest_awards(publication.run.rulebook, tables, entries):
        table, row = lines[won.table, won.station, won.call]
        wording = _as_award(_of_row(blank, table, row, entries), won)
        yield _certificate(wording, row.station, table.name, row.entries, [won.place, row.score], won.title)
    placed: set[int] = set()
    for table, row in lines.values():
        if table.kind not in (TableKind.CLUB, TableKind.LIST):
            placed.update(row.entries)
            rank, name = (None, table.band) if table.section == UNASSIGNED else (row.rank, table.name)
            wording = _of_row(blank, table, row, entries)
            yield _certificate(wording, row.station, name, row.entries, [rank, row.score])
    for log in summaries:
        if log.entry not in placed and log.standing in (Standing.ENTERED, Standing.CHECK_LOG):
            is_check_log = log.standing == Standing.CHECK_LOG
            part, score = (Part.CHECK_LOG, None) if is_check_log else (Part.UNRANKED, log.score)
            wording = replace(blank, name=log.call, credits=_credits([entries[log.entry].log], log.call))
            wording = _with(wording, part=part, table=log.band, score=score, **_worked(log))
            yield _certificate(wording, log.station, log.band, [log.entry], [None, score])


def year_certificates(standings: Standings) -> Iterator[Certificate]:
    rounds = standings.rounds
    grounds = Grounds(
        first=rounds[0].starts_at,
        last=rounds[-1].starts_at,
        published=max(contest.publication.published_at for contest in rounds if contest.publication),
        part=Part.EVERY_ROUND,
    )
    simulated = standings.series.simulated or any(contest.simulated for contest in rounds)
    lines = {(table.name, row.station): (table, row) for table in standings.tables for row in table.rows}
    for won in standings.awards:
        wording = Wording(event=standings.series.title, name=won.call, simulated=simulated, grounds=grounds)
        if won.table:
            table, row = lines[won.table, won.station]
            wording = _with(
                wording,
                **_placed(table, row.rank or 0, sum(other.rank is not None for other in table.rows)),
                score=won.score,
                rounds=(sum(cell is not None for cell in row.cells), len(rounds)),
            )
        yield _certificate(
            _as_award(wording, won), won.station, won.table, [], [won.place, won.score], won.title
        )


def _logs_of(run_id: int) -> tuple[list[Summary], dict[int, Entry]]:
    """The entries have no records."""
    summaries, entries = [], {}
    logs = LogResult.objects.filter(run_id=run_id).order_by("id")
    for stored, header, declared in logs.values_list(
        "packed_summary", "version__header", "version__declared"
    ):
        summary = from_json(Summary, stored)
        # A ruling may have corrected the call, and with it the country.
        log = Log(**header | {"operators": tuple(header["operators"]), "call": summary.call})
        summaries.append(summary)
        entries[summary.entry] = Entry(log, summary.entry, declared=from_json(Declarations, declared))
    return summaries, entries


def _certificate(
    wording: Wording, station: str, table: str, entries: Iterable[int], result: list[Any], award: str = ""
) -> Certificate:
    with translation.override(ENGLISH):  # Any visitor's request may be the one that issues it.
        wording = worded(wording)
    return Certificate(
        station=station,
        table=table,
        award=award,
        entries=list(entries),
        result=[wording.name, *result],
        packed_wording=to_json(wording),
    )


def _with(wording: Wording, **grounds: Any) -> Wording:
    return replace(wording, grounds=wording.grounds and replace(wording.grounds, **grounds))


def _of_row(blank: Wording, table: Table, row: Row, entries: dict[int, Entry]) -> Wording:
    is_club = table.kind == TableKind.CLUB
    logs = [] if is_club else [entries[entry].log for entry in row.entries]
    wording = _with(
        replace(blank, name=row.call, credits=_credits(logs, row.call)), score=row.score, **_worked(row)
    )
    if table.section == UNASSIGNED:
        return _with(wording, table=table.band)
    country = "" if is_club else row.country
    return _with(
        wording, **_placed(table, row.rank, len(table.rows)), country=country, national_rank=row.national_rank
    )


def _as_award(wording: Wording, won: Awarded) -> Wording:
    return _with(replace(wording, is_award=True, place=won.place), award=won.title)


def _placed(table: Table | YearTable, rank: int, out_of: int) -> dict[str, Any]:
    title = "" if table.title in table.name else table.title
    return {"part": Part.RANKED, "rank": rank, "out_of": out_of, "table": table.name, "title": title}


def _worked(result: Row | Summary) -> dict[str, Any]:
    odx = result.odx and (result.odx.call, result.odx.km)
    return {"qsos": result.qsos, "locator": result.locator, "odx": odx}


def _credits(logs: Sequence[Log], call: str) -> tuple[Fact, ...]:
    operators = list(dict.fromkeys(operator for log in logs for operator in log.operators))
    credits = []
    if operators and not (len(operators) == 1 and operators[0] in call.split("/")):
        credits.append(Fact(OPERATORS if len(operators) > 1 else OPERATOR, ", ".join(operators)))
    if club := next((log.club for log in logs if log.club), ""):
        credits.append(Fact(CLUB, club))
    return tuple(credits)
