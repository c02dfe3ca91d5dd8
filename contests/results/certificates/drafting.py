"""Who gets which certificate, and in what words. Only published results and logs' public fields are read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from contests.common.formatting import days, number
from contests.models import LogResult, Publication
from contests.models.certificate import Certificate
from contests.models.certificate_wording import Fact, Wording
from contests.results.series.standings import Standings
from contests.results.tables.reading import COUNTRY_NAMES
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
    tables = engine_tables(publication.run_id)
    blank = Wording(
        event=publication.contest.title,
        dates=days(publication.contest),
        heading=_("Certificate of participation"),
        name="",
        placing="",
        source=_("Final results, publication %(number)s, of %(date)s.")
        % {"number": publication.number, "date": date_format(publication.published_at, "j F Y")},
        simulated=publication.contest.simulated,
    )
    lines = {(table.name, row.station, row.call): (table, row) for table in tables for row in table.rows}
    for won in contest_awards(publication.run.rulebook, tables, entries):
        table, row = lines[won.table, won.station, won.call]
        wording = _as_award(_of_row(blank, table, row, entries), won, row.rank)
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
            wording = replace(
                blank,
                name=log.call,
                placing=_("With thanks for a check log") if is_check_log else _("Took part"),
                table=log.band,
                facts=_facts(None if is_check_log else log.score, log),
                credits=_credits([entries[log.entry].log], log.call),
            )
            score = None if is_check_log else log.score
            yield _certificate(wording, log.station, log.band, [log.entry], [None, score])


def year_certificates(standings: Standings) -> Iterator[Certificate]:
    rounds = standings.rounds
    published = max(contest.publication.published_at for contest in rounds if contest.publication)
    blank = Wording(
        event=standings.series.title,
        dates=" – ".join(dict.fromkeys(date_format(c.starts_at, "F Y") for c in (rounds[0], rounds[-1]))),
        heading="",
        name="",
        placing=_("Entered every round"),
        source=_("Final results of all rounds, the last published on %(date)s.")
        % {"date": date_format(published, "j F Y")},
        simulated=standings.series.simulated or any(contest.simulated for contest in rounds),
    )
    lines = {(table.name, row.station): (table, row) for table in standings.tables for row in table.rows}
    for won in standings.awards:
        wording, rank = replace(blank, name=won.call), None
        if won.table:
            table, row = lines[won.table, won.station]
            rank, entered = row.rank, sum(cell is not None for cell in row.cells)
            wording = replace(
                wording,
                placing=_placing(rank or 0, sum(other.rank is not None for other in table.rows)),
                table=_table_in_words(table),
                facts=(
                    Fact(_("Score"), number(won.score)),
                    Fact(_("Rounds entered"), f"{entered} / {len(rounds)}"),
                ),
            )
        wording = _as_award(wording, won, rank)
        yield _certificate(wording, won.station, won.table, [], [won.place, won.score], won.title)


def _logs_of(run_id: int) -> tuple[list[Summary], dict[int, Entry]]:
    """The entries have no records."""
    summaries, entries = [], {}
    logs = LogResult.objects.filter(run_id=run_id).order_by("id")
    for packed, header, declared in logs.values_list(
        "packed_summary", "version__header", "version__declared"
    ):
        summary = from_json(Summary, packed)
        # A ruling may have corrected the call, and with it the country.
        log = Log(**header | {"operators": tuple(header["operators"]), "call": summary.call})
        summaries.append(summary)
        entries[summary.entry] = Entry(log, summary.entry, declared=from_json(Declarations, declared))
    return summaries, entries


def _certificate(
    wording: Wording, station: str, table: str, entries: Iterable[int], result: list[Any], award: str = ""
) -> Certificate:
    return Certificate(
        station=station,
        table=table,
        award=award,
        entries=list(entries),
        result=[wording.name, *result],
        packed_wording=to_json(wording),
    )


def _of_row(blank: Wording, table: Table, row: Row, entries: dict[int, Entry]) -> Wording:
    ranked = table.section != UNASSIGNED
    logs = [] if table.kind == TableKind.CLUB else [entries[entry].log for entry in row.entries]
    return replace(
        blank,
        heading=_("Certificate") if ranked and row.rank <= 3 else blank.heading,
        name=row.call,
        placing=_placing(row.rank, len(table.rows)) if ranked else _("Took part"),
        table=_table_in_words(table) if ranked else table.band,
        national=_national(row) if ranked and table.kind != TableKind.CLUB else "",
        facts=_facts(row.score, row),
        credits=_credits(logs, row.call),
    )


def _as_award(wording: Wording, won: Awarded, rank: int | None) -> Wording:
    """An award for only some stations has places of its own, and then both are given."""
    placing = wording.placing
    if won.place and won.place != rank:
        placing = _("%(place)s for this award; %(placing)s in the table") % {
            "place": ordinal(won.place),
            "placing": placing,
        }
    return replace(wording, heading=won.title, placing=placing, is_award=True, place=won.place)


def _placing(rank: int, size: int) -> str:
    return _("%(rank)s place of %(size)s") % {"rank": ordinal(rank), "size": number(size)}


def _national(row: Row) -> str:
    if row.country not in COUNTRY_NAMES:
        return ""
    return _("%(rank)s in %(country)s") % {
        "rank": ordinal(row.national_rank),
        "country": COUNTRY_NAMES[row.country],
    }


def _table_in_words(table: Table | YearTable) -> str:
    return table.name if table.title in table.name else f"{table.name} · {table.title}"


def _facts(score: int | None, result: Row | Summary) -> tuple[Fact, ...]:
    facts = [
        Fact(_("Score"), "" if score is None else number(score)),
        Fact(_("QSOs"), number(result.qsos) if result.qsos else ""),
        Fact(_("Locator"), result.locator),
    ]
    if odx := result.odx:
        facts.append(Fact(_("ODX, with %(call)s") % {"call": odx.call}, f"{number(odx.km)} km"))
    return tuple(fact for fact in facts if fact.value)


def _credits(logs: Sequence[Log], call: str) -> tuple[Fact, ...]:
    operators = list(dict.fromkeys(operator for log in logs for operator in log.operators))
    credits = []
    if operators and not (len(operators) == 1 and operators[0] in call.split("/")):
        credits.append(Fact(_("Operators") if len(operators) > 1 else _("Operator"), ", ".join(operators)))
    if club := next((log.club for log in logs if log.club), ""):
        credits.append(Fact(_("Club"), club))
    return tuple(credits)
