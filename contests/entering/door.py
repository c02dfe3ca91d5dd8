"""The second step of sending logs: the rules on lateness, replacement and embargo."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_stations
from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.entering.submission import Submission, draft_version, errors_in, file_version, find_entry
from contests.models import Channel, Contest, Entry, Hold, Status, Upload, Version
from contests.runs.working import note_change
from scoring.roster import station_of

_TIME_TO_CONFIRM = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Fate:
    """What becomes of a log. One that is late and not held is a check log."""

    late: bool
    replaces: bool
    hold: Hold | None


def holds_link(upload: Upload, entry: Entry) -> bool:
    """Whether it came through the entry's link, or through one that the same sender got for another band.

    Links are one sender's if they were used or given out in one upload.
    """
    if not upload.entry_token or entry.pk is None:
        return False
    if upload.entry_token == entry.token:
        return True
    versions = Version.objects.filter(entry__contest_id=entry.contest_id, entry__station=entry.station)
    rows = list(versions.values_list("upload_id", "upload__entry_token", "entry_token", "entry__token"))
    working = {row[3] for row in rows}
    together = defaultdict[int, set[str]](set)
    for upload_id, used, given, _token in rows:
        together[upload_id] |= {used, given} & working
    held = {upload.entry_token}
    while more := {token for links in together.values() if links & held for token in links} - held:
        held |= more
    return entry.token in held


def fate_of(contest: Contest, entry: Entry, upload: Upload) -> Fate:
    late = _arrival(upload) > contest.logs_due
    # A borrowed log never stands in the way of the station's own.
    replaces = entry.current is not None and not entry.current.borrowed
    if replaces and not holds_link(upload, entry):
        return Fate(late, replaces, Hold.NO_LINK)
    if contest.publication_id:
        return Fate(late, replaces, Hold.PUBLISHED)
    return Fate(late, replaces, Hold.LATE if late and replaces else None)


def _arrival(upload: Upload) -> datetime:
    """Whoever sends the files just before the deadline has time to fill in the form."""
    now = timezone.now()
    no_form = upload.channel == Channel.MAIL
    return upload.received_at if no_form or now - upload.received_at <= _TIME_TO_CONFIRM else now


def submit_logs(
    contest: Contest, upload: Upload, submissions: Sequence[Submission], email: str, *, receipt: bool = True
) -> list[Version]:
    """Enter all of these logs or none, and mail a receipt. Doing it again gives the same versions."""
    if not submissions:
        raise RefusedError(_("There is no log to send."))
    drafts = []
    for submission in submissions:
        submission = replace(submission, email=email)
        findings = submission.findings(contest)
        if errors := errors_in(findings):
            raise RefusedError(f"{submission.log.file}: {' '.join(errors)}")
        drafts.append(draft_version(contest, upload, submission, findings))
    stations = [station_of(contest.rulebook, version.header["call"]) for version in drafts]
    with transaction.atomic():
        contest = lock_stations(contest.pk, stations)
        first = Upload.objects.filter(pk=upload.pk, confirmed_at=None)
        if not first.update(confirmed_at=timezone.now(), contest=contest):
            return list(upload.versions.all())
        for version in drafts:
            _enter(contest, upload, version)
        if receipt:
            queue_mail(email, "entering/uploads/receipt.txt", contest, versions=drafts, upload=upload)
        if any(version.status == Status.ACCEPTED for version in drafts):
            note_change(contest)  # Last, since other uploads wait from here to the commit.
    return drafts


def _enter(contest: Contest, upload: Upload, version: Version) -> None:
    entry = find_entry(contest, version.log)
    fate = fate_of(contest, entry, upload)
    version.late, version.received_at = fate.late, _arrival(upload)
    if fate.late and not fate.hold:
        version.check_log = True
    if not fate.hold or holds_link(upload, entry):
        version.entry_token = entry.token
    file_version(entry, version, fate.hold)
