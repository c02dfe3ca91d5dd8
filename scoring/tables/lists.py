"""Lists: a section's table again, with only those who meet some conditions, such as up to 5 W."""

from collections.abc import Iterator
from dataclasses import replace

from scoring.conditions import from_there, log_meets
from scoring.results import UNASSIGNED, Table, TableKind
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Listing
from scoring.tables.ranking import Scored, reranked


def with_lists(rulebook: Rulebook, logs: list[Scored], tables: list[Table]) -> Iterator[Table]:
    """Each section's table, followed by its lists."""
    by_entry = {log.summary.entry: log for log in logs}
    for table in tables:
        yield table
        for code, listing in rulebook.lists.items() if table.section != UNASSIGNED else ():
            rows = [
                row
                for row in table.rows
                if all(_meets(rulebook, listing, table.section, by_entry[entry]) for entry in row.entries)
            ]
            if rows:
                yield replace(
                    table,
                    name=f"{table.name} {code}",
                    kind=TableKind.LIST,
                    title=f"{table.title}, {listing.title or code}",
                    rows=reranked(rows),
                )


def _meets(rulebook: Rulebook, listing: Listing, section: str, scored: Scored) -> bool:
    log = scored.participant.log
    return (
        section in (listing.sections or rulebook.sections)
        and log.band in (listing.bands or rulebook.bands)
        and from_there(rulebook, listing, log.call)
        and log_meets(listing, rulebook.sections[section], log, scored.participant.declared)
    )
