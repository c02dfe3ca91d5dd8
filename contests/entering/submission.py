"""A log that has been read, on its way to the door."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from typing import Any

from contests.common.memory import Memory
from contests.common.refusal import RefusedError
from contests.common.voice import said
from contests.models import Contest, Upload, Version
from scoring import entries
from scoring.adjudication import claim, claims
from scoring.admission import findings_for, refusal
from scoring.entries import Declarations
from scoring.findings import Finding, Severity
from scoring.log import Log
from scoring.readers import Reading
from scoring.readers.limits import MIB
from scoring.relevance import relevant
from scoring.results import JudgedLog, Summary
from scoring.storage import to_json

# By bytes. The form, its sending and the receipt each need the same claim.
CLAIMS: Memory[JudgedLog] = Memory(
    16 * MIB, lambda judged: judged.log.records.nbytes + judged.outcomes.nbytes + 8000
)


@dataclass(frozen=True)
class Submission:
    """A log that has been read, with what its sender says about it."""

    reading: Reading
    email: str = ""  # The sender's.
    sections: tuple[str, ...] | None = None  # None: whatever the log's own text means.
    check_log: bool = False
    borrowed: bool = False
    declared: Declarations = field(default_factory=Declarations)
    answers: dict[str, Any] = field(default_factory=dict)  # Values for fields of the log's header.
    _claims: dict[int, JudgedLog] = field(default_factory=dict, init=False, repr=False, compare=False)
    _findings: dict[int, list[Finding]] = field(default_factory=dict, init=False, repr=False, compare=False)

    @cached_property
    def log(self) -> Log:
        return replace(self.reading.log, **self.answers)

    def errors(self, contest: Contest) -> list[Finding]:
        """What keeps it out of the contest. This is quick, since nothing is scored."""
        found = [finding for finding in self.reading.findings if finding.severity is Severity.ERROR]
        if (not found or self.reading.missing) and (
            refused := refusal(contest.rulebook, contest.period, self.reading.log)
        ):
            return [refused]
        return found

    def findings(self, contest: Contest) -> list[Finding]:
        """The errors if it has any. Else what the reader and the contest have to say, gravest first."""
        if contest.pk not in self._findings:
            self._findings[contest.pk] = self.errors(contest) or self._remarks(contest)
        return self._findings[contest.pk]

    def _remarks(self, contest: Contest) -> list[Finding]:
        log, claimed = self.log, self.claimed(contest)
        given = {"no_email": self.email, "no_power": log.power is not None, "no_antenna": log.antenna}
        found = [finding for finding in self.reading.findings if not given.get(finding.code)]
        found = relevant(contest.rulebook, claimed, found)
        if self.sections or self.check_log:  # The sender's choice settles what the file left unclear.
            log = replace(log, section="CHECKLOG" if self.check_log else ", ".join(self.sections or ()))
        found += findings_for(contest.rulebook, contest.period, log, self.declared, claimed)
        return sorted(found, key=lambda finding: list(Severity).index(finding.severity))

    def claim(self, contest: Contest) -> Summary:
        """Its score before any other log is looked at."""
        return self.claimed(contest).summary

    def claimed(self, contest: Contest) -> JudgedLog:
        if contest.pk not in self._claims:
            self._claims[contest.pk] = claim_in(contest, self._for_engine())
        return self._claims[contest.pk]

    def _for_engine(self) -> entries.Entry:
        return entries.Entry(self.log, sections=self.sections, declared=self.declared)


def claim_in(contest: Contest, entry: entries.Entry) -> JudgedLog:
    """`scoring.adjudication.claim`, remembered by all that it reads. Threads share it, so only read it."""
    digest = sha256(repr((contest.rulebook_settings, contest.period, entry)).encode())
    digest.update(entry.log.records.tobytes())  # They alone are not in its `repr`.
    return CLAIMS.get(digest.digest(), lambda: claim(contest.rulebook, entry, contest.period))


def claim_together(contest: Contest, submissions: Iterable[Submission]) -> None:
    """Each then has its claim at hand, far sooner than if it worked that out by itself."""
    fit = [submission for submission in submissions if not submission.errors(contest)]
    claimed = claims(contest.rulebook, [submission._for_engine() for submission in fit], contest.period)
    for submission, judged in zip(fit, claimed, strict=True):
        submission._claims[contest.pk] = judged


def errors_in(findings: list[Finding]) -> list[str]:
    return [said(finding) for finding in findings if finding.severity is Severity.ERROR]


def draft_version(contest: Contest, upload: Upload, submission: Submission) -> Version:
    """Unsaved, and without an entry. This is the slow part, so it comes before the door and its lock."""
    log, findings = submission.log, submission.findings(contest)
    if errors := errors_in(findings):
        raise RefusedError(" ".join(errors))
    return Version(
        upload=upload,
        file_names=list(submission.reading.files),
        email=submission.email,
        answers=submission.answers,
        findings=[to_json(finding) for finding in findings],
        received_at=upload.received_at,
        header=log.header(),
        records=log.packed_records(),
        sections=submission.sections,
        declared=to_json(submission.declared),
        check_log=submission.check_log,
        borrowed=submission.borrowed,
        qsos=len(log.records),
        claimed_score=submission.claim(contest).score,
    )
