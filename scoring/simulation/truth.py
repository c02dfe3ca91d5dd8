"""The verdict that each record deserves under IARU rules, worked out from what was planted."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.simulation.clues import TOLERANCE, Clues, Flags
from scoring.simulation.mistakes import Mistake
from scoring.simulation.traffic import NOBODY, Sheet
from scoring.verdicts import COUNTS, Verdict

_SIX_HOURS = 360
_PAUSE = 120


@dataclass(frozen=True, slots=True)
class Expected:
    """A record that an error touches: its owner's or its partner's."""

    record: int  # Its place in the log, from 0.
    verdict: str
    revealable: bool
    cause: str


@dataclass(frozen=True, slots=True)
class LogTruth:
    """Records that are not listed are good QSOs, and must count."""

    fault: str  # Empty for a log that is not wrong as a whole.
    fault_revealable: bool
    records: tuple[Expected, ...]
    variety: str = ""  # Of a fault from `more_faults`.
    cheat: str = ""  # The trick that the entrant tried.


def truth_of(sheet: Sheet, clues: Clues) -> dict[int, LogTruth]:
    """By station."""
    verdict, revealable = _deserved(sheet, clues)
    _mark_six_hours(sheet, verdict, revealable)
    _mark_repeats(sheet, verdict, revealable)
    faulty = np.isin(sheet.partner, list(clues.faults))
    touched = (sheet.mistake > 0) | (sheet.mistake[clues.mate] > 0) | faulty
    # Without a partner's log, only a loss is worth listing: what counts may be unique or unchecked.
    listed = (touched & (sheet.mate != NOBODY)) | ~COUNTS[verdict] | ~revealable
    truths = {}
    for index, span in sheet.spans.items():
        rows = np.flatnonzero(sheet.kept[span]) + span.start
        records = tuple(
            Expected(
                place, Verdict(verdict[row]).code, bool(revealable[row]), _cause(clues, row, verdict[row])
            )
            for place in np.flatnonzero(listed[rows]).tolist()
            for row in [int(rows[place])]
        )
        fault = clues.faults.get(index)
        truths[index] = LogTruth(fault.kind if fault else "", index in clues.revealed, records)
    return truths


def _deserved(sheet: Sheet, clues: Clues) -> tuple[NDArray[Any], Flags]:
    owner, partner, mate, made, faulty = sheet.owner, sheet.partner, clues.mate, clues.made, clues.faulty
    minute, silent = sheet.records["minute"], sheet.mate == NOBODY
    found = ~faulty("own_call", False)[partner]
    lost = clues.orphan & faulty("missing_records")[partner] & ~made(Mistake.UNLOGGED)[mate]
    excused = lost & faulty("missing_records", True)[partner]
    looks_incomplete = np.zeros(len(sheet.stations), bool)
    for index in np.flatnonzero(np.bincount(partner[clues.orphan]) >= 3).tolist():
        looks_incomplete[index] = clues.lacks_records(index)
    # A record's own fields only get a hearing once its time is beyond doubt.
    vindicated = np.zeros(len(minute), bool)
    for row in np.flatnonzero(clues.traced & ~clues.on_time).tolist():
        vindicated[row] = clues.time_is_vindicated(row)
    heard = found & ((clues.traced & clues.on_time) | vindicated)
    disputed = clues.traced & (np.abs(minute - clues.minute[mate]) > TOLERANCE)
    located = heard & ~faulty("own_locator", False)[partner]
    numbered = located & ~faulty("swapped_serials", False)[partner]
    swapped = faulty("swapped_serials")[owner] & (
        sheet.records["sent_serial"] != sheet.records["received_serial"]
    )
    cases: list[tuple[Flags, Verdict, Flags | bool]] = [
        ((minute < sheet.start) | (minute >= sheet.end), Verdict.OUTSIDE_PERIOD, True),
        (made(Mistake.BROKEN_LOCATOR, Mistake.BLANK_SERIAL, Mistake.BLANK_REPORT), Verdict.INCOMPLETE, True),
        (made(Mistake.FORBIDDEN_MODE), Verdict.NOT_ALLOWED, True),
        (made(Mistake.LOGGED_ITSELF), Verdict.NOT_ALLOWED, ~faulty("own_call", False)[owner]),
        (made(Mistake.CALL), Verdict.WRONG_CALL, clues.traced),
        (
            clues.orphan & ~lost,
            Verdict.NOT_IN_LOG,
            found & ~(looks_incomplete | faulty("missing_records"))[partner],
        ),
        (
            made(Mistake.TIME, Mistake.DATE) | faulty("clock")[owner],
            Verdict.WRONG_TIME,
            found & disputed & ((minute != clues.minute) | ~vindicated),
        ),
        (
            made(Mistake.LOCATOR),
            Verdict.WRONG_LOCATOR,
            heard | excused | (silent & clues.locator_is_known()[partner]),
        ),
        (made(Mistake.SERIAL) | swapped, Verdict.WRONG_SERIAL, numbered),
        (made(Mistake.REPORT), Verdict.WRONG_REPORT, numbered),
        (made(Mistake.EXCHANGE), Verdict.WRONG_EXCHANGE, numbered),
        (silent | lost, Verdict.UNCHECKED, silent | excused),
    ]
    applies = [case[0] for case in cases]
    verdict = np.select(applies, [case[1].value for case in cases], Verdict.CONFIRMED.value)
    return verdict, np.select(applies, [case[2] for case in cases], numbered)


def _mark_six_hours(sheet: Sheet, verdict: NDArray[Any], revealable: Flags) -> None:
    for index, span in sheet.spans.items():
        section = sheet.stations[index].section
        if section is None or not section.six_hours:
            continue
        minute = sheet.records["minute"][span]
        inside = sheet.kept[span] & (minute >= sheet.start)
        if (minute[inside] < sheet.end).any():
            times = np.sort(minute[inside])
            gaps = np.diff(times)
            pauses = gaps[(gaps >= _PAUSE) & (times[:-1] - times[0] < _SIX_HOURS)]
            over = inside & (minute >= times[0] + _SIX_HOURS + pauses[:1].sum())
            verdict[span][over], revealable[span][over] = Verdict.OUTSIDE_SIX_HOURS, True


def _mark_repeats(sheet: Sheet, verdict: NDArray[Any], revealable: Flags) -> None:
    """A station is worked twice at most. Some loggers mark the second QSO."""
    rows = np.flatnonzero(sheet.kept & ~np.isin(sheet.mistake, (Mistake.CALL, Mistake.LOGGED_ITSELF)))
    rows = rows[np.lexsort((sheet.records["minute"][rows], sheet.partner[rows], sheet.owner[rows]))]
    again = (np.diff(sheet.owner[rows]) == 0) & (np.diff(sheet.partner[rows]) == 0)
    first, second = rows[:-1][again], rows[1:][again]
    sheet.records["marked_dupe"][second] = sheet.owner[second] % 3 > 0
    revealable[second] = revealable[first] & (revealable[second] | COUNTS[verdict[first]])
    verdict[second[COUNTS[verdict[first]]]] = Verdict.DUPE


def _cause(clues: Clues, row: int, verdict: int) -> str:
    """All that was planted on either side."""
    sheet = clues.sheet
    causes = ["repeat"] if verdict == Verdict.DUPE else []
    sides = [("", row)] + ([("partner_", int(sheet.mate[row]))] if sheet.mate[row] != NOBODY else [])
    for whose, side in sides:
        if sheet.mistake[side]:
            causes.append(whose + Mistake(sheet.mistake[side]).name.lower())
        if fault := clues.faults.get(int(sheet.owner[side])):
            causes.append(whose + fault.kind)
    return " ".join(causes) or ("repeat" if COUNTS[verdict] else Verdict(verdict).code)
