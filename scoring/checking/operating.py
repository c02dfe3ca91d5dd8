"""Rules on how a station may operate. A QSO that breaks one is `not_allowed`, for that side alone."""

import re
from collections import defaultdict
from collections.abc import Collection

import numpy as np

from scoring.checking.columns import Columns, intern
from scoring.checking.ledger import Ledger
from scoring.jit import Ints, Mask, kernel
from scoring.log import BLANK, Mode
from scoring.roster import Participant, station_of
from scoring.rulebook import Rulebook
from scoring.rulebook.qso_rules import Channels
from scoring.verdicts import Reason, Verdict

_CHANNEL = re.compile(r"([A-Z]{0,2}) ?-?(\d{1,3})")
_FREQUENCY = re.compile(r"\d{2,4}[.,]\d{1,5}|(?P<khz>\d{5,7})")
_NARROW_MODES = (Mode.SSB, Mode.CW, Mode.SSB_CW, Mode.CW_SSB)


def apply_own_rules(columns: Columns, ledger: Ledger) -> None:
    rules = columns.rulebook.operating

    def forbid(which: Mask, reason: Reason) -> None:
        ledger.decide(which, Verdict.NOT_ALLOWED, reason)

    forbid(~modes_by_log(columns)[columns.log, columns.mode], Reason.MODE)
    forbid(columns.station == columns.submitted.own_station[columns.log], Reason.OWN_STATION)
    if not rules.own_operators:
        forbid(with_own_operators(columns), Reason.OWN_OPERATOR)
    if rules.shared_station_minutes:
        forbid(
            _naming(columns, [item.declared.shared_with for item in columns.participants]),
            Reason.SHARED_STATION,
        )
    _apply_changes(columns, ledger, columns.mode)


def apply_mode_rules(columns: Columns, ledger: Ledger, mode: Ints) -> None:
    """Once more, with the partners' modes in place of blank ones."""
    ledger.decide(~modes_by_log(columns)[columns.log, mode], Verdict.NOT_ALLOWED, Reason.PARTNER_MODE)
    _apply_changes(columns, ledger, mode)


def _apply_changes(columns: Columns, ledger: Ledger, mode: Ints) -> None:
    """The rules on changing mode and channel."""
    rules, minute = columns.rulebook.operating, columns.submitted.minute
    if not (rules.mode_change_minutes or rules.relay_minutes or rules.channels):
        return
    rows = columns.by_time
    rows = rows[(columns.timed & columns.claimed & (ledger.verdict != Verdict.OUTSIDE_PERIOD))[rows]]
    if rules.mode_change_minutes:
        group = np.select([mode == Mode.FM, np.isin(mode, _NARROW_MODES)], [1, 0], BLANK)
        early = _early_changes(
            rows[group[rows] != BLANK], columns.log, minute, group, rules.mode_change_minutes
        )
        ledger.decide(early, Verdict.NOT_ALLOWED, Reason.MODE_CHANGE)
    channel, permitted = channels(columns, mode)
    ledger.decide(~permitted, Verdict.NOT_ALLOWED, Reason.CHANNEL)
    if rules.relay_minutes:
        on_fm = rows[mode[rows] == Mode.FM]
        held = _held_channels(on_fm, columns.log, minute, channel, rules.relay_qsos, rules.relay_minutes)
        ledger.decide(held, Verdict.NOT_ALLOWED, Reason.RELAY)


def allowed_modes(rulebook: Rulebook, participant: Participant) -> frozenset[str]:
    allowed = frozenset(rulebook.operating.modes_on(participant.log.band))
    return allowed.intersection(
        *(section.modes for section in participant.sections.values() if section.modes)
    )


def modes_by_log(columns: Columns) -> Mask:
    """By log and mode code. A blank mode is not judged, and a mixed one needs both of its modes."""
    kinds = [(item.log.band, *item.sections) for item in columns.participants]
    examples = dict(zip(kinds, columns.participants, strict=True))
    allowed = (allowed_modes(columns.rulebook, participant) for participant in examples.values())
    table = [[not mode or set(mode.name.split("_")) <= names for mode in Mode] for names in allowed]
    index = {kind: number for number, kind in enumerate(examples)}
    return np.array(table, np.bool_)[[index[kind] for kind in kinds]]


def with_own_operators(columns: Columns) -> Mask:
    operators: dict[str, set[str]] = defaultdict(set)
    for participant in columns.participants:
        if participant.log.operators != (participant.station,):
            operators[participant.entrant].update(participant.log.operators)
    return _naming(columns, [operators.get(participant.entrant, ()) for participant in columns.participants])


def _naming(columns: Columns, calls_by_log: list[Collection[str]]) -> Mask:
    """The rows that name one of their log's calls."""
    index = {station: number for number, station in enumerate(columns.stations)}
    pairs = [
        log << 32 | index[station]
        for log, calls in enumerate(calls_by_log)
        for call in calls
        if (station := station_of(columns.rulebook, call)) in index
    ]
    naming = np.zeros(len(columns.stations), np.bool_)
    naming[np.array(pairs, np.int64) & 0xFFFFFFFF] = True
    naming = naming[columns.station]
    naming[naming] = np.isin(columns.log[naming] << 32 | columns.station[naming], pairs)
    return naming


def channels(columns: Columns, mode: Ints) -> tuple[Ints, Mask]:
    """Each FM record's channel number or BLANK, and whether it is permitted."""
    index, texts = intern(columns.records["exchange"])
    channel = np.full(len(columns), BLANK)
    permitted = np.ones(len(columns), np.bool_)
    for band in columns.rulebook.bands:
        plan = columns.rulebook.operating.channels.get(band)
        rows = columns.by_log(lambda participant, band=band: participant.log.band == band)[columns.log]  # type: ignore[misc]
        rows &= mode == Mode.FM
        channel[rows] = np.array([_channel_number(text, plan) for text in texts], np.int64)[index[rows]]
        if plan:
            listed = (channel >= plan.first) & (channel <= plan.last) & ~np.isin(channel, plan.without)
            permitted &= ~rows | listed | (channel == BLANK)
    return channel, permitted


def _channel_number(text: str, plan: Channels | None) -> int:
    """A channel in another numbering, such as S20, is not guessed at."""
    if plan and plan.zero_khz and (frequency := _FREQUENCY.fullmatch(text)):
        khz = float(text) if frequency["khz"] else 1000 * float(text.replace(",", "."))
        # A frequency far from the channels is taken for some other number. 145.212 is short for 145.2125.
        number = round((khz - plan.zero_khz) / plan.step_khz)
        return number if 0 <= number < 1000 else BLANK
    found = _CHANNEL.fullmatch(text)
    return int(found[2]) if found and (plan is None or found[1] in ("", plan.prefix)) else BLANK


@kernel
def _early_changes(rows: Ints, log: Ints, minute: Ints, group: Ints, minutes: int) -> Mask:
    """After a change of mode, QSOs back in the old one too soon. They do not count as changes themselves."""
    early = np.zeros(len(log), np.bool_)
    current_log, current, free_from = BLANK, BLANK, 0
    for row in rows:
        if log[row] != current_log:
            current_log, current, free_from = log[row], group[row], 0
        elif group[row] != current and minute[row] < free_from:
            early[row] = True
        elif group[row] != current:
            current, free_from = group[row], minute[row] + minutes
    return early


@kernel
def _held_channels(rows: Ints, log: Ints, minute: Ints, channel: Ints, limit: int, minutes: int) -> Mask:
    """QSOs past the limit in a row on one channel, until the wait since the last allowed one is over."""
    held = np.zeros(len(log), np.bool_)
    last, run = BLANK, 0
    for row in rows:
        if last == BLANK or log[row] != log[last] or channel[row] != channel[last] or channel[row] == BLANK:
            run = 1
        elif run < limit:
            run += 1
        elif minute[row] - minute[last] >= minutes:
            run = 1
        else:
            held[row] = True
            continue
        last = row
    return held


def apply_shared_stations(columns: Columns, ledger: Ledger) -> None:
    """A station that one sharer has worked is closed to the others for a while.

    Only an entry's own declaration is held against it, so that nobody can cost another a QSO.
    """
    minutes = columns.rulebook.operating.shared_station_minutes
    logs = {(item.log.band, item.station): number for number, item in enumerate(columns.participants)}
    key = columns.station << 32 | columns.submitted.minute
    for number, participant in enumerate(columns.participants if minutes else ()):
        for call in participant.declared.shared_with:
            rows = np.arange(columns.starts[number], columns.starts[number + 1])
            other = logs.get((participant.log.band, station_of(columns.rulebook, call)), number)
            theirs = np.sort(key[columns.rows_of(other)][columns.claimed[columns.rows_of(other)]])
            # In the same minute, the call that sorts first is taken to have been first.
            until = np.searchsorted(theirs, key[rows], "right" if other < number else "left")
            soon = (until > np.searchsorted(theirs, key[rows] - minutes, "right")) & (other != number)
            ledger.decide(rows[soon], Verdict.NOT_ALLOWED, Reason.SHARED_TOO_SOON)
