"""A table's columns, each of which writes its own cells. Whatever came from a log is escaped here."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.common.formatting import fraction, number
from contests.results.tables.reading import COUNTRY_NAMES, RunTables
from scoring.bands import BAND_INDEX
from scoring.results import Row, Table, TableKind


class Column(NamedTuple):
    title: str
    cell: Callable[[Row], object]
    kind: str = "num"
    sort: str | None = None  # Empty for the order of rank.
    factor: str = ""


class TableWriter:
    """`reports` is the address that a log's id is added to. Without it, nothing is linked."""

    def __init__(self, run: RunTables, table: Table, reports: str) -> None:
        self.run, self.table, self.reports = run, table, reports
        self.columns = list(self._columns())

    def rows(self, rows: Sequence[Row]) -> SafeString:
        cells = [
            (
                '<th scope="row" class="call">' if column.kind == "call" else f'<td class="{column.kind}">',
                column.cell,
            )
            for column in self.columns
        ]
        lines = ["<tr>" + "".join([f"{opening}{cell(row)}" for opening, cell in cells]) for row in rows]
        return SafeString("\n".join(lines))

    def _columns(self) -> Iterator[Column]:
        table, club = self.table, self.table.kind == TableKind.CLUB
        yield Column(_("Rank"), lambda row: row.rank, "num rank")
        yield Column(_("Club") if club else _("Call"), self._call, "call", "call")
        yield Column(_("Score"), lambda row: number(row.score), "num score", "")
        if any(row.session_points is not None for row in table.rows):
            yield Column(_("Session points"), lambda row: fraction(row.session_points or 0, 2))
        if not club:
            yield Column(_("National rank"), _national, "num", "country")
            yield from self._breakdown()
        yield Column(_("QSOs"), lambda row: number(row.qsos), sort="qsos")
        if club:
            yield Column(_("Members"), self._members, "members")
            return
        if any(row.claimed_score is not None for row in table.rows):
            yield Column(_("Claimed"), lambda row: number(row.claimed_score), sort="claimed")
        yield Column(_("Deleted QSOs"), lambda row: row.deleted_qsos, sort="deleted")
        yield Column(_("Deleted points"), lambda row: f"{row.deleted_points_percent:.2f}%", sort="errors")
        yield Column(_("Uniques"), lambda row: row.unique_qsos, sort="uniques")
        yield Column(_("ODX km"), lambda row: number(row.odx.km if row.odx else None), sort="odx")
        yield Column(_("ODX"), _odx, "odx")

    def _breakdown(self) -> Iterator[Column]:
        """What the score is made of."""
        rules = self.run.rulebook.scoring
        if bands := {band for row in self.table.rows for band in row.parts}:
            for band in sorted(bands, key=lambda band: (BAND_INDEX.get(band, len(BAND_INDEX)), band)):
                factor = fraction(self.table.factors[band]) if band in self.table.factors else ""
                yield Column(band.replace(" ", "\u00a0"), partial(self._part, band), factor=factor)
        elif rules.multipliers or rules.bonus_on(self.table.band):
            yield Column(_("Points"), partial(self._of_logs, "points"))
            if rules.multipliers:
                yield Column(_("Multipliers"), partial(self._of_logs, "multiplier"))
            if rules.bonus_on(self.table.band):
                yield Column(_("Bonus"), partial(self._of_logs, "bonus"))

    def _link(self, entry: int | None, text: str) -> str:
        return (
            f'<a href="{self.reports}{entry}/">{escape(text)}</a>' if self.reports and entry else escape(text)
        )

    def _call(self, row: Row) -> str:
        if self.table.kind == TableKind.CLUB:
            return escape(row.call)
        return f"{self._link(row.entries[0], row.call)} <small>{escape(row.locator)}</small>"

    def _of_logs(self, name: str, row: Row) -> str:
        return " / ".join([number(getattr(self.run.logs[entry], name)) for entry in row.entries])

    def _part(self, band: str, row: Row) -> str:
        if band not in row.parts:
            return "–"
        logs, ranked_as = (self.run.logs[entry] for entry in row.entries), self.run.rulebook.ranked_as
        entry = next((log.entry for log in logs if band in (log.band, ranked_as(log.band))), None)
        return self._link(entry, number(row.parts[band]))

    def _members(self, row: Row) -> str:
        entries = {self.run.logs[entry].call: entry for entry in reversed(row.entries)}
        return " ".join(
            f"<span>{self._link(entries.get(call), call)} <small>{number(score)}</small></span>"
            for call, score in sorted(row.parts.items(), key=lambda part: -part[1])
        )


def _national(row: Row) -> str:
    if not row.country:
        return "–"
    name = escape(COUNTRY_NAMES.get(row.country, ""))
    return f'<abbr title="{name}">{escape(row.country)}</abbr> {row.national_rank}'


def _odx(row: Row) -> str:
    return f"{escape(row.odx.call)} <small>{escape(row.odx.locator)}</small>" if row.odx else ""
