"""What the robot has to tell an entrant about a file."""

from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"  # The log cannot be used as it is.
    WARNING = "warning"  # It can, but this may cost points or needs an answer.
    NOTE = "note"  # Something was assumed.


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    line: int | None  # From 1; None when it concerns the whole file.
    message: str
