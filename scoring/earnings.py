"""What each result of a round earns, and in which year table."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from scoring.entries import Declarations, Entry
from scoring.log import Log
from scoring.messages import _
from scoring.results import UNASSIGNED, Row, Table, TableKind, round_half_up
from scoring.rulebook import Rulebook
from scoring.sections import Placer
from scoring.tables.clubs import CLUBS, club_key, club_name
from scoring.tables.round_points import SECTION_TABLES, band_entries, factor_for, places, points_for


class Heading(NamedTuple):
    name: str
    kind: TableKind
    band: str
    section: str
    title: str


@dataclass(frozen=True, slots=True)
class Earned:
    """One result, and the points that it brings."""

    call: str  # In a club table, the club's name.
    station: str
    entries: tuple[int, ...]
    table: str  # Where it was placed; for a club, the member's call and that.
    place: int
    out_of: int  # The entries that scored there.
    score: int
    points: Fraction


Earnings = list[tuple[Heading, Earned]]
_CLUBS = Heading(CLUBS, TableKind.CLUB, "", "", CLUBS)


def earnings(
    rulebook: Rulebook, rounds: Sequence[list[Table]], entries: Sequence[Mapping[int, Entry]]
) -> Iterator[Earnings]:
    """Round by round."""
    rules = rulebook.series
    as_published = _has_session_points(rulebook, rounds)
    for tables, known in zip(rounds, entries, strict=True):
        tables = [table for table in tables if table.section != UNASSIGNED]
        stations = [table for table in tables if table.kind != TableKind.CLUB]
        if rules.by != "table":
            stations = _in_own_sections(rulebook, stations, known)
        entered = band_entries(stations)
        earned = [
            (_heading(rulebook, table), result)
            for table in stations
            if not (table.kind == TableKind.OVERALL and rules.by_place)  # Places are within a section.
            for result in _earned(table, _points(rulebook, table, entered, as_published))
        ]
        yield [*earned, *_for_clubs(rulebook, tables, earned, known, as_published)]


def _has_session_points(rulebook: Rulebook, rounds: Sequence[list[Table]]) -> bool:
    """Whether the series asks for position points alone, and every round has published its own."""
    rules = rulebook.series
    plain = rules.by == "table" and not (rules.band_weights or rules.times_entries)
    placed = (table for tables in rounds for table in tables if table.kind in SECTION_TABLES)
    rows = (row for table in placed if table.section != UNASSIGNED for row in table.rows if row.score)
    return bool(rules.position_points) and plain and all(row.session_points is not None for row in rows)


def _points(rulebook: Rulebook, table: Table, entered: Counter[str], as_published: bool) -> list[Fraction]:
    scores = [row.exact_score for row in table.rows]
    if table.kind == TableKind.OVERALL and rulebook.overall.method == "normalised":
        return scores  # Each of its bands is already measured against its leader.
    if as_published and table.kind != TableKind.LIST:
        return [row.session_points or Fraction() for row in table.rows]
    entries = entered[table.band] or len(scores)
    return points_for(rulebook.series, scores, factor_for(rulebook, table.band, entries))


def _earned(table: Table, points: list[Fraction]) -> Iterator[Earned]:
    out_of = sum(row.score > 0 for row in table.rows)
    ranks = places([row.exact_score for row in table.rows])
    for row, place, own in zip(table.rows, ranks, points, strict=True):
        yield Earned(row.call, row.station, row.entries, table.name, place, out_of, row.score, own)


def _heading(rulebook: Rulebook, table: Table) -> Heading:
    if rulebook.series.by == "all":
        return Heading(_("Overall"), TableKind.OVERALL, "", "", _("All sections"))
    if rulebook.series.by == "section":
        return Heading(table.section, TableKind.MULTIBAND, "", table.section, table.title)
    return Heading(table.name, table.kind, table.band, table.section, table.title)


def _in_own_sections(rulebook: Rulebook, tables: list[Table], entries: Mapping[int, Entry]) -> list[Table]:
    """The round's results by the series' own bands and sections, each log once. The rest are left out."""
    placer = Placer(rulebook)
    rows: dict[tuple[str, str], dict[str, Row]] = defaultdict(dict)
    taken: set[int] = set()
    for table in (table for table in tables if table.kind in SECTION_TABLES):
        for band, row in (part for whole in table.rows for part in _on_each_band(table, whole, entries)):
            entry = next((entries[number] for number in row.entries if number in entries), None)
            if taken.isdisjoint(row.entries) and (code := _section_for(placer, table, band, row, entry)):
                taken.update(row.entries)
                own = rows[rulebook.ranked_as(band) if rulebook.sections[code].combine == "no" else "", code]
                own[row.station] = _together(own[row.station], row) if row.station in own else row
    return [
        Table(
            name=f"{band} {code}".strip(),
            kind=TableKind.BAND if band else TableKind.MULTIBAND,
            band=band,
            section=code,
            title=rulebook.sections[code].title or code,
            factors={},
            rows=tuple(own.values()),
        )
        for (band, code), own in rows.items()
    ]


def _on_each_band(table: Table, row: Row, entries: Mapping[int, Entry]) -> Iterator[tuple[str, Row]]:
    """A round may add up bands that the series keeps apart. What cannot be parted keeps the table's band."""
    logs = defaultdict(list)
    for number in row.entries:
        logs[entries[number].log.band if number in entries else table.band].append(number)
    if len(logs) == 1 and not table.factors:
        yield next(iter(logs)), row
    elif logs and logs.keys() == row.parts.keys():
        for band, score in row.parts.items():
            yield band, replace(row, entries=tuple(logs[band]), score=score, exact_score=Fraction(score))
    else:
        yield table.band, row


def _together(one: Row, other: Row) -> Row:
    exact = one.exact_score + other.exact_score
    return replace(one, entries=one.entries + other.entries, score=round_half_up(exact), exact_score=exact)


def _section_for(placer: Placer, table: Table, band: str, row: Row, entry: Entry | None) -> str:
    """Where the series would put a log that named the round's section by its title, or else by its code."""
    rulebook = placer.rulebook
    log, declared = (entry.log, entry.declared) if entry else (Log(call=row.call), Declarations())
    band = log.band or next(iter(rulebook.band_groups.get(band) or [band]))
    if band not in rulebook.bands:
        return ""
    # One rulebook's section A need not be another's, so the title is asked first.
    for words in (table.title, table.section):
        if sections := placer.place(replace(log, band=band, section=words), declared, None).sections:
            return sections[0]
    return ""


def _for_clubs(
    rulebook: Rulebook,
    tables: list[Table],
    earned: Earnings,
    entries: Mapping[int, Entry],
    as_published: bool,
) -> Earnings:
    """The round's own club tables, unless its scores are not what the series adds up."""
    rules = rulebook.series
    own = {table.name: table for table in tables if table.kind == TableKind.CLUB}
    found: Earnings = []
    if CLUBS in own:
        anew = rules.by != "table" or (rules.gives_points and not as_published)
        clubs = {entry: (row.station, row.call) for row in own[CLUBS].rows for entry in row.entries}
    else:
        anew = rulebook.clubs.table
        clubs = _clubs_named(entries)
    if anew:
        own.pop(CLUBS, None)
        found += _of_members(rulebook, earned, clubs)
    for table in own.values():
        heading = Heading(table.name, table.kind, "", "", table.title)
        found += ((heading, result) for result in _earned(table, [row.exact_score for row in table.rows]))
    return found


def _clubs_named(entries: Mapping[int, Entry]) -> dict[int, tuple[str, str]]:
    """Each entry's club: its key, and its name."""
    keys = {number: club_key(entry.log.club) for number, entry in entries.items()}
    spellings = defaultdict(list)
    for number, key in keys.items():
        spellings[key].append(entries[number].log.club)
    names = {key: club_name(own) for key, own in spellings.items()}
    return {number: (key, names[key]) for number, key in keys.items() if key}


def _of_members(rulebook: Rulebook, earned: Earnings, clubs: dict[int, tuple[str, str]]) -> Earnings:
    found: Earnings = []
    taken: set[int] = set()
    for heading, result in earned:
        club = next((clubs[entry] for entry in result.entries if entry in clubs), None)
        in_section = rulebook.series.by != "table" or heading.kind in SECTION_TABLES
        if club and in_section and taken.isdisjoint(result.entries):
            taken.update(result.entries)
            member = f"{result.call}, {result.table}"
            found.append((_CLUBS, replace(result, station=club[0], call=club[1], table=member)))
    return found
