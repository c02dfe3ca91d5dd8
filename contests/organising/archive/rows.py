"""One row of a table as an imported log."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import TypeVar

from django.utils.translation import gettext as _

from contests.organising.archive import headings, values
from contests.organising.archive.columns import Block, Line
from contests.organising.archive.headings import Role
from contests.organising.archive.sections import Place
from contests.organising.archive.sheets import Book
from contests.runs.imported import ImportedLog, station_of
from scoring.bands import band_named
from scoring.countries import country_of
from scoring.readers import fields
from scoring.readers.cover import watts
from scoring.readers.privacy import Screen
from scoring.results import Odx, Standing, round_half_up

T = TypeVar("T")
_IARU_LABEL = re.compile(r"^(?:PWR\(W\)|Ant):\s*")
_KM = re.compile(r"(?<![\w/])(\d{1,5})(?: ?km)?(?![\w/])", re.IGNORECASE)
_FARTHEST_KM = 20_040


class BadRowError(Exception):
    pass


class RowReader:
    """For the rows of one block. A figure that decides nothing, such as the ODX, is unknown if unreadable."""

    def __init__(self, book: Book, block: Block) -> None:
        self.book, self.columns, self.width = book, block.by_role, len(block.headings)
        self.personal = [column for column in block.columns if column.is_personal]
        unused = (column for column in block.columns if column.role == Role.NONE and not column.is_personal)
        self.remarks = set() if book.is_iaru else {column.position for column in unused}
        self.marks = {role: values.decimal_marks(column.cells) for role, column in self.columns.items()}
        shares = self.columns[Role.ERRORS].cells if Role.ERRORS in self.columns else []
        # A workbook stores 3% as 0.03.
        self.percent = 100 if book.is_workbook and all(re.fullmatch(r"1|0(\.\d+)?", s) for s in shares) else 1
        self.above: dict[Role, str] = {}
        # Where no cell repeats the one above it, an empty one is part of a merged cell.
        self.merged = {
            role
            for role, column in self.columns.items()
            if not book.is_iaru and all(one != other for one, other in pairwise(column.cells))
        }

    def cell(self, cells: list[str], role: Role) -> str:
        at = self.columns[role].position if role in self.columns else len(cells)
        return _IARU_LABEL.sub("", cells[at]) if at < len(cells) else ""

    def is_text(self, cells: list[str]) -> bool:
        """Whether it is a heading or a remark, and not meant as a result."""
        filled = [cell for cell in dict.fromkeys(cells) if cell]
        call, score = self.cell(cells, Role.CALL), self.cell(cells, Role.SCORE)
        is_heading = any(headings.band_and_rest(cell)[0] or headings.says_section(cell) for cell in filled)
        starts_with_call = values.is_call(filled[0].partition(" ")[0])
        if len(filled) == 1:
            return is_heading or not (starts_with_call or values.is_number(filled[0]))
        if len(filled) == 2 and headings.says_section(call) and not values.call(call) and not score:
            return True  # A section with its number where the ranks are.
        if len(filled) > 3 or values.is_rank(self.cell(cells, Role.RANK)) or values.is_number(score):
            return False
        if filled[0].endswith(":"):  # Such as "Checked by:".
            return True
        return not any(map(values.is_call, cells)) and (is_heading or not "" != call != score != "")

    def is_remark(self, text: str, below: list[Line]) -> bool:
        """Whether the ranks go on below a row of text that names no section, or it speaks of one station."""
        if headings.standing_in(text) and any(map(values.is_call, fields.calls_in(text))):
            return True
        if headings.band_and_rest(text)[0] or headings.says_section(text) or headings.standing_in(text):
            return False
        rank = next((self.cell(cells, Role.RANK) for _line, cells in below if not self.is_text(cells)), "")
        return values.is_rank(rank) and (values.rank(rank) or 0) > 1

    def is_sum(self, cells: list[str]) -> bool:
        return not any(map(values.is_call, cells)) and any(map(headings.says_sum, cells))

    def read(self, cells: list[str], place: Place, entry: int) -> ImportedLog:
        """Its rank is None where the row gives none."""
        if self._has_split_score(cells):
            raise BadRowError(_("The row has too many cells. Put a score that has a comma in quotes."))
        call, screen = self._call(cells), self._screen(cells)
        band, section, table = self._table(cells, place, screen)
        rank_cell, score_cell = self.cell(cells, Role.RANK), self.cell(cells, Role.SCORE)
        said = [headings.standing_in(text) for text in (rank_cell, score_cell, section, place.section)]
        if values.is_blank(rank_cell):  # A column of remarks may say why.
            said += [headings.standing_in(text) for at, text in enumerate(cells) if at in self.remarks]
        standing = next(filter(None, said), Standing.ENTERED)
        is_word = said[0] or headings.says_not_ranked(rank_cell)
        rank = None if is_word else self._strictly(cells, Role.RANK, values.rank)
        score = None if said[1] else self._figure(cells, Role.SCORE)
        qsos = self._strictly(cells, Role.QSOS, values.count)
        if score is None and standing == Standing.ENTERED:
            if not is_word and (not self.book.is_iaru or qsos):  # That robot also lists logs without QSOs.
                raise BadRowError(_("%(call)s has no score.") % {"call": call})
            rank = None
        claimed, errors = self._figure(cells, Role.CLAIMED), self._errors(cells)
        if claimed == 0 and score:  # The IARU's robot writes 0 for both where logs claim nothing.
            claimed, errors = None, errors or None
        country = country_of(call)
        return ImportedLog(
            entry=entry,
            table=screen(self.cell(cells, Role.TABLE)) or table,
            band=band,
            section="" if said[2] else section,
            standing=standing,
            rank=rank if standing == Standing.ENTERED else None,
            call=call,
            station=station_of(call),
            country=country.prefix if country else "",
            locator=fields.own_locator(self.cell(cells, Role.LOCATOR)),
            exact_score=score,
            claimed_score=None if claimed is None else round_half_up(claimed),
            qsos=qsos,
            deleted_qsos=self._strictly(cells, Role.DELETED, lambda text: values.count(text.lstrip("-"))),
            deleted_points_percent=errors,
            unique_qsos=self._strictly(cells, Role.UNIQUES, values.count),
            odx=self._odx(cells),
            power=watts(self.cell(cells, Role.POWER)[:80]),
            antenna=screen(self.cell(cells, Role.ANTENNA)),
            club=screen(self.cell(cells, Role.CLUB)),
        )

    def _has_split_score(self, cells: list[str]) -> bool:
        """As `12,345` is without quotes, which would otherwise be read as 12."""
        if self.book.is_workbook or Role.SCORE not in self.columns or not 0 < self.width < len(cells):
            return False
        at = self.columns[Role.SCORE].position
        return not self.book.is_iaru and values.could_be_decimal(",".join(cells[at : at + 2]))

    def _call(self, cells: list[str]) -> str:
        text = self.cell(cells, Role.CALL)
        call = values.call(text)
        if not call and self.book.is_iaru and re.fullmatch(r"\S*[A-Za-z]\S*|.*[A-Za-z].*\d.*", text[:20]):
            call = fields.call(text)  # That robot has published it as one.
        if not text:
            raise BadRowError(_("The row has no call."))
        if not call:
            raise BadRowError(_("“%(text)s” is not a call.") % {"text": text[:40]})
        return call

    def _screen(self, cells: list[str]) -> Screen:
        """Keeps the row's personal cells out of its public ones."""
        private = {"RName": "", "RAdr1": ""}
        for column in self.personal:
            key = "RName" if headings.is_name(column.heading) else "RAdr1"
            private[key] = " ".join([private[key], *cells[column.position : column.position + 1]]).strip()
        return Screen({key: text for key, text in private.items() if text})

    def _table(self, cells: list[str], place: Place, screen: Screen) -> tuple[str, str, str]:
        """Its band, section and name."""
        goes_on = self.cell(cells, Role.RANK).rstrip(".") not in ("", "1", "I")
        for role in (Role.BAND, Role.SECTION):
            above = self.above.get(role, "") if goes_on or role in self.merged else ""
            self.above[role] = self.cell(cells, role) or above
        band_cell, label = self.above[Role.BAND], screen(self.above[Role.SECTION])
        in_label, section = headings.band_and_rest(label)
        section = section or screen(place.section)
        band, rest = headings.band_and_rest(band_cell)
        if not band and re.fullmatch(r"[\d., ]+\w{0,3}", band_cell):
            band = band_named(band_cell) or ""
            if not band and not self.book.is_iaru:
                raise BadRowError(_("“%(text)s” is not a band from 50 MHz up.") % {"text": band_cell[:40]})
        if not band and not values.is_blank(band_cell):  # Such as "Overall", or a group of bands.
            section = label or section
            name = section if rest.lower() in section.lower() else f"{screen(rest)} {section}".strip()
            return "", section, name
        band = band or in_label or place.band
        as_written = label if in_label == band != "" else "" if label or band_cell else screen(place.label)
        return band, section, as_written or f"{band} {section}".strip()

    def _strictly(self, cells: list[str], role: Role, parse: Callable[[str], T]) -> T:
        text = self.cell(cells, role)
        try:
            return parse(text)
        except ValueError:
            words = _("“%(text)s” in the column “%(column)s” is not a number that fits there.")
            column = self.columns[role].heading or role.label
            raise BadRowError(words % {"text": text[:40], "column": column}) from None

    def _figure(self, cells: list[str], role: Role) -> Fraction | None:
        return self._strictly(cells, role, lambda text: values.number(text, self.marks.get(role, "")))

    def _errors(self, cells: list[str]) -> float | None:
        with suppress(ValueError):
            if (share := values.number(self.cell(cells, Role.ERRORS), ".,")) is not None:
                return round(float(share * self.percent), 2)
        return None

    def _odx(self, cells: list[str]) -> Odx | None:
        """Its parts may share one cell."""
        text = self.cell(cells, Role.ODX_CALL)
        written = self.cell(cells, Role.ODX_KM) or text
        if values.is_number(written):
            km = round_half_up(values.number(written, self.marks.get(Role.ODX_KM, "")) or 0)
        else:
            km = int(found[1]) if (found := _KM.search(written)) else 0
        words = re.split(r"[\s,;()]+", f"{text} {written}".upper())
        call = next(filter(values.is_call, words), "") or values.call(text)
        locator = fields.own_locator(self.cell(cells, Role.ODX_LOCATOR) or text)
        return Odx(call, locator if locator != call else "", km) if 0 < km <= _FARTHEST_KM else None
