"""Rows by their columns' values, for the requests that come in their thousands on deadline night.

The ORM writes a query's SQL anew each time, which takes several times as long as running it.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Field, Model

M = TypeVar("M", bound=Model)


def rows_of(model: type[M], **columns: int | str) -> list[M]:
    """As `list(model.objects.filter(**columns).order_by("pk"))`. A foreign key is named with its `_id`."""
    fields, sql = _query(model, tuple(columns))
    with connection.cursor() as cursor:
        cursor.execute(sql, list(columns.values()))
        rows = cursor.fetchall()
    names = [field.attname for field in fields]
    return [model.from_db(connection.alias, names, list(map(_converted, fields, row))) for row in rows]


def row_of(model: type[M], **columns: int | str) -> M | None:
    return next(iter(rows_of(model, **columns)), None)


@cache
def _query(model: type[Model], columns: tuple[str, ...]) -> tuple[Sequence["Field[Any, Any]"], str]:
    meta, quoted = model._meta, connection.ops.quote_name
    selected = ", ".join(quoted(field.column) for field in meta.concrete_fields)
    wanted = " AND ".join(f"{quoted(column)} = %s" for column in columns)
    sql = f"SELECT {selected} FROM {quoted(meta.db_table)} WHERE {wanted} ORDER BY {quoted(meta.pk.column)}"
    return meta.concrete_fields, sql


def _converted(field: "Field[Any, Any]", value: Any) -> Any:
    return field.from_db_value(value, field, connection) if hasattr(field, "from_db_value") else value
