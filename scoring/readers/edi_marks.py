"""What EDI has no field for. The robot's own files keep it in their remarks, by the QSO's position."""

import re
from collections.abc import Iterator

import numpy as np

from scoring.log import Records, Unclaimed
from scoring.messages import _, ngettext
from scoring.readers.notes import Notes
from scoring.readers.records import LONGEST_QSO, unclaimed
from scoring.terms import moved_by

SIGN = "\nQSO no. "
_MARK = re.compile(
    r"^QSO no\. ([0-9]{1,5}) (?:is not claimed: (\w+)|took ([0-9]{1,4}) min)$\n?", re.MULTILINE
)
_SHIFT = re.compile(
    r"^At the sender's wish, (?:all|([0-9]{1,5}) of the) QSOs were moved "
    r"(?:one (day|hour)|([0-9]{1,2}) hours) (later|earlier)\.$",
    re.MULTILINE,
)
# Translators: {change} is, for example, "2 hours earlier".
_ALL_MOVED = _("The sender asked to change the time of all QSOs: {change}.")
_SOME_MOVED = ngettext(
    "The sender asked to change the time of {count} QSO: {change}.",
    "The sender asked to change the time of {count} QSOs: {change}.",
)
_REASONS = {reason.code: reason for reason in Unclaimed}


def remarks_on(records: Records) -> Iterator[str]:
    for row in np.flatnonzero(records["unclaimed"]).tolist():
        yield f"QSO no. {row + 1} is not claimed: {Unclaimed(records['unclaimed'][row]).code}"
    for row in np.flatnonzero(records["duration"]).tolist():
        yield f"QSO no. {row + 1} took {records['duration'][row]} min"


def apply(remarks: str, records: Records, notes: Notes) -> str:
    """Marks the records, and gives the other remarks."""
    for count, unit, hours, way in _SHIFT.findall(remarks):
        change = moved_by(int(hours or (24 if unit == "day" else 1)) * (1 if way == "later" else -1))
        said = _SOME_MOVED.filled(count=int(count)) if count else _ALL_MOVED
        notes.note("shifted", None, said.filled(change=change))
    for number, reason, minutes in _MARK.findall(remarks):
        if not 0 < int(number) <= len(records):
            continue
        record = records[int(number) - 1]
        if minutes:
            record["duration"] = min(int(minutes), LONGEST_QSO)
        elif reason in _REASONS and record["marked_dupe"]:  # Else the QSOs have been edited since.
            record["unclaimed"], record["marked_dupe"] = _REASONS[reason], False
            unclaimed(_REASONS[reason], int(record["line"]), notes)
    return _MARK.sub("", remarks).strip()
