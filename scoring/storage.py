"""The engine's values as JSON and bytes, for whoever keeps them."""

from collections.abc import Hashable
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter

from scoring.packing import pack_rows, unpack_rows
from scoring.verdicts import OUTCOME, Outcomes

T = TypeVar("T")


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(value: object) -> Any:
    """A `Summary`, `Table`, `Row`, `Ruling`, `Declarations` or the like as plain lists, dicts and scalars."""
    return _adapter(cast(Hashable, type(value))).dump_python(value, mode="json")


def from_json(kind: type[T], data: Any) -> T:
    return cast(T, _adapter(cast(Hashable, kind)).validate_python(data))


def pack_outcomes(outcomes: Outcomes) -> bytes:
    return pack_rows(outcomes, b"OUT2")


def unpack_outcomes(data: bytes | memoryview) -> Outcomes:
    return unpack_rows(data, OUTCOME, b"OUT2")
