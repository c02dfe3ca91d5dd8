"""Plain queries, for the requests that come in their thousands on deadline night.

The ORM writes a query's SQL anew each time, and PostgreSQL then plans it anew. Each takes longer than
running it. Here the SQL is written once, and prepared once on each connection. No signal is sent.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any, Generic, TypeVar, cast

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Model
from django.db.models.base import ModelState

from contests.common.database.base import DatabaseWrapper

M = TypeVar("M", bound=Model)
Wanted = tuple[tuple[str, bool], ...]  # Each column, and whether it must be null.

_IN_ONE_STATEMENT = 2


def fetch(sql: str, values: Sequence[Any] | Mapping[str, Any] = ()) -> list[tuple[Any, ...]]:
    """The rows of one statement, if it gives any. Its text must be one of few."""
    return cast(DatabaseWrapper, connections[DEFAULT_DB_ALIAS]).run_prepared(sql, values)


def rows_of(model: type[M], *related: str, **columns: int | str | None) -> list[M]:
    """As `filter(**columns).select_related(*related).order_by("pk")`. A column is named with its `_id`."""
    sql, table, joined = _select(model, related, _wanted(columns))
    found = []
    for row in fetch(sql, _given(columns)):
        values = iter(row)
        found.append(instance := table.instance(values))
        for name, other in joined.items():
            beside = other.instance(values)
            instance._state.fields_cache[name] = None if beside.pk is None else beside
    return found


def row_of(model: type[M], *related: str, **columns: int | str | None) -> M | None:
    return next(iter(rows_of(model, *related, **columns)), None)


def insert(*rows: Model) -> None:
    """As `bulk_create`, all or none. The database gives their ids, and a row may refer to an earlier one."""
    if not 0 < len(rows) <= _IN_ONE_STATEMENT:
        with transaction.atomic(savepoint=False):
            for model, alike in groupby(rows, lambda row: type(row)):
                model._default_manager.bulk_create(alike)
        return
    shapes, values = [], []
    for at, row in enumerate(rows):
        table = _table(type(row))
        given, links = {name: getattr(row, name) for name in table.given}, []
        for name, other in row._state.fields_cache.items():
            if other is None or (column := f"{name}_id") not in given:
                continue
            given[column] = vars(row)[column] = other.pk  # It may have been saved since it was assigned.
            if other.pk is None:
                del given[column]
                links.append((column, rows[:at].index(other)))
        shapes.append((table, tuple(links)))
        values += table.stored(given)
    (ids,) = fetch(_insert(tuple(shapes)), values)
    for row, key, (_, linked) in zip(rows, ids, shapes, strict=True):
        row.pk, row._state.adding, row._state.db = key, False, DEFAULT_DB_ALIAS
        vars(row).update({name: ids[n] for name, n in linked})


def update(model: type[Model], values: Mapping[str, Any], **columns: int | str | None) -> int:
    """As `filter(**columns).update(**values)`."""
    sql = _update(model, tuple(values), _wanted(columns))
    return len(fetch(sql, _table(model).stored(values) + _given(columns)))


class _Table(Generic[M]):
    def __init__(self, model: type[M]) -> None:
        meta: Any = model._meta
        self.model, self.name, self.key = model, f'"{meta.db_table}"', f'"{meta.pk.column}"'
        self.fields = {field.attname: field for field in meta.concrete_fields}
        self.converted = {
            name: field for name, field in self.fields.items() if hasattr(field, "from_db_value")
        }
        self.given = [name for name, field in self.fields.items() if field is not meta.auto_field]

    def column(self, name: str) -> str:
        return f'"{self.fields[name].column}"'

    def where(self, wanted: Wanted) -> str:
        tests = (f"{self.name}.{self.column(name)} {'IS NULL' if null else '= %s'}" for name, null in wanted)
        return " AND ".join(tests)

    def stored(self, values: Mapping[str, Any]) -> list[Any]:
        return [self.fields[name].get_prep_value(value) for name, value in values.items()]

    def instance(self, values: Iterator[Any]) -> M:
        """From the next of these values. It is made as unpickling would, since `__init__` is slow."""
        instance, state = self.model.__new__(self.model), ModelState()
        state.adding, state.db = False, DEFAULT_DB_ALIAS
        own = vars(instance)
        own.update(zip(self.fields, values, strict=False), _state=state)
        for name, field in self.converted.items():
            own[name] = field.from_db_value(own[name], field, None)
        return instance


_table = cache(_Table)


def _wanted(columns: Mapping[str, Any]) -> Wanted:
    return tuple([(name, value is None) for name, value in columns.items()])


def _given(columns: Mapping[str, Any]) -> list[Any]:
    return [value for value in columns.values() if value is not None]


@cache
def _select(
    model: type[M], related: tuple[str, ...], wanted: Wanted
) -> tuple[str, _Table[M], dict[str, _Table[Any]]]:
    table, joined = _table(model), {}
    selected, source = [f"{table.name}.{table.column(name)}" for name in table.fields], table.name
    for relation in related:
        other = joined[relation] = _table(table.fields[f"{relation}_id"].related_model)
        selected += [f'"{relation}".{other.column(name)}' for name in other.fields]
        link = f'"{relation}".{other.key} = {table.name}.{table.column(f"{relation}_id")}'
        source += f' LEFT JOIN {other.name} "{relation}" ON {link}'
    sql = f"SELECT {', '.join(selected)} FROM {source} WHERE {table.where(wanted)}"
    return f"{sql} ORDER BY {table.name}.{table.key}", table, joined


@cache
def _insert(shapes: tuple[tuple[_Table[Any], tuple[tuple[str, int], ...]], ...]) -> str:
    """For each row its table, and the columns that refer to earlier rows, with their positions."""
    steps: list[str] = []
    for table, links in shapes:
        values = dict.fromkeys(table.given, "%s") | {name: f"(TABLE row{n})" for name, n in links}
        steps.append(
            f"row{len(steps)} AS (INSERT INTO {table.name} ({', '.join(map(table.column, values))}) "
            f"VALUES ({', '.join(values.values())}) RETURNING {table.key})"
        )
    return f"WITH {', '.join(steps)} SELECT * FROM {', '.join(f'row{n}' for n in range(len(steps)))}"


@cache
def _update(model: type[Model], names: tuple[str, ...], wanted: Wanted) -> str:
    table = _table(model)
    changes = ", ".join(f"{table.column(name)} = %s" for name in names)
    return f"UPDATE {table.name} SET {changes} WHERE {table.where(wanted)} RETURNING {table.key}"
