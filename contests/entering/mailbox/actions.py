"""Enters a message's logs by the rules of the upload page, with the answers that it would have filled in."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.voice import said
from contests.entering.identity import find_entry, twins_among
from contests.entering.mailbox.parsing import Contents, Envelope
from contests.entering.submission import Submission, errors_in
from contests.entering.uploads.actions import (
    MAX_FILES,
    MAX_MIB,
    contests_for,
    store_upload,
    too_much,
    unpacked,
)
from contests.entering.uploads.earlier import earlier_answers
from contests.entering.uploads.forms import to_ask
from contests.entering.uploads.log_form import LogForm
from contests.entering.uploads.logbooks import excerpted, for_contest
from contests.entering.uploads.sending import send_logs
from contests.models import Channel, Contest, Entry, Upload, Version
from scoring.entries import Declarations
from scoring.readers import Reading, read_files
from scoring.sections import place
from scoring.storage import from_json

_SECTION_IN_SUBJECT = re.compile(r"\b(?:sec[tț]i\w*|categor\w*|cat)\b\W*(.{1,40})", re.IGNORECASE)


@dataclass
class Report:
    """What the reply says."""

    receipts: list[tuple[Contest, Upload, list[Version]]] = field(default_factory=list)
    unfinished: list[tuple[Upload, list[str]]] = field(default_factory=list)  # With what is missing.
    problems: list[str] = field(default_factory=list)


@dataclass
class _Log:
    reading: Reading
    contest: Contest | None = None
    entry: Entry | None = None  # The one whose private link the message quotes.
    submission: Submission | None = None
    question: str = ""  # What its sender can settle on the site.
    problem: str = ""  # What needs a new file.


def send_mailed_logs(envelope: Envelope, contents: Contents, received_at: datetime) -> Report:
    members = dict(islice(excerpted(unpacked(contents.files), None), MAX_FILES + 1))
    if len(members) > MAX_FILES or sum(map(len, members.values())) > MAX_MIB * 2**20:
        raise too_much()
    linked = list(Entry.objects.filter(token__in=contents.tokens).select_related("current"))
    examined = (_examine(reading, envelope.subject, linked) for reading in read_files(members.items()))
    logs = [log for log in examined if log]
    _question_twins(logs)
    report = Report(problems=[f"{log.reading.log.file}: {log.problem}" for log in logs if log.problem])
    # The site shows whole files, so a file's other bands wait with the one that lacks an answer.
    waiting = {(log.reading.files[:1], log.contest) for log in logs if log.question}
    groups: dict[tuple[Contest | None, Entry | None, bool], list[_Log]] = {}
    for log in logs:
        if not log.problem:
            waits = (log.reading.files[:1], log.contest) in waiting
            groups.setdefault((log.contest, log.entry, waits), []).append(log)
    for (contest, entry, waits), group in groups.items():
        names = dict.fromkeys(name for log in group for name in log.reading.files)
        upload = store_upload([(name, members[name]) for name in names], contest, entry, Channel.MAIL)
        upload.received_at, upload.contest = received_at, contest
        upload.save(update_fields=["received_at", "contest"])
        if waits or contest is None:
            questions = [f"{log.reading.log.file}: {log.question}" for log in group if log.question]
            report.unfinished.append((upload, list(dict.fromkeys(questions))))
        else:
            submissions = [log.submission for log in group if log.submission]
            lock_contest(contest.pk)  # One transaction takes all the logs of a message.
            versions = send_logs(contest, upload, submissions, envelope.sender, mailed=True)
            report.receipts.append((contest, upload, versions))
    return report


def _examine(reading: Reading, subject: str, linked: list[Entry]) -> _Log | None:
    """None for a logbook's band that has no QSO in the contest."""
    log = _Log(reading)
    if not reading.usable and not reading.missing:
        log.problem = _with_lines(reading)
        return log
    contests = _narrowed(contests_for([reading.log]), subject, linked)
    if not contests:
        log.problem = _("No contest here fits this log's dates and band. Check them in the file.")
    elif len(contests) > 1:
        titles = "; ".join(contest.title for contest in contests)
        log.question = _("Several contests took place on these dates. Please choose one: %(contests)s.") % {
            "contests": titles
        }
    elif not (cut := for_contest([reading], contests[0])):
        return None
    else:
        log.reading, log.contest = cut[0], contests[0]
        _fill_in(log, contests[0], subject, linked)
    return log


def _with_lines(reading: Reading) -> str:
    return " ".join(
        _("Line %(line)s: %(message)s") % {"line": finding.line, "message": said(finding)}
        if finding.line
        else said(finding)
        for finding in reading.findings
        if errors_in([finding])
    )


def _narrowed(contests: list[Contest], subject: str, linked: list[Entry]) -> list[Contest]:
    """Of contests on the same dates, the one that the subject names, or else a private link."""

    def mention(contest: Contest) -> str:
        names = f"{re.escape(contest.title)}|{re.escape(contest.slug)}"
        found = re.search(rf"(?<![\w-])({names})(?![\w-])", subject, re.IGNORECASE)
        return found[0].lower() if found else ""

    said = {contest: words for contest in contests if (words := mention(contest))}
    # "May Microwave" does not name "May" too.
    named = [one for one in said if not any(said[one] in words != said[one] for words in said.values())]
    return named or [one for one in contests if any(e.contest_id == one.pk for e in linked)] or contests


def _fill_in(log: _Log, contest: Contest, subject: str, linked: list[Entry]) -> None:
    reading, rulebook = log.reading, contest.rulebook
    # A link also opens its sender's other bands, which `send_logs` works out.
    entry, links = find_entry(contest, reading.log), [one for one in linked if one.contest_id == contest.pk]
    log.entry = entry if entry in links else next(iter(links), None)
    if missing := to_ask(reading):
        questions = {
            "call": _("Please give your call."),
            "locator": _("Please give your locator."),
            "band": _("Please give the band."),
        }
        log.question = " ".join(questions[name] for name in missing)
        return
    if errors := errors_in(Submission(reading).findings(contest)):
        log.problem = " ".join(errors)
        return
    earlier: dict[str, Any] = {}
    declared = Declarations()
    if log.entry == entry and (version := entry.current):
        declared = from_json(Declarations, version.declared)
        earlier = earlier_answers(version, reading.log)
    if named := _SECTION_IN_SUBJECT.search(subject):
        in_subject = place(rulebook, replace(reading.log, section=named[1]), declared).sections
        earlier["sections"] = in_subject or earlier.get("sections")
    blank = LogForm(None, rulebook, reading, "log", earlier)
    form = LogForm({item.html_name: item.value() for item in blank}, rulebook, reading, "log", earlier)
    if submission := form.submission({}):
        # A question that nobody saw is unanswered, which is not the same as "no".
        log.submission = replace(submission, declared=declared)
    else:
        log.question = " ".join(str(error) for errors in form.errors.values() for error in errors)


def _question_twins(logs: list[_Log]) -> None:
    for contest in {log.contest for log in logs if log.contest}:
        ready = [log for log in logs if log.contest == contest and log.submission]
        for at in chain(*twins_among(contest, [log.reading.log for log in ready])):
            ready[at].question = _("Two logs are for the same call and band. Send only one of them.")
