"""Logs' QSOs as JSON text, written a column at a time.

The text is what `json.dumps` makes of `export.qso_fields` with the manager's two fields, and a test holds
the two together. That way takes several times as long, as it builds six objects for each QSO.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.evidence import qso_from
from scoring.jit import Mask
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed, from_minute
from scoring.results import JudgedLog
from scoring.rulebook import Rulebook
from scoring.sentences import explain, is_routine
from scoring.verdicts import COUNTS, OUTCOME, FaultKind, Field, Outcomes, Reason, Sign, Verdict, names_of

Column = Iterable[str]  # Each row's value, as JSON.

_LOGS_AT_ONCE = 100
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
    entry, voters, earlier = outcomes["partner_entry"], outcomes["voters"], outcomes["earlier_line"]
    votes = _objects(agreeing=_numbers(outcomes["votes"][voters != 0]), out_of=_numbers(voters[voters != 0]))
    return _objects(
        **_record_columns(records),
        verdict=_verdicts(outcomes["verdict"]),
        points=_numbers(outcomes["worth"] * COUNTS[outcomes["verdict"]]),
        km=_numbers(outcomes["km"]),
        explanation=explanations,
        evidence=_objects(
            reason=_reasons(outcomes["reason"]),
            differs=_fields(outcomes["differs"]),
            expected_locator=_texts_or_null(outcomes["expected_locator"]),
            expected_exchange=_texts_or_null(outcomes["expected_exchange"]),
            votes=_spread(votes, voters != 0),
            earlier_line=_numbers(np.where(earlier, earlier, BLANK)),
            partner=_spread(_partners(outcomes[entry != 0]), entry != 0),
        ),
        signs=_signs(outcomes["signs"]),
        likely_call=_texts_or_null(np.where(entry, b"", outcomes["partner_call"])),
    )


def _partners(outcomes: Outcomes) -> Column:
    paired = outcomes["partner"]["line"] != 0
    return _objects(
        entry=_numbers(outcomes["partner_entry"]),
        call=_texts(outcomes["partner_call"]),
        band=_texts_or_null(outcomes["partner_band"]),
        faults=_faults(outcomes["partner_faults"]),
        verdict=_spread(_verdicts(outcomes["partner_verdict"][paired]), paired),
        differs=_fields(outcomes["partner_differs"]),
        record=_spread(_objects(**_record_columns(outcomes["partner"][paired])), paired),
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
                    explain(qso_from(records[row].item(), outcomes[row].item()), self._rulebook)
                )
                if routine:
                    self._routine[key] = sentence
            yield sentence


def _objects(**columns: Column) -> Iterator[str]:
    pieces: list[Column] = []
    for name, column in columns.items():
        pieces += repeat(f', "{name}": ' if pieces else f'{{"{name}": '), column
    return map("".join, zip(*pieces, repeat("}"), strict=False))


def _spread(column: Column, rows: Mask) -> Column:
    """`column` has a value for each of these rows. The others get null."""
    return map(next, map((repeat("null"), iter(column)).__getitem__, rows.tolist()))


class _Encoder(dict[Any, str]):
    """For columns whose stored values have this meaning. Each different value is encoded once."""

    def __init__(self, meaning: Callable[[Any], object]) -> None:
        self._meaning = meaning

    def __missing__(self, stored: Any) -> str:
        return self.setdefault(stored, json.dumps(self._meaning(stored)))

    def __call__(self, column: NDArray[Any]) -> Column:
        if len(column) and (column == column[0]).all():
            return repeat(self[column[0].item()], len(column))
        return map(self.__getitem__, column.tolist())


_numbers = _Encoder(lambda number: None if number == BLANK else number)
_texts = _Encoder(lambda text: text.decode("ascii", "replace"))
_texts_or_null = _Encoder(lambda text: text.decode("ascii", "replace") or None)
_times = _Encoder(
    lambda minute: None if minute == BLANK else from_minute(minute).isoformat().replace("+00:00", "Z")
)
_modes = _Encoder(lambda code: _MODES.get(code, ""))
_unclaimed = _Encoder(lambda code: Unclaimed(code).code or None)
_verdicts = _Encoder(lambda code: Verdict(code).code)
_reasons = _Encoder(lambda code: Reason(code).name.lower() if code else None)
_fields = _Encoder(lambda bits: names_of(Field(bits)))
_faults = _Encoder(lambda bits: names_of(FaultKind(bits)))
_signs = _Encoder(lambda bits: names_of(Sign(bits)))
