"""The result tables. Check logs and disqualified entries are in none."""

from scoring.messages import _, joined
from scoring.results import JudgedLog, Remark, Standing, Table
from scoring.roster import Participant
from scoring.rulebook import Rulebook
from scoring.tables.by_section import section_tables
from scoring.tables.clubs import club_tables
from scoring.tables.groups import in_one_section
from scoring.tables.lists import with_lists
from scoring.tables.overall import overall_tables
from scoring.tables.ranking import Scored
from scoring.tables.round_points import with_session_points


def tables_of(
    rulebook: Rulebook, participants: list[Participant], logs: tuple[JudgedLog, ...], home_stations: list[int]
) -> tuple[tuple[Table, ...], tuple[Remark, ...]]:
    """The tables, and notes on any table or entrant that had to be left out."""
    entered = [
        Scored(participant, log.summary, held)
        for participant, log, held in zip(participants, logs, home_stations, strict=True)
        if participant.standing == Standing.ENTERED
    ]
    notes = [
        Remark(
            "not_ranked",
            joined(
                _("The log of {call} is not ranked on {band}.", call=summary.call, band=summary.band),
                summary.unranked,
            ),
        )
        for summary in (log.summary for log in entered)
        if summary.unranked
    ]
    ranked = in_one_section(rulebook, [log for log in entered if not log.summary.unranked], notes)
    sections = with_session_points(rulebook, list(section_tables(rulebook, ranked, notes)))
    overall = list(overall_tables(rulebook, ranked, notes))
    clubs = club_tables(rulebook, ranked, [*sections, *overall])
    return (*with_lists(rulebook, ranked, sections), *overall, *clubs), tuple(notes)
