"""The leads by which awards are won, so that a doubt can tell whether one hangs on it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from scoring.awards import contest_awards
from scoring.entries import Entry
from scoring.results import Row, Table
from scoring.roster import Participant
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Award

# How far down a holder's rivals are followed.
_CHASERS = 3
# An award that has only these settings goes by the top of each table, and needs to know no more.
_UNCONDITIONAL = {"title", "places", "from_place", "tables", "sections"}


@dataclass(frozen=True, slots=True)
class Race:
    """The holder of an award, and one who would have it, or its place, with a better score."""

    table: Table
    holder: Row
    chaser: Row

    def gap_on(self, rulebook: Rulebook, band: str) -> float:
        """In the points of a log for this band, which the table may weigh."""
        factors = self.table.factors
        factor = factors.get(band) or factors.get(rulebook.ranked_as(band)) or 1
        return float((self.holder.exact_score - self.chaser.exact_score) / factor)


def races(rulebook: Rulebook, participants: list[Participant], tables: tuple[Table, ...]) -> Iterator[Race]:
    """Without any award in the rules, first place stands in: it is still what people want."""
    awards = [award for award in rulebook.awards if set(award.tables) != {"year"}] or [Award(title="First")]
    # Each award again, reaching further down and named by its index.
    wider = tuple(
        award.model_copy(update={"title": str(index), "from_place": 1, "places": award.places + _CHASERS})
        for index, award in enumerate(awards)
    )
    entries = {}
    if all(award.model_dump(exclude_defaults=True).keys() <= _UNCONDITIONAL for award in awards):
        most = max(award.places for award in wider)
        tables = tuple(replace(table, rows=table.rows[: 2 * most]) for table in tables)
    else:
        entries = {item.entry: Entry(item.log, item.entry, declared=item.declared) for item in participants}
    fields = defaultdict(list)
    for placed in contest_awards(rulebook.model_copy(update={"awards": wider}), tables, entries):
        fields[placed.table, placed.title].append(placed)
    named = {table.name: table for table in tables}
    for (name, index), field in fields.items():
        rows = {row.station: row for row in named[name].rows}
        for at, placed in enumerate(field):
            if (placed.place or 0) <= awards[int(index)].places:
                tied = [other for other in field[max(at - 1, 0) : at] if other.place == placed.place]
                for chaser in (*tied, *field[at + 1 : at + 1 + _CHASERS]):
                    yield Race(named[name], rows[placed.station], rows[chaser.station])
