"""How two versions of a log differ. Only what may be published is compared."""

from collections import defaultdict
from dataclasses import dataclass
from operator import attrgetter

from django.utils.translation import gettext_lazy as _

from contests.common.habits import decimal
from contests.models import Version
from scoring.evidence import Record

# A record's line and claimed points change no verdict.
FIELDS = (
    *("time", "call", "mode", "sent_report", "sent_serial", "received_report", "received_serial"),
    *("exchange", "locator", "marked_dupe", "duration", "unclaimed"),
)
# What two records must share to be taken for one QSO, the surest first.
_MATCHES = (FIELDS, ("call", "time"), ("call", "sent_serial"), ("time", "sent_serial"), ("call",))
_HEADER = {
    "call": _("Call"),
    "locator": _("Locator"),
    "exchange": _("Exchange sent"),
    "section": _("Section"),
    "operators": _("Operators"),
    "club": _("Club"),
    "power": _("Power"),
    "antenna": _("Antenna"),
    "declared": _("Declarations"),
}


@dataclass(frozen=True, slots=True)
class ChangedQso:
    """None stands for a log that does not have it."""

    before: Record | None
    after: Record | None
    row_before: int | None
    row_after: int | None

    @property
    def fields(self) -> list[str]:
        both = self.before and self.after
        return [name for name in FIELDS if both and getattr(self.before, name) != getattr(self.after, name)]


@dataclass(frozen=True, slots=True)
class ChangedHeader:
    name: str
    before: str
    after: str

    @property
    def label(self) -> str:
        return str(_HEADER[self.name])


@dataclass(frozen=True, slots=True)
class Differences:
    header: list[ChangedHeader]
    qsos: list[ChangedQso]  # By line.

    @property
    def counts(self) -> dict[str, int]:
        added, removed = (
            sum(getattr(qso, side) is None for qso in self.qsos) for side in ("before", "after")
        )
        return {"changed": len(self.qsos) - added - removed, "added": added, "removed": removed}


def differences(before: Version, after: Version) -> Differences:
    then, now = _statements(before), _statements(after)
    header = [ChangedHeader(name, then[name], now[name]) for name in _HEADER if then[name] != now[name]]
    old, new = (dict(enumerate(map(Record.unpack, one.log.records.tolist()))) for one in (before, after))
    qsos = []
    for names in _MATCHES:
        key, rows = attrgetter(*names), defaultdict(list)
        for row in reversed(old):
            rows[key(old[row])].append(row)
        for row in list(new):
            if alike := rows[key(new[row])]:
                match = alike.pop()
                qsos.append(ChangedQso(old.pop(match), new.pop(row), match, row))
    qsos = [qso for qso in qsos if qso.fields]
    qsos += [ChangedQso(record, None, row, None) for row, record in old.items()]
    qsos += [ChangedQso(None, record, None, row) for row, record in new.items()]
    return Differences(header, sorted(qsos, key=_line))


def _line(qso: ChangedQso) -> int:
    return next(record.line for record in (qso.after, qso.before) if record)


def _statements(version: Version) -> dict[str, str]:
    header = version.header
    section = header["section"] if version.sections is None else ", ".join(version.sections)
    declared = [
        name if value is True else f"{name}: {value}" for name, value in version.declared.items() if value
    ]
    return {name: str(header.get(name) or "") for name in _HEADER} | {
        "section": section,
        "operators": ", ".join(header["operators"]),
        "power": decimal(f"{header['power']:g} W") if header["power"] else "",
        "declared": ", ".join(declared).replace("_", " "),
    }
