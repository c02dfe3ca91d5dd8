"""What a log shows by itself, before anything is compared."""

import re

import numpy as np

from scoring.bands import BAND_INDEX
from scoring.checking import operating
from scoring.checking.columns import Columns
from scoring.checking.ledger import Ledger
from scoring.countries import country_of
from scoring.exchanges import NO_PICTURE, SUBSQUARES
from scoring.jit import Ints, Mask
from scoring.log import BLANK, to_minute
from scoring.rulebook import Period
from scoring.sections import is_home
from scoring.verdicts import Reason, Verdict

# Looser than `is_call`: an odd special call must not cost the QSO.
_READABLE_CALL = re.compile(r"[A-Z0-9/]{3,}")
# DXCC numbers of the Asian countries in ITU Region 1: Russia, the Caucasus, Central Asia, Mongolia and the
# Middle East short of Iran.
_ASIA_IN_REGION_1 = frozenset(
    {14, 15, 18, 75, 130, 135, 215, 262, 280, 283, 292, 304, 333, 336, 342, 348, 354, 363, 370, 376, 378, 384}
    | {390, 391, 492, 510}
)


def screen(columns: Columns, period: Period) -> Ledger:
    """An unclaimed record is judged like any other here, and gets its verdict in `counting.settle`."""
    ledger = Ledger.open(len(columns))
    start, end = (limit[columns.log] for limit in hours_by_log(columns, period))
    minute = columns.submitted.minute
    early = minute + columns.records["duration"] < start
    ledger.decide(columns.timed & early, Verdict.OUTSIDE_PERIOD, Reason.BEFORE_START)
    ledger.decide(columns.timed & (minute >= end), Verdict.OUTSIDE_PERIOD, Reason.AFTER_END)
    _incomplete(columns, ledger)
    operating.apply_own_rules(columns, ledger)
    return ledger


def hours_by_log(columns: Columns, period: Period) -> tuple[Ints, Ints]:
    """The minutes at which the contest starts and ends on each log's band."""
    limits = np.zeros((2, len(BAND_INDEX)), np.int64)
    for band in columns.rulebook.bands:
        hours = columns.rulebook.period.for_band(band, period)
        limits[:, BAND_INDEX[band]] = to_minute(hours.start), to_minute(hours.end)
    return limits[0, columns.own_band], limits[1, columns.own_band]


def _incomplete(columns: Columns, ledger: Ledger) -> None:
    exchange = columns.rulebook.exchange
    readable = np.array([_READABLE_CALL.fullmatch(call) is not None for call in columns.calls], np.bool_)
    ledger.decide(~columns.timed, Verdict.INCOMPLETE, Reason.NO_TIME)
    ledger.decide(~readable[columns.call], Verdict.INCOMPLETE, Reason.NO_CALL)
    ledger.decide((columns.locator == BLANK) & exchange.locator, Verdict.INCOMPLETE, Reason.NO_LOCATOR)
    ledger.decide(too_short(columns), Verdict.INCOMPLETE, Reason.SHORT_LOCATOR)
    if not exchange.optional_without_log:
        require_serial_and_extra(columns, ledger, np.ones(len(columns), np.bool_), has_extra(columns))


def too_short(columns: Columns) -> Ints:
    """The rows with a four-character locator where six are needed."""
    exchange = columns.rulebook.exchange
    if exchange.locator_length == 4 or exchange.short_locators or not exchange.locator:
        return np.empty(0, np.int64)
    rows = np.flatnonzero((columns.locator != BLANK) & (columns.locator % SUBSQUARES == 0))
    lenient = columns.by_log(lambda participant: participant.log.band in exchange.short_locator_bands)
    return rows[~lenient[columns.log[rows]] | columns.by_call(_in_region_one, rows)]


def _in_region_one(call: str) -> bool:
    """False for a call that we cannot place, which therefore keeps its QSO."""
    country = country_of(call)
    return country is not None and (country.continent in ("EU", "AF") or country.dxcc in _ASIA_IN_REGION_1)


def has_extra(columns: Columns) -> Mask:
    """The rows whose partner is expected to send the extra part of the exchange."""
    rulebook = columns.rulebook
    if rulebook.extra_from_home_only:
        return columns.by_call(lambda call: is_home(rulebook, call), np.arange(len(columns)))
    return np.full(len(columns), rulebook.extra != "none")


def require_serial_and_extra(columns: Columns, ledger: Ledger, serial: Mask, extra: Mask) -> None:
    """The rows that need a `serial` need a report too."""
    rulebook = columns.rulebook
    if rulebook.exchange.serial:
        ledger.decide(serial & (columns.submitted.received == BLANK), Verdict.INCOMPLETE, Reason.NO_SERIAL)
    if rulebook.extra != "none":
        missing = extra & (columns.extra == b"")
        if rulebook.scoring.one_way_percent:
            missing &= ~was_seen(columns)
        ledger.decide(missing, Verdict.INCOMPLETE, Reason.NO_EXCHANGE)
    if rulebook.exchange.report:
        ledger.decide(serial & (columns.received_report == BLANK), Verdict.INCOMPLETE, Reason.NO_REPORT)


def was_seen(columns: Columns) -> Mask:
    """Whether, by this log alone, the partner got our picture."""
    deaf = columns.by_log(
        lambda participant: any(item.receive_only for item in participant.sections.values())
    )
    seen: Mask = ~deaf[columns.log] & ~np.isin(columns.received_report, (NO_PICTURE, BLANK))
    return seen
