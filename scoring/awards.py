"""Who gets which award, from the tables and from what the entries say of themselves.

Only a log's header is read, so an entry here needs no records. One that is missing meets no condition.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from scoring.conditions import from_there, log_meets
from scoring.entries import Declarations, Entry
from scoring.results import UNASSIGNED, Table, TableKind
from scoring.roster import station_of
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Award, Section
from scoring.series import YearTable

_YEAR_KINDS = {TableKind.LIST: "year_list", TableKind.CLUB: "year_club"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Awarded:
    title: str
    table: str  # Empty for an award that goes by no table.
    place: int | None  # Among those who meet the award's conditions; None where places do not matter.
    call: str
    station: str
    score: int | None


@dataclass(frozen=True, slots=True)
class _Contender:
    call: str
    station: str
    score: int
    entries: list[Entry | None]  # Those that make up the score.


def contest_awards(
    rulebook: Rulebook, tables: Iterable[Table], entries: Mapping[int, Entry]
) -> tuple[Awarded, ...]:
    """By table, then in the rulebook's order of awards. `entries` are by the ids that the rows give."""
    found: list[Awarded] = []
    for table in tables:
        awards = [award for award in rulebook.awards if table.kind.value in award.tables]
        if awards and table.section != UNASSIGNED:
            field = [
                _Contender(row.call, row.station, row.score, [entries.get(entry) for entry in row.entries])
                for row in table.rows
            ]
            found += (won for award in awards for won in _winners(rulebook, award, table, field))
    return tuple(found)


def year_awards(
    rulebook: Rulebook, tables: Sequence[YearTable], entries: Sequence[Mapping[int, Entry]]
) -> tuple[Awarded, ...]:
    """`entries` has one mapping for each round. A condition must hold in every round that counts."""
    found: list[Awarded] = []
    for table in tables:
        kind = _YEAR_KINDS.get(table.kind, "year")
        awards = [award for award in rulebook.awards if kind in award.tables]
        field = [
            _Contender(
                row.call,
                row.station,
                row.score,
                [
                    known.get(entry)
                    for cell, known in zip(row.cells, entries, strict=True)
                    if cell and not cell.dropped
                    for entry in cell.entries
                ],
            )
            for row in table.rows
            if row.rank is not None
        ]
        found += (won for award in awards for won in _winners(rulebook, award, table, field))
    faithful = {row.station: row.call for table in tables for row in table.rows if row.all_rounds}
    found += (
        Awarded(title=award.title, table="", place=None, call=faithful[station], station=station, score=None)
        for award in rulebook.awards
        if award.all_rounds and "year" in award.tables
        for station in sorted(faithful)
    )
    return tuple(found)


def _winners(
    rulebook: Rulebook, award: Award, table: Table | YearTable, field: list[_Contender]
) -> Iterator[Awarded]:
    """`field` is in order of score. Equal scores share a place, and a score of 0 wins nothing."""
    section = rulebook.sections.get(table.section, Section())
    if (
        award.all_rounds
        or (award.sections and table.section not in award.sections)
        or not award.min_entries <= len(field) <= (award.max_entries or len(field))
        or 0
        < section.power_on(table.band)
        <= award.power_on(table.band)  # Everyone in the section would qualify.
    ):
        return
    places: dict[int, int] = {}
    eligible = (item for item in field if item.score and _meets(rulebook, award, section, item))
    for number, item in enumerate(eligible, 1):
        place = places.setdefault(item.score, number)
        if place > award.places:
            return
        if place >= award.from_place:
            yield Awarded(
                title=award.title,
                table=table.name,
                place=place,
                call=item.call,
                station=item.station,
                score=item.score,
            )


def _meets(rulebook: Rulebook, award: Award, section: Section, contender: _Contender) -> bool:
    # A team's name is no call, so the country is that of its first log where we have it.
    call = next((entry.log.call for entry in contender.entries if entry), contender.call)
    return from_there(rulebook, award, call) and all(
        log_meets(award, section, entry.log, entry.declared)
        if entry
        else log_meets(award, section, None, Declarations())
        for entry in contender.entries
    )


@dataclass(frozen=True, slots=True)
class YellowCard:
    call: str  # The entrant's.
    operators: tuple[str, ...] = ()  # As its logs list them.


def disqualified_by_cards(rulebook: Rulebook, contests: Sequence[Iterable[YellowCard]]) -> frozenset[str]:
    """The stations and operators whom a card in the last of these contests disqualifies, as base calls.

    `contests` are consecutive, oldest first, and include those in which no card was given.
    A card counts against the entrant and each listed operator.
    """
    rules = rulebook.entrants
    if not (rules.yellow_cards and contests):
        return frozenset()
    recent = [
        [
            (station_of(rulebook, card.call), {station_of(rulebook, call) for call in card.operators})
            for card in cards
        ]
        for cards in contests[-rules.yellow_card_contests :]
    ]
    held = [person for cards in recent for entrant, operators in cards for person in {entrant, *operators}]
    out: set[str] = set()
    for entrant, operators in recent[-1]:
        over = {person for person in (entrant, *operators) if held.count(person) >= rules.yellow_cards}
        # A single operator does not escape by changing call.
        out |= {entrant, *operators} if entrant in over or (over and len(operators) == 1) else over
    return frozenset(out)
