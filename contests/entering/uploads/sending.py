"""The second step of an upload: the entrant's way in, by browser, typing, API or mail."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.entering.door import Fate, WayIn, enter_logs, own_log_of, usual_fate
from contests.entering.submission import Submission, draft_version
from contests.models import Channel, Contest, Entry, Hold, Upload, Version

_TIME_TO_CONFIRM = timedelta(hours=1)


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
    stranger = own_log_of(entry) and not holds_link(upload, entry)
    late = _arrival(upload) > contest.logs_due
    return usual_fate(contest, entry, late=late, disputed=Hold.NO_LINK if stranger else None)


def _arrival(upload: Upload) -> datetime:
    """Whoever sends the files just before the deadline has time to fill in the form."""
    now = timezone.now()
    no_form = upload.channel == Channel.MAIL
    return upload.received_at if no_form or now - upload.received_at <= _TIME_TO_CONFIRM else now


def send_logs(
    contest: Contest, upload: Upload, submissions: Sequence[Submission], email: str, *, receipt: bool = True
) -> list[Version]:
    """Enter all of these logs or none, and mail a receipt. Doing it again gives the same versions."""
    if not submissions:
        raise RefusedError(_("There is no log to send."))
    drafts = []
    for submission in submissions:
        try:
            drafts.append(draft_version(contest, upload, replace(submission, email=email)))
        except RefusedError as refusal:
            raise RefusedError(f"{submission.log.file}: {refusal}") from None
    way = _FromEntrant(upload, email if receipt else None)
    return enter_logs(contest, drafts, way) or list(upload.versions.all())


@dataclass
class _FromEntrant(WayIn):
    upload: Upload
    receipt_to: str | None

    def begin(self, contest: Contest) -> bool:
        unsent = Upload.objects.filter(pk=self.upload.pk, confirmed_at=None)
        return bool(unsent.update(confirmed_at=timezone.now(), contest=contest))

    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate:
        fate = fate_of(contest, entry, self.upload)
        version.received_at = _arrival(self.upload)
        if not fate.hold or holds_link(self.upload, entry):
            version.entry_token = entry.token
        return fate

    def finish(self, contest: Contest, entered: list[Version]) -> None:
        if self.receipt_to is not None:
            template = "entering/uploads/receipt.txt"
            queue_mail(self.receipt_to, template, contest, versions=entered, upload=self.upload)
