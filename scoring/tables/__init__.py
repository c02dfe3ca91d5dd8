"""The result tables. Check logs and disqualified entries are in none."""

from scoring.results import JudgedLog, Remark, Standing, Table
from scoring.roster import Participant
from scoring.rulebook import Rulebook
from scoring.tables.by_section import section_tables
from scoring.tables.clubs import club_tables
from scoring.tables.overall import overall_tables
from scoring.tables.ranking import Scored


def tables_of(
    rulebook: Rulebook, participants: list[Participant], logs: tuple[JudgedLog, ...], home_stations: list[int]
) -> tuple[tuple[Table, ...], tuple[Remark, ...]]:
    """The tables, and notes on any table or entrant that had to be left out."""
    entered = [
        Scored(participant, log.summary, held)
        for participant, log, held in zip(participants, logs, home_stations, strict=True)
        if participant.standing == Standing.ENTERED
    ]
    notes: list[Remark] = []
    tables = [*section_tables(rulebook, entered, notes), *overall_tables(rulebook, entered, notes)]
    return (*tables, *club_tables(rulebook, entered, tables)), tuple(notes)
