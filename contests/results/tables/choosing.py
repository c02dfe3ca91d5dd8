"""What a visitor asks of the tables."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Self
from urllib.parse import urlencode

from django.http import QueryDict

from contests.results.tables.reading import COUNTRY_NAMES, LogLine, RunTables
from scoring.bands import band_named
from scoring.calls import base_call, is_call
from scoring.results import Row, Table, TableKind

# Names go up and figures down. Ties stay in the order of rank.
SORTS: dict[str, Callable[[Row], str | float]] = {
    "call": lambda row: row.call,
    "country": lambda row: row.country,
    "qsos": lambda row: -(row.qsos or 0),
    "claimed": lambda row: -(row.claimed_score or 0),
    "deleted": lambda row: -(row.deleted_qsos or 0),
    "errors": lambda row: -(row.deleted_points_percent or 0),
    "uniques": lambda row: -(row.unique_qsos or 0),
    "odx": lambda row: -row.odx.km if row.odx else 0,
}
_PREFIXES = {prefix.upper(): prefix for prefix in COUNTRY_NAMES}


def typed(query: QueryDict, name: str) -> str:
    return "".join(filter(str.isprintable, query.get(name, "")[:60])).strip()


def page_number(query: QueryDict) -> int:
    page = query.get("page", "")
    return int(page) if page.isascii() and page.isdigit() and len(page) < 7 else 1


@dataclass(frozen=True, slots=True)
class Choice:
    band: str = ""
    section: str = ""
    country: str = ""
    call: str = ""
    sort: str = ""
    page: int = 1

    @classmethod
    def read(cls, query: QueryDict) -> Self:
        band, sort = typed(query, "band"), typed(query, "sort")
        return cls(
            band_named(band) or band,
            typed(query, "section"),
            typed(query, "country"),
            typed(query, "call").upper().replace("Ø", "0"),
            sort if sort in SORTS else "",
            page_number(query),
        )

    @property
    def filters(self) -> bool:
        return bool(self.band or self.section or self.country or self.call)

    @property
    def station(self) -> str:
        return base_call(self.call) if is_call(self.call) else ""

    @property
    def country_name(self) -> str:
        return COUNTRY_NAMES.get(_PREFIXES.get(self.country.upper(), ""), "")

    @property
    def query(self) -> str:
        """Without the page."""
        return urlencode({name: value for name, value in asdict(self).items() if value and name != "page"})

    def wants(self, table: Table, run: RunTables) -> bool:
        group = run.rulebook.ranked_as(self.band) if self.band in run.rulebook.bands else self.band
        band = group.upper() in ("", table.band.upper())
        return band and self.section.upper() in ("", table.section.upper())

    def rows(self, table: Table, run: RunTables) -> list[Row]:
        rows = list(table.rows)
        if self.country:
            rows = [row for row in rows if row.country.upper() == self.country.upper()]
        if self.call:
            part, club = self.station or self.call, table.kind == TableKind.CLUB
            rows = [
                row
                for row in rows
                if part in row.call.upper()
                or ((club or len(row.entries) > 1) and any(part in run.logs[e].call for e in row.entries))
            ]
        return sorted(rows, key=SORTS[self.sort]) if self.sort else rows

    def unranked(self, run: RunTables) -> list[LogLine]:
        part = self.station or self.call
        return [
            log
            for log in run.unranked
            if part in log.call
            and self.band in ("", log.band, run.rulebook.ranked_as(log.band))
            and self.country.upper() in ("", log.country.upper())
            and (not self.section or self.section.upper() in map(str.upper, log.sections))
        ]
