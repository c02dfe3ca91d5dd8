"""What the writers share: records as text, and header values that cannot break out of their line."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from scoring.log import BLANK, Log, Unclaimed, from_minute
from scoring.readers.privacy import PERSONAL_KEYS

# In four characters at most, as fixed columns need.
SHORT_BANDS = {
    "50 MHz": "50",
    "70 MHz": "70",
    "145 MHz": "144",
    "222 MHz": "222",
    "435 MHz": "432",
    "902 MHz": "902",
    "1.3 GHz": "1296",
    "2.4 GHz": "2320",
    "3.4 GHz": "3400",
    "5.7 GHz": "5760",
    "10 GHz": "10G",
    "24 GHz": "24G",
    "47 GHz": "47G",
    "76 GHz": "75G",
    "122 GHz": "122G",
    "134 GHz": "134G",
    "245 GHz": "241G",
    "300 GHz": "300G",
}


class Written(NamedTuple):
    """A record as text. What is blank in the record is empty here."""

    date: str  # YYYYMMDD
    time: str
    call: str
    mode: int
    sent_report: str
    sent_serial: str
    received_report: str
    received_serial: str
    exchange: str
    locator: str
    points: str
    marked_dupe: bool
    end_date: str  # Empty, like `end_time`, if the record has one time.
    end_time: str
    unclaimed: Unclaimed


def written(log: Log) -> Iterator[Written]:
    for *row, duration, unclaimed in log.records.tolist():
        _, minute, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = row
        yield Written(
            *_date_and_time(minute),
            _token(call),
            mode,
            _token(sent_report),
            "" if sent == BLANK else f"{sent:03}",
            _token(report),
            "" if received == BLANK else f"{received:03}",
            _token(exchange),
            _token(locator),
            "" if points == BLANK else str(points),
            dupe,
            *_date_and_time(minute + duration if duration and minute != BLANK else BLANK),
            Unclaimed(unclaimed),
        )


def contacts(log: Log) -> list[Written]:
    """For formats in which a listener's report would pass for a QSO."""
    return [qso for qso in written(log) if qso.unclaimed != Unclaimed.LISTENER]


def personal_values(personal: Mapping[str, str] | None) -> dict[str, str]:
    """Every personal EDI key, with its value if one was given in any letter case."""
    given = {key.lower(): value for key, value in (personal or {}).items()}
    return {key: given.get(key.lower(), "") for key in PERSONAL_KEYS}


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")


def one_line(text: str) -> str:
    return " ".join(text.split())


def as_file(lines: Iterable[str]) -> bytes:
    """ASCII as the formats ask, unless a name needs more: then UTF-8."""
    return "".join(f"{line}\r\n" for line in lines).encode(errors="replace")


@lru_cache(maxsize=4096)
def _date_and_time(minute: int) -> tuple[str, str]:
    if minute == BLANK:
        return "", ""
    time = from_minute(minute)
    return f"{time:%Y%m%d}", f"{time:%H%M}"


@lru_cache(maxsize=1 << 16)
def _token(value: bytes) -> str:
    return "".join(value.decode("latin-1").split()).replace(";", "?")
