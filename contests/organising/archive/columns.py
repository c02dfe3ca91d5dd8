"""Cuts a sheet at its rows of headings, and guesses what each column holds."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from contests.organising.archive import headings, values
from contests.organising.archive.headings import Role
from scoring.bands import band_named
from scoring.locators import is_locator

Line = tuple[int, list[str]]
_SAMPLE = 200  # Rows that a guess looks at.
_FIGURES = (Role.SCORE, Role.QSOS, Role.CLAIMED, Role.DELETED, Role.UNIQUES)


@dataclass
class Column:
    key: str  # Names it in every table of the file, so that one correction serves all.
    heading: str
    position: int
    cells: list[str]  # Those that are filled, in the rows of results.
    role: Role = Role.NONE

    @property
    def is_personal(self) -> bool:
        return headings.is_personal(self.heading) and not any(
            map(self.mostly, (values.is_rank, values.is_call))
        )

    def mostly(self, fits: Callable[[str], object]) -> bool:
        sample = self.cells[:_SAMPLE]
        return 2 * sum(bool(fits(cell)) for cell in sample) > len(sample)


@dataclass
class Block:
    """The rows under one row of headings."""

    headings: list[str]
    rows: list[Line] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)

    @property
    def by_role(self) -> dict[Role, Column]:
        return {column.role: column for column in self.columns if column.role != Role.NONE}

    @property
    def is_side_by_side(self) -> bool:
        """Whether it is two tables. Reading only the left one would lose rows without a word."""
        taken = [column for role, column in self.by_role.items() if role in (Role.CALL, Role.SCORE)]
        return len(taken) == 2 and all(self.headings.count(column.heading or "?") > 1 for column in taken)


def is_result(cells: list[str]) -> bool:
    return any(map(values.is_call, cells)) and any(map(values.is_number, cells))


def _is_headings(cells: list[str]) -> bool:
    roles = {found[0] for cell in cells if len(cell) < 50 and (found := headings.role_of(cell))} - {Role.NONE}
    needed = Role.CALL in roles or {Role.RANK, Role.SCORE} <= roles or len(roles) > 3
    return len(roles) > 1 and needed and not any(map(values.is_call, cells))


def blocks_of(rows: list[Line]) -> tuple[list[Line], list[Block]]:
    """The rows above the first table, and the tables."""
    rows = _with_tiers_joined(rows)
    first = next((at for at, (_line, cells) in enumerate(rows) if is_result(cells)), len(rows))
    starts = [at for at, (_line, cells) in enumerate(rows) if _is_headings(cells)]
    if first < len(rows) and not (starts and starts[0] < first):
        # Headings in words that we do not know are about as many as a result's cells.
        width = max(2, _filled(rows[first][1]) - 1)
        wide = [cells for _line, cells in rows[:first] if _filled(cells) >= width]
        if not wide:
            ends = starts[0] if starts else len(rows)
            return rows[:first], [Block([], rows[first:ends]), *_cut(rows, starts)]
        starts = sorted({*starts, *(at for at, (_line, cells) in enumerate(rows) if cells == wide[-1])})
    return rows[: starts[0]] if starts else rows, list(_cut(rows, starts))


def _with_tiers_joined(rows: list[Line]) -> list[Line]:
    """Headings in two rows become one: `Claimed` and `Final`, each over `QSOs` and `Points`."""
    joined = rows[:1]
    for line, lower in rows[1:]:
        if line == joined[-1][0] + 1 and _are_tiers(upper := joined[-1][1], lower):
            group, names = "", []
            for above, below in zip_longest(upper, lower, fillvalue=""):
                # A merged cell does not say how wide it is. Only headings that repeat need its name.
                group = above or (group if below and lower.count(below) > 1 else "")
                names.append(f"{group} {below}".strip())
            joined[-1] = (joined[-1][0], names)
        else:
            joined.append((line, lower))
    return joined


def _are_tiers(upper: list[str], lower: list[str]) -> bool:
    """One row is headings by itself. The other starts to the right of the call, unlike a section's name."""
    for whole, part in ((upper, lower), (lower, upper)):
        if part[0] or not _is_headings(whole) or any(map(values.is_call, part)):
            continue
        roles = [(headings.role_of(cell) or (None,))[0] for cell in whole]
        if Role.CALL not in roles or any(part[: roles.index(Role.CALL) + 1]) or sum(map(bool, part)) < 2:
            continue
        if part is lower:
            known = (headings.role_of(cell) for cell in lower)
            return sum(found is not None and found[0] not in (Role.SECTION, Role.BAND) for found in known) > 1
        named = list(filter(None, lower))
        return len(set(named)) < len(named) and named.count(named[0]) == 1  # Else two tables side by side.
    return False


def _filled(cells: list[str]) -> int:
    return len(set(cells) - {""})


def _cut(rows: list[Line], starts: list[int]) -> Iterator[Block]:
    return (Block(rows[start][1], rows[start + 1 : end]) for start, end in pairwise([*starts, len(rows)]))


def find_columns(blocks: list[Block], chosen: Mapping[str, Role]) -> None:
    """Tables with the same headings are guessed at together. `chosen` are corrections, by key."""
    alike: dict[tuple[str, ...], list[Block]] = {}
    for block in blocks:
        alike.setdefault(tuple(block.headings), []).append(block)
    for names, same in alike.items():
        rows = [cells for block in same for _line, cells in block.rows]
        results = [cells for cells in rows if is_result(cells)]
        columns = _columns(list(names), results or rows)
        _guess(columns, results)
        for column in columns:
            if column.key in chosen:
                column.role = Role.NONE if column.is_personal else chosen[column.key]
            elif column.role in {chosen.get(other.key) for other in columns}:
                column.role = Role.NONE
        for block in same:
            block.columns = columns


def _columns(names: list[str], rows: list[list[str]]) -> list[Column]:
    columns, seen = [], Counter[str]()
    for at in range(max(map(len, [names, *rows]))):
        heading = names[at] if at < len(names) else ""
        key = headings.folded(heading) or str(at + 1)
        seen[key] += 1
        cells = [row[at] for row in rows if at < len(row) and not values.is_blank(row[at])]
        if heading or cells:
            columns.append(Column(key if seen[key] == 1 else f"{key} {seen[key]}", heading, at, cells))
    return columns


def _guess(columns: list[Column], results: list[list[str]]) -> None:
    named: dict[Role, list[tuple[int, Column]]] = {}
    unknown = []
    for column in columns:
        found = headings.role_of(column.heading)
        if found and not (headings.is_personal(column.heading) and column.mostly(values.is_call)):
            role = _borne_out(column, found[0], after_odx=Role.ODX_CALL in named)
            # After the ODX, a second call or locator is the other station's.
            if role in named and role in (Role.CALL, Role.LOCATOR):
                role = Role.ODX_CALL if role == Role.CALL else Role.ODX_LOCATOR
            named.setdefault(role, []).append((found[1], column))
        else:
            unknown.append(column)
    scores = named.pop(Role.SCORE, [])
    if len(counts := named.get(Role.QSOS, [])) > 1:  # One band's QSOs are not those of the total.
        named[Role.QSOS] = [pair for pair in counts if not headings.band_and_rest(pair[1].heading)[0]]
    for role, rivals in named.items():
        if rivals:
            max(rivals, key=lambda pair: (bool(pair[1].cells), pair[0]))[1].role = role
    for role, fits in _BY_CELLS:
        if role not in named and (found_one := next((one for one in unknown if fits(one)), None)):
            found_one.role = role
            unknown.remove(found_one)
    if not scores:
        figures = [one for one in unknown if one.mostly(values.is_number)]
        scores = [(sum(map(len, one.cells)), one) for one in figures]  # The score is the longest figure.
    ranks = next((column for column in columns if column.role == Role.RANK), None)
    if scores:
        best = max(reversed(scores), key=lambda pair: (_follows(pair[1], ranks, results), pair[0]))
        best[1].role = Role.SCORE


def _borne_out(column: Column, role: Role, *, after_odx: bool) -> Role:
    """What its heading says, unless its cells say otherwise."""
    if not column.cells:
        return Role.NONE if role == Role.ODX_KM else role
    if role == Role.RANK and not any(map(values.is_rank, column.cells)):
        return headings.role_without_numbers(column.heading)
    if role == Role.ODX_CALL and column.mostly(values.is_number):
        return Role.ODX_KM
    if role == Role.ODX_KM and not after_odx and headings.role_of(column.heading) == (role, 1):
        return Role.SCORE  # Kilometres by themselves are the sum of all.
    if role == Role.BAND and headings.band_and_rest(column.heading)[0]:
        return Role.NONE  # That band's part of a total.
    if role == Role.SECTION and headings.folded(column.heading) == "class" and _counts_up(column):
        return Role.RANK  # Short for "classifica" or "classement".
    if role == Role.DELETED and column.mostly(lambda cell: "%" in cell):
        return Role.ERRORS
    if role == Role.LOCATOR and not column.mostly(lambda cell: is_locator(cell.upper().replace(" ", ""))):
        return Role.NONE
    if role == Role.CALL and not any(map(values.call, column.cells)):
        return Role.NONE
    return Role.NONE if role in _FIGURES and not any(map(values.is_number, column.cells)) else role


def _counts_up(column: Column) -> bool:
    if not column.mostly(values.is_rank):
        return False
    ranks = [values.rank(cell) or 0 for cell in column.cells if values.is_rank(cell)]
    return ranks[0] == 1 and max(ranks) <= 2 * len(ranks) and column.position < 3


_BY_CELLS: list[tuple[Role, Callable[[Column], bool]]] = [
    (Role.CALL, lambda column: column.mostly(values.is_call)),
    (Role.LOCATOR, lambda column: column.mostly(lambda cell: is_locator(cell.upper()))),
    (Role.RANK, _counts_up),
    (Role.BAND, lambda column: column.mostly(lambda cell: cell.lower().endswith("hz") and band_named(cell))),
    (Role.SECTION, lambda column: column.mostly(lambda cell: len(cell) < 20 and headings.says_section(cell))),
]


def _follows(scores: Column, ranks: Column | None, results: list[list[str]]) -> bool:
    """Whether these figures nearly always fall as the rank rises."""
    if not scores.cells or not ranks:
        return bool(scores.cells)
    marks, pairs = values.decimal_marks(scores.cells), []
    for cells in results[:_SAMPLE]:
        rank, score = (cells[at] if at < len(cells) else "" for at in (ranks.position, scores.position))
        if values.is_rank(rank) and values.is_number(score):
            pairs.append((values.rank(rank) or 0, values.number(score, marks) or 0))
    rises = [below[1] > above[1] for above, below in pairwise(pairs) if below[0] > above[0]]
    return 10 * sum(rises) <= len(rises)
