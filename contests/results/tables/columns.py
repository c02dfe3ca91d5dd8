"""A table's columns, each of which writes its own cells. Whatever came from a log is escaped here."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.common.formatting import fraction, number
from contests.common.habits import decimal
from contests.results.digests import CLUB_LETTERS
from contests.results.tables.reading import COUNTRY_NAMES, RunTables
from scoring.bands import BAND_INDEX
from scoring.calls import base_call, is_call
from scoring.results import UNASSIGNED, Row, Table, TableKind


class Column(NamedTuple):
    title: str
    cell: Callable[[Row], object]
    kind: str = "num"
    sort: str | None = None  # Empty for the order of rank.
    factor: str = ""


MEDALS = {1: "gold", 2: "silver", 3: "bronze"}


class TableWriter:
    """`reports` is the address that a log's id is added to. Without it, nothing is linked.

    A `national` table holds one country's rows, and leads with their places in that country.
    """

    def __init__(self, run: RunTables, table: Table, reports: str, *, national: bool = False) -> None:
        self.run, self.table, self.reports, self.national = run, table, reports, national
        self._stations = reverse("stations")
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
        ranked = table.section != UNASSIGNED
        if ranked and self.national:
            yield Column(_("National rank"), lambda row: _place(row.national_rank, row.score), "num rank")
        elif ranked:
            yield Column(_("Rank"), lambda row: _place(row.rank, row.score), "num rank")
        yield Column(_("Club") if club else _("Call"), self._call, "call", "call")
        yield Column(_("Score"), self._score, "num score", "")
        if any(row.session_points is not None for row in table.rows):
            yield Column(_("Session points"), lambda row: fraction(row.session_points or 0, 2))
        if club:
            yield Column(_("QSOs"), lambda row: number(row.qsos), sort="qsos")
            yield Column(_("Members"), self._members, "members")
            return
        if ranked and self.national:
            yield Column(_("Overall rank"), lambda row: row.rank)
        elif ranked:
            yield Column(_("National rank"), _national, "num", "country")
        yield from self._breakdown()
        if self._gives("qsos"):
            yield Column(_("QSOs"), lambda row: number(row.qsos), sort="qsos")
        if any(row.odx for row in table.rows):
            yield Column(_("ODX km"), lambda row: number(row.odx.km if row.odx else None), sort="odx")
            yield Column(_("ODX"), self._odx, "odx")
        if self._has_equipment():
            yield Column(_("Power and antenna"), self._equipment, "equipment")
        yield from self._audit()

    def _audit(self) -> Iterator[Column]:
        if self._gives("claimed_score"):
            yield Column(_("Claimed"), lambda row: number(row.claimed_score), "num audit", "claimed")
        if self._gives("deleted_qsos"):
            yield Column(_("Deleted QSOs"), lambda row: number(row.deleted_qsos), "num audit", "deleted")
        if self._gives("deleted_points_percent"):
            yield Column(
                _("Deleted points"), lambda row: _percent(row.deleted_points_percent), "num audit", "errors"
            )
        if self._gives("unique_qsos"):
            yield Column(_("Uniques"), lambda row: number(row.unique_qsos), "num audit", "uniques")

    def _gives(self, figure: str) -> bool:
        return any(getattr(row, figure) is not None for row in self.table.rows)

    def _has_equipment(self) -> bool:
        if not self.run.imported:
            return self.table.band in self.run.rulebook.bands
        logs = (self.run.logs[row.entries[0]] for row in self.table.rows)
        return any(log.power or log.antenna for log in logs)

    def _score(self, row: Row) -> str:
        """An imported one keeps its decimals."""
        return (
            fraction(row.exact_score, 6) if self.run.imported and row.exact_score % 1 else number(row.score)
        )

    def _breakdown(self) -> Iterator[Column]:
        """What the score is made of."""
        rules = self.run.rulebook.scoring
        if bands := {band for row in self.table.rows for band in row.parts}:
            for band in sorted(bands, key=lambda band: (BAND_INDEX.get(band, len(BAND_INDEX)), band)):
                factor = fraction(self.table.factors[band]) if band in self.table.factors else ""
                yield Column(band.replace(" ", "\u00a0"), partial(self._part, band), factor=factor)
            return
        bonus = any(self.run.logs[entry].bonus for row in self.table.rows for entry in row.entries)
        if rules.multipliers or bonus:
            yield Column(_("Points"), partial(self._of_logs, "points"))
        if rules.multipliers:
            yield Column(_("Multipliers"), partial(self._of_logs, "multiplier"))
        if bonus:
            yield Column(_("Bonus"), partial(self._of_logs, "bonus"))

    def _link(self, entry: int | None, text: str) -> str:
        return (
            f'<a href="{self.reports}{entry}/">{escape(text)}</a>' if self.reports and entry else escape(text)
        )

    def _call(self, row: Row) -> str:
        if self.table.kind == TableKind.CLUB:
            key = row.station.split(" ")[0]  # A team's is its club's and a letter.
            linked = self.reports and len(key) <= CLUB_LETTERS
            return (
                f'<a href="{reverse("club", args=[key])}">{escape(row.call)}</a>'
                if linked
                else escape(row.call)
            )
        call = self._link(row.entries[0], row.call)
        if self.run.imported and self.reports:
            call = f'<a href="{self._stations}{quote(row.station)}/">{escape(row.call)}</a>'
        return f"{call} <small>{escape(row.locator)}</small>"

    def _odx(self, row: Row) -> str:
        if not row.odx:
            return ""
        call = escape(row.odx.call)
        if self.reports and not self.run.imported and is_call(row.odx.call):
            call = f'<a href="{self._stations}{base_call(row.odx.call)}/">{call}</a>'
        return f"{call} <small>{escape(row.odx.locator)}</small>"

    def _equipment(self, row: Row) -> str:
        log = self.run.logs[row.entries[0]]
        power, antenna = decimal(f"{log.power:g}\u00a0W ") if log.power else "", escape(log.antenna)
        return f'<span title="{antenna}">{power}<small>{antenna}</small></span>'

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


def _place(rank: int, score: int) -> str:
    return f'<span class="medal {MEDALS[rank]}">{rank}</span>' if rank in MEDALS and score else str(rank)


def _percent(value: float | None) -> str:
    return "–" if value is None else decimal(f"{value:.2f}%")


def _national(row: Row) -> str:
    if not row.country:
        return "–"
    name = escape(COUNTRY_NAMES.get(row.country, ""))
    return f'<abbr title="{name}">{escape(row.country)}</abbr> {row.national_rank}'
