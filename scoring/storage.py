"""The engine's values as JSON and bytes, for whoever keeps them.

A field that holds a `Message` is kept as its English, with its template and values beside it under `wording`.
"""

from collections.abc import Hashable
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter

from scoring.messages import Message, packed, unpacked
from scoring.packing import pack_rows, unpack_rows
from scoring.verdicts import OUTCOME, Outcomes

T = TypeVar("T")
WORDING = "wording"
# The fields that can hold a message, and those that list values with such fields.
_WORDED = ("message", "unranked")
_LISTS = ("notes", "doubts", "penalties")


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(value: object) -> Any:
    """A `Summary`, `Table`, `Row`, `Ruling`, `Declarations` or the like as plain lists, dicts and scalars."""
    data = _adapter(cast(Hashable, type(value))).dump_python(value, mode="json")
    if isinstance(data, dict):
        _add_wording(value, data)
    return data


def from_json(kind: type[T], data: Any) -> T:
    value = _adapter(cast(Hashable, kind)).validate_python(data)
    if isinstance(data, dict):
        _restore_wording(value, data)
    return cast(T, value)


def message_in(data: dict[str, Any], field: str = "message") -> str:
    """From what `to_json` gave. What was stored without its wording is plain English."""
    wording = data.get(WORDING, {}).get(field)
    return unpacked(wording) if wording else cast(str, data[field])


def _add_wording(value: object, data: dict[str, Any]) -> None:
    for field in _WORDED:
        if isinstance(message := getattr(value, field, None), Message):
            data.setdefault(WORDING, {})[field] = packed(message)
    for field in _LISTS:
        for item, item_data in zip(getattr(value, field, ()), data.get(field, ()), strict=False):
            _add_wording(item, item_data)


def _restore_wording(value: object, data: dict[str, Any]) -> None:
    for field in _WORDED:
        if hasattr(value, field) and WORDING in data:
            object.__setattr__(value, field, message_in(data, field))  # It is frozen, but nobody has it yet.
    for field in _LISTS:
        for item, item_data in zip(getattr(value, field, ()), data.get(field, ()), strict=False):
            _restore_wording(item, item_data)


def pack_outcomes(outcomes: Outcomes) -> bytes:
    return pack_rows(outcomes, b"OUT2")


def unpack_outcomes(data: bytes | memoryview) -> Outcomes:
    return unpack_rows(data, OUTCOME, b"OUT2")
