"""What came of reading one log."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol, Self, TypeVar

from scoring.bands import band_named
from scoring.findings import Finding, Severity
from scoring.log import Log
from scoring.messages import _
from scoring.readers import fields

T = TypeVar("T")

# The errors that an answer on the upload form mends, and the field of the log that each asks for.
_QUESTIONS = {"no_own_call": "call", "no_own_locator": "locator", "no_band": "band"}
_ASSUMED_CALL = "assumed_own_call"  # Only a warning, but an answer settles it too.
_ANSWERED_BY = {**_QUESTIONS, _ASSUMED_CALL: "call"}


class Source(Protocol):
    def within(self, hours: tuple[int, int]) -> "list[Reading] | None":
        """The file's readings for a contest with this first and last minute, if they are any different."""


@dataclass(frozen=True, slots=True, eq=False)
class Reading:
    """`log` and `findings` may be published. `email`, `private` and `remarks` may not."""

    log: Log
    findings: tuple[Finding, ...] = ()
    format: str = ""  # edi, cabrillo, adif, rsgb or atv; empty for a file that is no log.
    email: str = field(default="", repr=False)
    # Personal values under their EDI keys, whatever the format, and unknown keys as written.
    private: Mapping[str, str] = field(default_factory=dict, repr=False)
    remarks: str = field(default="", repr=False)
    files: tuple[str, ...] = ()  # As they were named to the reader: the log's own file, then its companions.
    repairs: tuple[Finding, ...] = ()  # Those of the findings that tell how the file was restored.
    source: Source | None = field(default=None, repr=False)  # For `within`, if the file may be a logbook.

    @property
    def usable(self) -> bool:
        return not self.findings or all(finding.severity is not Severity.ERROR for finding in self.findings)

    @property
    def missing(self) -> tuple[str, ...]:
        """Which of `call`, `locator` and `band` to ask for. Empty if answers would not mend the log."""
        errors = {finding.code for finding in self.findings if finding.severity is Severity.ERROR}
        if not errors <= _QUESTIONS.keys():
            return ()
        return tuple(name for code, name in _QUESTIONS.items() if code in errors)

    def with_notes(self, notes: Sequence[Finding]) -> Self:
        """These are about the whole file, and so come first."""
        return (
            replace(self, findings=(*notes, *self.findings), repairs=(*notes, *self.repairs))
            if notes
            else self
        )

    def completed(self, *, call: str = "", locator: str = "", band: str = "") -> Self:
        """With these answers for what is `missing`. After a blank or nonsense answer it is still missing."""
        given = {
            "call": fields.own_call(call),
            "locator": fields.own_locator(locator),
            "band": band_named(band[:80]) or "",
        }
        asked = {*self.missing, *("call" for finding in self.findings if finding.code == _ASSUMED_CALL)}
        answers = {name: given[name] for name in asked if given[name]}
        log = replace(
            self.log,
            call=answers.get("call", self.log.call),
            locator=answers.get("locator", self.log.locator),
            band=answers.get("band", self.log.band),
        )
        findings = tuple(
            finding for finding in self.findings if _ANSWERED_BY.get(finding.code) not in answers
        )
        return replace(self, log=log, findings=findings)


class Refusal(Exception):  # noqa: N818
    """A whole file cannot be read. It never leaves the package: it becomes a reading with one error."""

    def __init__(self, code: str, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.finding = Finding(code, Severity.ERROR, line, message)

    def reading(self, name: str) -> Reading:
        return Reading(Log(file=base_name(name)), (self.finding,), files=(name,))


def guarded(name: str, read: Callable[[], Sequence[T]]) -> Sequence[T | Reading]:
    try:
        return read()
    except Refusal as refusal:
        return [refusal.reading(name)]
    except Exception:  # A fault of ours must not stop the other 1,999 logs.
        logging.getLogger(__name__).exception("A reader failed")
        message = _(
            "The robot had an error with this file. Tell the contest manager, and try to send the log as EDI."
        )
        return [Refusal("reader_failed", message).reading(name)]


def base_name(name: str) -> str:
    """The last part of a path, in characters that can be printed and stored."""
    base = name.replace("\\", "/").rstrip("/").rpartition("/")[2][-255:]
    return base if base.isprintable() else "".join(char if char.isprintable() else "?" for char in base)
