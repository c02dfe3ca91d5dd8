"""Collects the findings for one log."""

from collections.abc import Iterable
from typing import Self

from scoring.findings import Finding, Severity
from scoring.messages import joined, ngettext
from scoring.readers import limits

# A logger's habits, which need no mending.
_SAID_ONCE = frozenset({"joined_serial", "zero_serial", "frequency_unit", "shared_line", "ditto"})


class Notes:
    """Keeps the first few findings of each code and counts the rest, so that one habit hides nothing else."""

    def __init__(self) -> None:
        self._findings: list[Finding] = []
        self._counts: dict[str, int] = {}

    def error(self, code: str, line: int | None, message: str) -> None:
        self._add(code, Severity.ERROR, line, message)

    def warn(self, code: str, line: int | None, message: str) -> None:
        self._add(code, Severity.WARNING, line, message)

    def note(self, code: str, line: int | None, message: str) -> None:
        self._add(code, Severity.NOTE, line, message)

    def take(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self._add(finding.code, finding.severity, finding.line, finding.message)

    def copy(self) -> Self:
        other = type(self)()
        other._findings, other._counts = self._findings.copy(), self._counts.copy()
        return other

    def findings(self) -> tuple[Finding, ...]:
        """Those about the whole file first, then by line."""
        if not self._findings:
            return ()
        found = sorted(self._findings, key=lambda finding: finding.line or 0)
        return tuple(self._summed(finding) for finding in found)

    def _add(self, code: str, severity: Severity, line: int | None, message: str) -> None:
        if code in _SAID_ONCE and code in self._counts:
            return
        count = self._counts[code] = self._counts.get(code, 0) + 1
        if count <= limits.REPEATED_FINDINGS:
            self._findings.append(Finding(code, severity, line, message))

    def _summed(self, finding: Finding) -> Finding:
        more = self._counts[finding.code] - limits.REPEATED_FINDINGS
        if more <= 0 or finding is not [kept for kept in self._findings if kept.code == finding.code][-1]:
            return finding
        rest = ngettext(
            "The log has {count} more like this.", "The log has {count} more like this.", count=more
        )
        return Finding(finding.code, finding.severity, finding.line, joined(finding.message, rest))
