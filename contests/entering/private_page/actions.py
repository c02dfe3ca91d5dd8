"""What a sender can do with a log that they have sent, and mailing a lost link again."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.entering.door import own_log_of
from contests.entering.senders.keys import Keys
from contests.entering.senders.known import is_known, known_address
from contests.entering.senders.mailing import tell
from contests.entering.senders.notices import tell_displaced, tell_sender
from contests.entering.standing import let_stand, rivals_of, settle_society
from contests.models import Contest, Entry, Hold, Loan, Phase, Status, Version
from contests.models.fields import new_token
from contests.runs.working import note_change
from scoring.roster import station_of

_BETWEEN_LINK_MAILS = timedelta(minutes=10)
_BEFORE_DEADLINE = (Phase.UPCOMING, Phase.OPEN)


@transaction.atomic
def mail_private_links(contest: Contest, call: str, network: str | None = None) -> None:
    """To each entry's own address. The caller learns nothing, not even whether there is an entry."""
    now = timezone.now()
    entries = (
        contest.entries.filter(station=station_of(contest.rulebook, call), current__isnull=False)
        .filter(Q(link_mailed_at=None) | Q(link_mailed_at__lt=now - _BETWEEN_LINK_MAILS))
        .exclude(email="")
        .order_by("id")
    )
    by_address: dict[str, list[Entry]] = {}
    for entry in entries.select_for_update(no_key=True, skip_locked=True):
        by_address.setdefault(entry.email, []).append(entry)
    for address, own in by_address.items():
        if tell(network, address, "entering/private_page/links.txt", contest, entries=own):
            Entry.objects.filter(pk__in=[entry.pk for entry in own]).update(link_mailed_at=now)


def may_withdraw(contest: Contest, entry: Entry) -> bool:
    """Later on, partners' results may rest on the log. Nor can a ruling be shed this way."""
    return own_log_of(entry) is not None and contest.phase in _BEFORE_DEADLINE and not entry.rulings.exists()


def withdraw_log(entry: Entry, network: str | None = None) -> None:
    """Its files are kept, and its link stops working. A log that it stood in the way of takes its place."""
    with transaction.atomic():
        contest = lock_contest(entry.contest_id)
        fresh = Entry.objects.select_related("current").filter(pk=entry.pk, token=entry.token).first()
        if fresh is None:
            return
        if not may_withdraw(contest, fresh):
            raise RefusedError(_("This log can no longer be withdrawn here. Ask your society's manager."))
        address = fresh.email
        fresh.versions.filter(status=Status.ACCEPTED, borrowed=False).update(status=Status.WITHDRAWN)
        fresh.current, fresh.validated_version, fresh.email, fresh.token = None, None, "", new_token()
        fresh.save(update_fields=["current", "validated_version", "email", "token"])
        if heir := _next_in_line(fresh):
            let_stand(contest, fresh, heir)
            settle_society(fresh)
        else:  # A loan passed over this station, since it had a log.
            Loan.objects.filter(borrower=contest).exclude(copied_revision=None).update(copied_revision=None)
        note_change(contest)
    tell(network, address, "entering/private_page/withdrawn.txt", contest, entry=entry)
    if heir and heir.from_entrant:
        tell_sender(heir, network)


def _next_in_line(entry: Entry) -> Version | None:
    """The known sender's log, or else the one that has waited longest, or else a borrowed one."""
    waiting, known = list(rivals_of(entry).filter(borrowed=False, late=False)), known_address(entry.station)
    waiting.sort(key=lambda version: not (known and Keys.of(version).address == known))
    return next(iter(waiting), None) or entry.versions.filter(borrowed=True, status=Status.ACCEPTED).last()


@transaction.atomic
def withdraw_held(version: Version) -> None:
    """It takes no part in the results, so its sender may take it back at any time."""
    lock_contest(version.entry.contest_id)
    if not Version.objects.filter(pk=version.pk, status=Status.HELD).update(status=Status.WITHDRAWN):
        raise RefusedError(_("This log is no longer waiting for a manager."))
    settle_society(Entry.objects.get(pk=version.entry_id))


def may_put_forward(contest: Contest, version: Version, keys: Keys) -> bool:
    """Whether a held log would stand if its sender sent it now, having proved their address since."""
    entry = version.entry
    waits = version.status == Status.HELD and version.hold == Hold.NO_LINK
    return (
        waits and contest.phase in _BEFORE_DEADLINE and (keys.opens(entry) or is_known(keys, entry.station))
    )


@transaction.atomic
def put_forward(version: Version, keys: Keys) -> None:
    contest = lock_contest(version.entry.contest_id)
    version = Version.objects.select_related("entry", "upload").get(pk=version.pk)
    if not may_put_forward(contest, version, keys):
        raise RefusedError(_("Only a manager can decide on this log now."))
    entry, address = version.entry, version.entry.email
    version.sender, version.entry_token = keys.sender, entry.token if keys.keeps_link(entry) else ""
    let_stand(contest, entry, version)
    note_change(contest)
    tell_displaced(entry, address)
    tell_sender(version)
