"""The second step of an upload: the entrant's way in, by browser, typing, API or mail."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from contests.common.lookups import fetch, update
from contests.common.refusal import RefusedError
from contests.entering.door import Fate, WayIn, enter_logs, own_log_of, usual_fate
from contests.entering.senders import notices
from contests.entering.senders.keys import Keys
from contests.entering.senders.known import is_known
from contests.entering.senders.mailing import tell
from contests.entering.submission import Submission, draft_version
from contests.entering.uploads.allowance import may_mail
from contests.models import Channel, Contest, Entry, Hold, Upload, Version
from contests.models.sender import Sender
from contests.models.upload import TIME_TO_SEND, logs_are_closed

_DROP_UNUSED = "DELETE FROM contests_uploadedfile WHERE upload_id = %s AND name <> ALL(%s)"


@dataclass(frozen=True, slots=True)
class Origin:
    """Who pressed Send. An upload is nobody's before that: a stranger can make one and pass it on."""

    network: str | None = None
    sender: Sender | None = None  # None: a new one.
    browser: str = ""
    joins: bool = False  # Whether they say that other senders' logs of their call or group are theirs.


def keys_for(upload: Upload, sender: Sender | None) -> Keys:
    """A link that a stranger may hold too is set aside, where the sender's address serves in its place."""
    keys = Keys(sender, upload.entry_token)
    linked = Entry.objects.filter(token=keys.link).first() if keys.link and keys.address else None
    return Keys(sender) if linked and not keys.keeps_link(linked) else keys


def fate_of(contest: Contest, entry: Entry, upload: Upload, keys: Keys, *, mailed: bool = False) -> Fate:
    """A log that was `mailed` is entered as its message is read, with no form in between."""
    stranger = own_log_of(entry) and not (keys.opens(entry) or is_known(keys, entry.station))
    late = _arrival(upload) > contest.logs_due
    fate = usual_fate(contest, entry, late=late, disputed=Hold.NO_LINK if stranger else None)
    # Only a message can wait for its answers until the rivals' claims are public.
    waited = upload.channel == Channel.MAIL and not mailed and not late and logs_are_closed(contest)
    return replace(fate, hold=Hold.ANSWERED_LATE) if waited and not fate.hold else fate


def _arrival(upload: Upload) -> datetime:
    """Whoever sends the files just before the deadline has time to fill in the form."""
    now = timezone.now()
    by_mail = upload.channel == Channel.MAIL
    return upload.received_at if by_mail or now - upload.received_at <= TIME_TO_SEND else now


def send_logs(
    contest: Contest,
    upload: Upload,
    submissions: Sequence[Submission],
    email: str,
    origin: Origin | None = None,
    *,
    mailed: bool = False,
) -> list[Version]:
    """Enter all of these logs or none, and mail a receipt unless they were `mailed`, and so get a reply.

    Doing it again gives the same versions.
    """
    if not submissions:
        raise RefusedError(_("There is no log to send."))
    drafts = []
    for submission in submissions:
        try:
            addressed = submission if submission.email == email else replace(submission, email=email)
            drafts.append(draft_version(contest, upload, addressed))
        except RefusedError as refusal:
            raise RefusedError(f"{submission.log.file}: {refusal}") from None
    origin = origin or Origin()
    upload.receipt_mailed = may_mail(origin.network, email)  # Here, so that no lock is held meanwhile.
    way = _FromEntrant(upload, origin, mailed)
    if not (entered := enter_logs(contest, drafts, way)):
        return list(upload.versions.all())
    notices.tell_others(contest, way.newcomers, way.displaced, origin.network)
    notices.seek_parties(entered, way.newcomers, way.keys, origin.network, joins=origin.joins)
    return entered


@dataclass
class _FromEntrant(WayIn):
    upload: Upload
    origin: Origin
    mailed: bool
    keys: Keys = field(default_factory=Keys)
    newcomers: list[Version] = field(default_factory=list)  # Sent to entries that were not their sender's.
    displaced: list[tuple[Entry, str]] = field(default_factory=list)  # With the address that has lost it.

    def begin(self, contest: Contest) -> bool:
        upload, origin = self.upload, self.origin
        upload.entry_token = keys_for(upload, origin.sender).link
        sent = {
            "confirmed_at": timezone.now(),
            "contest_id": contest.pk,
            "network": "",
            "browser": origin.browser,
        }
        sent |= {"entry_token": upload.entry_token, "receipt_mailed": upload.receipt_mailed}
        if not update(Upload, sent, id=upload.pk, confirmed_at=None):
            return False
        # A message's link goes to its address alone, so there is nobody else to remember.
        sender = origin.sender or (None if self.mailed else Sender.objects.create())
        self.keys = Keys(sender, upload.entry_token)
        return True

    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate:
        fate = fate_of(contest, entry, self.upload, self.keys, mailed=self.mailed)
        version.received_at, version.sender = _arrival(self.upload), self.keys.sender
        if not self.mailed and self.upload.channel != Channel.API:
            version.language = get_language()
        if self.keys.keeps_link(entry):
            version.entry_token = entry.token
        else:
            self.newcomers.append(version)
            if fate.replaces and not fate.hold:
                self.displaced.append((entry, entry.email))
        return fate

    def finish(self, contest: Contest, entered: list[Version]) -> None:
        used = {name for version in entered for name in version.file_names}
        fetch(_DROP_UNUSED, [self.upload.pk, list(used)])
        if self.upload.receipt_mailed and not self.mailed:
            first, about = entered[0], {"versions": entered, "upload": self.upload}
            tell(None, first.email, "entering/uploads/receipt.txt", contest, language=first.language, **about)
