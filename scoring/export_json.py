"""Logs' QSOs as JSON text, written a column at a time.

The text is what `json.dumps` makes of `export.qso_fields` with the manager's two fields, and a test holds
the two together. That way takes several times as long, as it builds six objects for each QSO.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.evidence import qso_from
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed, from_minute
from scoring.results import JudgedLog
from scoring.rulebook import Rulebook
from scoring.sentences import explain, is_routine
from scoring.verdicts import COUNTS, OUTCOME, FaultKind, Field, Outcomes, Reason, Sign, Verdict, names_of

Column = Iterable[str | int]  # Each row's value, as JSON.

_LOGS_AT_ONCE = 20
_MODES = {int(mode): mode.label for mode in Mode}


def qsos_as_json(logs: Sequence[JudgedLog], rulebook: Rulebook) -> Iterator[str]:
    """An array for each log."""
    explainer = _Explainer(rulebook)
    for start in range(0, len(logs), _LOGS_AT_ONCE):
        some = logs[start : start + _LOGS_AT_ONCE]
        records = np.frombuffer(b"".join(judged.log.records.tobytes() for judged in some), RECORD)
        outcomes = np.frombuffer(b"".join(judged.outcomes.tobytes() for judged in some), OUTCOME)
        qsos = _qsos(records, outcomes, explainer.column(records, outcomes))
        yield from (f"[{', '.join(islice(qsos, len(judged.outcomes)))}]" for judged in some)


def _qsos(records: Records, outcomes: Outcomes, explanations: Column) -> Iterator[str]:
    votes = _objects(agreeing=outcomes["votes"].tolist(), out_of=outcomes["voters"].tolist())
    return _objects(
        **_record_columns(records),
        verdict=_verdicts(outcomes["verdict"]),
        points=(outcomes["worth"] * COUNTS[outcomes["verdict"]]).tolist(),
        km=outcomes["km"].tolist(),
        explanation=explanations,
        evidence=_objects(
            reason=_reasons(outcomes["reason"]),
            differs=_fields(outcomes["differs"]),
            expected_locator=_texts_or_null(outcomes["expected_locator"]),
            expected_exchange=_texts_or_null(outcomes["expected_exchange"]),
            votes=_only_where(outcomes["voters"], votes),
            earlier_line=_only_where(outcomes["earlier_line"], outcomes["earlier_line"].tolist()),
            partner=_only_where(outcomes["partner_entry"], _partners(outcomes)),
        ),
        signs=_signs(outcomes["signs"]),
        likely_call=_texts_or_null(np.where(outcomes["partner_entry"], b"", outcomes["partner_call"])),
    )


def _partners(outcomes: Outcomes) -> Column:
    paired = outcomes["partner"]["line"] != 0
    return _objects(
        entry=outcomes["partner_entry"].tolist(),
        call=_texts(outcomes["partner_call"]),
        band=_texts_or_null(outcomes["partner_band"]),
        faults=_faults(outcomes["partner_faults"]),
        verdict=_only_where(paired, _verdicts(outcomes["partner_verdict"])),
        differs=_fields(outcomes["partner_differs"]),
        record=_only_where(paired, _objects(**_record_columns(outcomes["partner"]))),
    )


def _record_columns(records: Records) -> dict[str, Column]:
    return {
        "line": _numbers(records["line"]),
        "time": _times(records["minute"]),
        "call": _texts(records["call"]),
        "mode": _modes(records["mode"]),
        "sent_report": _texts(records["sent_report"]),
        "sent_serial": _numbers(records["sent_serial"]),
        "received_report": _texts(records["received_report"]),
        "received_serial": _numbers(records["received_serial"]),
        "exchange": _texts(records["exchange"]),
        "locator": _texts(records["locator"]),
        "claimed_points": _numbers(records["claimed_points"]),
        "duration": _numbers(records["duration"]),
        "unclaimed": _unclaimed(records["unclaimed"]),
    }


class _Explainer:
    """Words a routine QSO once for each station worked."""

    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._routine: dict[tuple[int, bytes, bytes], str] = {}

    def column(self, records: Records, outcomes: Outcomes) -> Column:
        parts = (outcomes["verdict"], records["call"], outcomes["partner_call"])
        keys = zip(*(part.tolist() for part in parts), strict=True)
        for row, (routine, key) in enumerate(zip(is_routine(outcomes).tolist(), keys, strict=True)):
            sentence = self._routine.get(key) if routine else None
            if sentence is None:
                sentence = json.dumps(
                    explain(qso_from(records.item(row), outcomes.item(row)), self._rulebook)
                )
                if routine:
                    self._routine[key] = sentence
            yield sentence


def _objects(**columns: Column) -> Iterator[str]:
    template = "{" + ", ".join(f'"{name}": %s' for name in columns) + "}"
    return map(template.__mod__, zip(*columns.values(), strict=True))


def _only_where(given: NDArray[Any], column: Column) -> Column:
    return [value if is_given else "null" for is_given, value in zip(given.tolist(), column, strict=True)]


def _encoder(meaning: Callable[[Any], object]) -> Callable[[NDArray[Any]], Column]:
    """For columns whose stored values have this meaning. Each different value is encoded once."""
    encode = cache(lambda stored: json.dumps(meaning(stored)))
    return lambda column: map(encode, column.tolist())


_numbers = _encoder(lambda number: None if number == BLANK else number)
_texts = _encoder(lambda text: text.decode("ascii", "replace"))
_texts_or_null = _encoder(lambda text: text.decode("ascii", "replace") or None)
_times = _encoder(
    lambda minute: None if minute == BLANK else from_minute(minute).isoformat().replace("+00:00", "Z")
)
_modes = _encoder(lambda code: _MODES.get(code, ""))
_unclaimed = _encoder(lambda code: Unclaimed(code).code or None)
_verdicts = _encoder(lambda code: Verdict(code).code)
_reasons = _encoder(lambda code: Reason(code).name.lower() if code else None)
_fields = _encoder(lambda bits: names_of(Field(bits)))
_faults = _encoder(lambda bits: names_of(FaultKind(bits)))
_signs = _encoder(lambda bits: names_of(Sign(bits)))
