"""Logs' QSOs as JSON text, written a column at a time.

The text is what `json.dumps` makes of `export.qso_fields` with the manager's two fields, and a test holds
the two together. That way takes several times as long, as it builds six objects for each QSO.
"""

import json
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from scoring.evidence import qso_from
from scoring.jit import Mask
from scoring.json_columns import Column, Encoder, Texts, arrays, objects, or_null, strings
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed, from_minute
from scoring.results import JudgedLog
from scoring.rulebook import Rulebook
from scoring.sentences import explain, is_routine
from scoring.verdicts import COUNTS, OUTCOME, FaultKind, Field, Outcomes, Reason, Sign, Verdict, names_of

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
        yield from arrays(qsos, (len(judged.outcomes) for judged in some))


def _qsos(records: Records, outcomes: Outcomes, explanations: Column) -> Column:
    entry, voters, earlier = outcomes["partner_entry"], outcomes["voters"], outcomes["earlier_line"]
    votes = objects(agreeing=_numbers(outcomes["votes"][voters != 0]), out_of=_numbers(voters[voters != 0]))
    return objects(
        **_record_columns(records),
        verdict=_verdicts(outcomes["verdict"]),
        points=_numbers(outcomes["worth"] * COUNTS[outcomes["verdict"]]),
        km=_numbers(outcomes["km"]),
        explanation=explanations,
        evidence=objects(
            reason=_reasons(outcomes["reason"]),
            differs=_fields(outcomes["differs"]),
            expected_locator=_strings_or_null(outcomes["expected_locator"]),
            expected_exchange=_strings_or_null(outcomes["expected_exchange"]),
            votes=or_null(votes, voters != 0),
            earlier_line=_numbers(np.where(earlier, earlier, BLANK)),
            partner=or_null(_partners(_where(outcomes, entry != 0)), entry != 0),
        ),
        signs=_signs(outcomes["signs"]),
        likely_call=_strings_or_null(np.where(entry, b"", outcomes["partner_call"])),
    )


def _partners(outcomes: Outcomes) -> Column:
    paired = outcomes["partner"]["line"] != 0
    return objects(
        entry=_numbers(outcomes["partner_entry"]),
        call=strings(outcomes["partner_call"]),
        band=_strings_or_null(outcomes["partner_band"]),
        faults=_faults(outcomes["partner_faults"]),
        verdict=or_null(_verdicts(outcomes["partner_verdict"][paired]), paired),
        differs=_fields(outcomes["partner_differs"]),
        record=or_null(objects(**_record_columns(_where(outcomes["partner"], paired))), paired),
    )


def _record_columns(records: Records) -> dict[str, Column]:
    return {
        "line": _numbers(records["line"]),
        "time": _times(records["minute"]),
        "call": strings(records["call"]),
        "mode": _modes(records["mode"]),
        "sent_report": strings(records["sent_report"]),
        "sent_serial": _numbers(records["sent_serial"]),
        "received_report": strings(records["received_report"]),
        "received_serial": _numbers(records["received_serial"]),
        "exchange": strings(records["exchange"]),
        "locator": strings(records["locator"]),
        "claimed_points": _numbers(records["claimed_points"]),
        "duration": _numbers(records["duration"]),
        "unclaimed": _unclaimed(records["unclaimed"]),
    }


class _Explainer:
    """Words a routine QSO once for each station worked."""

    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._routine: dict[tuple[int, bytes, bytes], bytes] = {}

    def column(self, records: Records, outcomes: Outcomes) -> Column:
        parts = (outcomes["verdict"], records["call"], outcomes["partner_call"])
        keys = zip(*(part.tolist() for part in parts), strict=True)
        sentences = []
        for row, (routine, key) in enumerate(zip(is_routine(outcomes).tolist(), keys, strict=True)):
            sentence = self._routine.get(key) if routine else None
            if sentence is None:
                qso = qso_from(records[row].item(), outcomes[row].item())
                sentence = json.dumps(explain(qso, self._rulebook)).encode()
                if routine:
                    self._routine[key] = sentence
            sentences.append(sentence)
        return [np.array(sentences, np.bytes_)]


def _where(table: NDArray[np.void], rows: Mask) -> NDArray[np.void]:
    """As opaque bytes, rows are copied whole and not field by field."""
    return table.view(f"V{table.itemsize}")[rows].view(table.dtype)


def _strings_or_null(texts: Texts) -> Column:
    given = texts != b""
    return or_null(strings(texts[given]), given)


_numbers = Encoder(lambda number: None if number == BLANK else number)
_times = Encoder(
    lambda minute: None if minute == BLANK else from_minute(minute).isoformat().replace("+00:00", "Z")
)
_modes = Encoder(lambda code: _MODES.get(code, ""))
_unclaimed = Encoder(lambda code: Unclaimed(code).code or None)
_verdicts = Encoder(lambda code: Verdict(code).code)
_reasons = Encoder(lambda code: Reason(code).name.lower() if code else None)
_fields = Encoder(lambda bits: names_of(Field(bits)))
_faults = Encoder(lambda bits: names_of(FaultKind(bits)))
_signs = Encoder(lambda bits: names_of(Sign(bits)))
