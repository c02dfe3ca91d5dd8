"""A whole file as imported logs, with its bad rows and what its organiser should know."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise, takewhile, zip_longest
from pathlib import PurePath

from django.utils.translation import gettext as _

from contests.organising.archive import headings, values
from contests.organising.archive.columns import Block, Column, Line, blocks_of, find_columns
from contests.organising.archive.headings import Role
from contests.organising.archive.rows import BadRowError, RowReader
from contests.organising.archive.sections import Place
from contests.organising.archive.sheets import Book, is_one_column, open_book
from contests.runs.imported import ImportedLog
from scoring.readers import fields
from scoring.readers.privacy import Screen
from scoring.results import Standing

_MOST_TABLES = 500
_ROWS_AHEAD = 5
_NO_NAME = "Results"


@dataclass(frozen=True)
class Corrections:
    roles: Mapping[str, Role] = field(default_factory=dict)  # By `Column.key`.
    band: str = ""  # For the rows that name none.
    skipped: Collection[str] = ()  # Lines, as `12` or `Sheet:12`, and sheets by name.


@dataclass
class ResultsFile:
    source: str  # What to call it, unless the organiser knows better.
    is_iaru: bool
    logs: list[ImportedLog] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)  # With any of these, nothing is imported.
    notes: list[str] = field(default_factory=list)


def read_results(
    name: str, data: bytes, title: str = "", corrections: Corrections | None = None
) -> ResultsFile:
    """Raises `RefusedError` for a file that holds no table. Its name and `title` may tell the band."""
    book, corrections = open_book(data), corrections or Corrections()
    name = Screen({})("".join(filter(str.isprintable, name))) or _NO_NAME
    found = ResultsFile(f"IARU Region 1 contest robot ({name})" if book.is_iaru else name, book.is_iaru)
    hints = (title, PurePath(name).stem.replace("_", " ").replace("-", " "))
    band = corrections.band or next(filter(None, (headings.band_and_rest(hint)[0] for hint in hints)), "")
    _Walk(book, corrections, found).through_sheets(band)
    if book.guessed_letters and not all(
        f"{log.table}{log.club}{log.antenna}".isascii() for log in found.logs
    ):
        found.notes.append(_("The file is not in UTF-8, so its accents are a guess. Check them."))
    if not found.logs and not found.problems:
        found.problems.append(_("The file has no row with a call and a score."))
        if any(map(is_one_column, book.sheets)):
            found.problems.append(_("Its rows are not split into columns. Split them in a spreadsheet."))
    if len({log.table for log in found.logs}) > _MOST_TABLES:
        found.problems.append(_("There are too many sections. Check which column holds the section."))
    return found


class _Walk:
    def __init__(self, book: Book, corrections: Corrections, found: ResultsFile) -> None:
        self.book, self.corrections, self.found = book, corrections, found
        self.skipped = {text.strip().casefold() for text in corrections.skipped}
        self.where: dict[int, str] = {}  # Each entry's line, in words.
        self.unranked: set[int] = set()  # Entries whose rank is a word, such as "hors concours".
        self.spellings: dict[str, str] = {}  # The first of each section's.
        self.ambiguous = ""  # A score whose mark could be a decimal one.
        self.sheet = ""

    def through_sheets(self, band: str) -> None:
        sheets = [sheet for sheet in self.book.sheets if sheet.rows and not self._is_skipped(sheet.name)]
        cut = [(sheet.name, *blocks_of(self._kept(sheet.name, sheet.rows))) for sheet in sheets]
        find_columns([block for *_rest, blocks in cut for block in blocks], self.corrections.roles)
        several = sum(any(Role.CALL in block.by_role for block in blocks) for *_rest, blocks in cut) > 1
        for name, titles, blocks in cut:
            self.sheet, place, before = name if len(cut) > 1 else "", Place(band), len(self.found.logs)
            if several and not headings.is_default_sheet_name(name):
                place.enter(name)
            else:
                place.enter_title(name)
            self._through_sheet(titles, blocks, place)
            if self.sheet and len(self.found.logs) == before:
                self.found.notes.append(_("Nothing is taken from the sheet “%(name)s”.") % {"name": name})
        if self.ambiguous:
            words = _("A score such as %(text)s is read as %(number)s.")
            self.found.notes.append(words % {"text": self.ambiguous, "number": values.number(self.ambiguous)})
        self._rank()

    def _is_skipped(self, text: str) -> bool:
        return bool(text) and text.casefold() in self.skipped

    def _kept(self, sheet: str, rows: list[Line]) -> list[Line]:
        return [row for row in rows if not any(map(self._is_skipped, (str(row[0]), f"{sheet}:{row[0]}")))]

    def _at(self, line: int) -> str:
        if self.sheet:
            return _("Sheet “%(sheet)s”, line %(line)s") % {"sheet": self.sheet, "line": line}
        return _("Line %(line)s") % {"line": line}

    def _through_sheet(self, above: list[Line], blocks: list[Block], place: Place) -> None:
        titles = [_joined(cells) for _line, cells in above]
        for line, cells in above:
            if not blocks and (listed := _listed_calls(cells, place)):  # A sheet of check logs.
                self._add_listed(listed, Block([]), place, line)
            else:
                place.enter_title(_joined(cells))
        if titles and _has_heading_above(blocks, titles):
            place.enter(titles.pop())
        for block, after in zip_longest(blocks, blocks[1:]):
            for column in block.columns:
                self.found.columns.setdefault(column.key, column)
            if block.rows and self._is_usable(block):
                # Printed tables repeat their headings on each page.
                next_page = after.rows if after and after.headings == block.headings else []
                self._through_block(block, place, titles, next_page)

    def _is_usable(self, block: Block) -> bool:
        roles, at = Counter(column.role for column in block.columns), self._at(block.rows[0][0])
        twice = [role for role, count in roles.items() if count > 1 and role != Role.NONE]
        has_calls = any(values.is_call(cell) for _line, cells in block.rows for cell in cells)
        if twice:
            problem = _("Two columns are given as “%(role)s”. Leave one out.") % {"role": twice[0].label}
        elif not has_calls and Role.CALL not in roles:
            self.found.notes.append(f"{at}: " + _("This table has no calls, and is left out."))
            return False
        elif block.is_side_by_side:
            problem = _("Tables stand side by side here. Put one below the other.")
        elif Role.CALL not in roles:
            problem = _("Say which column holds the call.")
        else:
            return True
        self.found.problems.append(f"{at}: {problem}")
        return False

    def _through_block(self, block: Block, place: Place, titles: list[str], next_page: list[Line]) -> None:
        reader, found, rows = RowReader(self.book, block), self.found, block.rows + next_page
        if Role.SCORE in reader.columns and not reader.marks[Role.SCORE] and not self.ambiguous:
            self.ambiguous = next(filter(values.could_be_decimal, reader.columns[Role.SCORE].cells), "")
        for at, (line, cells) in enumerate(block.rows, 1):
            text = _joined(cells)
            if listed := _listed_calls(cells, place):
                self._add_listed(listed, block, place, line)
            elif reader.is_text(cells):
                if reader.is_remark(text, rows[at : at + _ROWS_AHEAD]):
                    found.notes.append(f"{self._at(line)}: " + _("This row is a remark, and is left out."))
                elif text not in titles or headings.says_section(text) or not headings.band_and_rest(text)[1]:
                    place.enter(text)
                    reader.above.clear()
            elif reader.is_sum(cells):
                found.notes.append(f"{self._at(line)}: " + _("This row is a sum, and is left out."))
            elif not self._add(reader, cells, place, line) and Role.SCORE not in block.by_role:
                found.problems[-1] = f"{self._at(line)}: " + _("Say which column holds the score.")
                return

    def _add(self, reader: RowReader, cells: list[str], place: Place, line: int) -> bool:
        entry = len(self.found.logs) + 1
        place.note_result()
        try:
            log = reader.read(cells, place, entry)
        except BadRowError as error:
            self.found.problems.append(f"{self._at(line)}: {error}")
            return False
        if headings.says_not_ranked(reader.cell(cells, Role.RANK)):
            self.unranked.add(entry)
        self.where[entry] = self._at(line)
        table, section = (
            self.spellings.setdefault(text.casefold().rstrip("."), text)
            for text in (log.table or _NO_NAME, log.section)
        )
        self.found.logs.append(replace(log, table=table, section=section))
        return True

    def _add_listed(self, listed: tuple[str, list[str]], block: Block, place: Place, line: int) -> None:
        label, calls = listed
        reader = RowReader(self.book, Block([], [], [Column("", "", 0, calls, Role.CALL)]))
        last = self.found.logs[-1].band if self.found.logs and Role.BAND in block.by_role else place.band
        for call in calls:
            self._add(reader, [call], Place(headings.band_and_rest(label)[0] or last, label), line)

    def _rank(self) -> None:
        """A table that gives no ranks is ranked by score. In one that does, a tie may leave its rank out."""
        tables, logs = defaultdict(list), self.found.logs
        for log in logs:
            if (
                log.standing == Standing.ENTERED
                and log.exact_score is not None
                and log.entry not in self.unranked
            ):
                tables[log.table, log.band, log.section].append(log)
        for (name, _band, _section), own in tables.items():
            ranks = {log.exact_score: log.rank for log in reversed(own) if log.rank}
            if not ranks:
                falling = sorted((log.exact_score or Fraction() for log in own), reverse=True)
                ranks = {score: rank for rank, score in reversed(list(enumerate(falling, 1)))}
                words = _("“%(table)s” gives no ranks, so they follow from its scores.")
                self.found.notes.append(words % {"table": name})
            for log in own:
                logs[log.entry - 1] = replace(log, rank=log.rank or ranks.get(log.exact_score))
            self.found.notes += self._oddities(logs[log.entry - 1] for log in own)

    def _oddities(self, table: Iterable[ImportedLog]) -> list[str]:
        said, seen, logs = [], set(), list(table)
        for log in logs:
            if log.rank is None:
                said.append((log, _("%(call)s has no rank, and is listed without one.")))
            elif log.call in seen:
                said.append((log, _("%(call)s is in this table twice. Both rows are kept.")))
            seen.add(log.call)
        ranked = sorted((log for log in logs if log.rank), key=lambda log: (log.rank, -(log.score or 0)))
        if higher := [low for high, low in pairwise(ranked) if (low.score or 0) > (high.score or 0)]:
            said.append((higher[0], _("%(call)s has a higher score than a station that ranks above it.")))
        return [f"{self.where[log.entry]}: {words % {'call': log.call}}" for log, words in said]


def _joined(cells: list[str]) -> str:
    return " ".join(dict.fromkeys(filter(None, cells)))


def _has_heading_above(blocks: list[Block], titles: list[str]) -> bool:
    """Whether each table has its section above its headings. The last title is then the first section."""
    if not blocks or not blocks[0].rows:
        return False
    rows = [_is_prose(cells) and _joined(cells) not in titles for _line, cells in blocks[0].rows]
    if not blocks[0].headings:
        return any(above and not below for above, below in pairwise(rows))
    return (
        len(blocks) > 1
        and rows[-1]
        and not rows[0]
        and not headings.standing_in(_joined(blocks[0].rows[-1][1]))
    )


def _is_prose(cells: list[str]) -> bool:
    return len(set(cells) - {""}) <= 2 and not any(map(values.is_call, cells))


def _listed_calls(cells: list[str], place: Place) -> tuple[str, list[str]] | None:
    """The label and the calls of a row such as `Check logs: S50AAA, S51BBB`. The label may be its heading."""
    label, colon, rest = _joined(cells).partition(":")
    if not colon and (sentence := _listed_in_sentence(cells)):
        return sentence
    if not colon and sum(map(bool, cells)) == 1:
        label, rest = place.section, label
    calls = fields.calls_in(rest) if headings.standing_in(label) and not fields.calls_in(label) else []
    is_list = colon or all(map(values.is_call, rest.replace(",", " ").replace(";", " ").strip(". ").split()))
    return (label, calls) if calls and is_list else None


def _listed_in_sentence(cells: list[str]) -> tuple[str, list[str]] | None:
    """`Check logs came from S50AAA and S51BBB.` With one call, it could as well name who checked them."""
    first = next(filter(None, cells))
    if not (headings.standing_in(first) and fields.calls_in(first)) or any(map(values.is_number, cells)):
        return None
    label = " ".join(takewhile(lambda word: not fields.calls_in(word), first.split()))
    calls = fields.calls_in(_joined(cells))
    return (label, calls) if headings.standing_in(label) and len(calls) > 1 else None
