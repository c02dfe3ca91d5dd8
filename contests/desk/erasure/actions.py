"""Erases personal data. The engine reads none of it, so no result changes."""

import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.cache import cache
from django.db import transaction
from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError
from contests.desk.erasure import files
from contests.desk.erasure.redacting import clubs_count, means_the_same, rewriting, strike
from contests.entering.my_station.listing import entries_of
from contests.entering.originals import as_sent
from contests.entering.senders.keys import Keys
from contests.entering.uploads.actions import readings_of
from contests.entering.uploads.allowance import unsent_uploads
from contests.models import (
    Complaint,
    Contest,
    Delivery,
    Entry,
    Letter,
    Mail,
    PublicationKind,
    Upload,
    User,
    Version,
)
from contests.models.desk import Dismissal
from contests.models.redaction import PublicText
from contests.models.sender import KnownAddress, Sender, StationLink
from contests.models.soapbox import Soapbox
from scoring.readers import Reading
from scoring.readers.privacy import Screen
from scoring.roster import station_of
from scoring.tables.clubs import club_key

_TURN_SECONDS = 2
_REST_SECONDS = 3600


def erase_personal_data(entry: Entry, by: User) -> None:
    """Of the entry's station, on every band of its contest, and of all who sent a log for it."""
    contest = entry.contest
    _erase_station(contest, entry.station, by)
    # Reading these can take long, so no lock is held.
    unsent = unsent_uploads().filter(Q(contest=contest) | Q(contest=None))
    _drop_unsent(unsent, lambda one: station_of(contest.rulebook, one.log.call) == entry.station)


def own_versions(keys: Keys) -> QuerySet[Version]:
    """Those that hold this sender's personal data."""
    return Version.objects.filter(keys.own_versions() | Q(pk__in=entries_of(keys).values("current")))


def erase_own_data(keys: Keys) -> None:
    """In every contest, and of this sender alone: anybody can send a log under a call."""
    own = list(own_versions(keys).values_list("entry__contest", "pk"))
    for contest_id in sorted({contest for contest, _version in own}):
        with rewriting(contest_id) as contest:
            versions = Version.objects.filter(pk__in=[pk for of, pk in own if of == contest_id])
            for address in _erase(contest, versions, None):
                # Mail that is still due may warn the real owner of an address which was only typed.
                mails = _unneeded_mails(contest, address)
                (mails if address == keys.address else mails.filter(due_at=None)).delete()
    if keys.address:
        _forget_address(keys.address)
        _drop_unsent(unsent_uploads(), lambda one: one.email.lower() == keys.address)
    if keys.sender:
        Sender.objects.filter(pk=keys.sender.pk).delete()


def erase_expired_data() -> None:
    """What the operator's limit no longer allows. A large contest takes several turns."""
    if not settings.KEEP_PERSONAL_DATA_DAYS or cache.get("nothing to erase"):
        return
    cutoff = timezone.now() - timedelta(days=settings.KEEP_PERSONAL_DATA_DAYS)
    final = Contest.objects.filter(
        publication__kind=PublicationKind.FINAL, publication__published_at__lt=cutoff
    )
    entries = Entry.objects.filter(contest__in=final).alias(last=Max("versions__received_at"))
    due = entries.filter(Q(erased_at=None) | Q(erased_at__lt=F("last")), last__lt=cutoff)
    stations = list(dict.fromkeys(due.order_by("id").values_list("contest", "station")[:200]))
    if not stations:
        cache.set("nothing to erase", True, _REST_SECONDS)
    until = time.monotonic() + _TURN_SECONDS
    for contest_id, station in stations:
        with suppress(RefusedError):  # The next turn tries again.
            _erase_station(Contest.objects.get(pk=contest_id), station, None)
        if time.monotonic() > until:
            return


def _erase_station(contest: Contest, station: str, by: User | None) -> None:
    with rewriting(contest.pk) as contest:
        versions = Version.objects.filter(entry__contest=contest, entry__station=station)
        for address in _erase(contest, versions, by):
            _unneeded_mails(contest, address).delete()
            _forget_address(address)


def _erase(contest: Contest, chosen: QuerySet[Version], by: User | None) -> set[str]:
    """Gives the addresses that went."""
    if contest.imports.filter(finished_at=None).exists():
        raise RefusedError(
            _("An import is running, and it may contain this station's files. Wait until it ends.")
        )
    versions = list(chosen.select_related("entry__contest"))
    ids = [version.pk for version in versions]
    touched = Entry.objects.filter(pk__in={version.entry_id for version in versions})
    entries = touched.filter(Q(current__in=ids) | Q(current=None))
    addresses = {*entries.values_list("email", flat=True), *(version.email for version in versions)}
    strike(contest, versions, _screened(contest, versions), by)
    files.replace_files(ids)
    files.rename_files(contest, ids)
    entries.update(email="")
    whole = touched.exclude(
        pk__in=Version.objects.filter(entry__in=touched).exclude(pk__in=ids).values("entry")
    )
    whole.update(erased_at=timezone.now(), erased_by=by)
    # A finding can quote any line of the file.
    Version.objects.filter(pk__in=ids).update(
        email="", language="", sender=None, decision_note="", findings=[]
    )
    Dismissal.objects.filter(version__in=ids).update(note="")
    Soapbox.objects.filter(entry__in=entries).delete()
    Delivery.objects.filter(entry__in=entries).update(message="")  # Another robot may have quoted the log.
    Complaint.objects.filter(entry__in=entries).update(text="Erased.")
    Complaint.objects.filter(entry__in=entries).exclude(answer="").update(answer="Erased.")
    return {address.lower() for address in addresses if address}


def _screened(contest: Contest, versions: list[Version]) -> dict[tuple[str, str], str]:
    """What an earlier release let through, and the file's own personal fields give away."""
    texts = {}
    for version in versions:
        if (sent := as_sent(version)) is None:
            continue
        for name in PublicText.values:
            old = version.header[name]
            new = Screen(sent.private)(old) if name in version.answers else getattr(sent.log, name)
            if old and len(new) < len(old):
                texts[name, old] = new
    return {
        (name, old): new
        for (name, old), new in texts.items()
        if (name != PublicText.EXCHANGE or means_the_same(contest, old, new))
        and (name != PublicText.CLUB or not _club_of_others(contest, old, versions))
    }


def _club_of_others(contest: Contest, club: str, versions: list[Version]) -> bool:
    """Then it is a club's real name, and one member cannot take it from the rest."""
    if not clubs_count(contest):
        return False
    others = Version.objects.filter(entry__contest=contest).exclude(pk__in=[one.pk for one in versions])
    return any(
        club_key(header["club"]) == club_key(club) for header in others.values_list("header", flat=True)
    )


def _unneeded_mails(contest: Contest, address: str) -> QuerySet[Mail]:
    """A club's address may serve other entrants, whose mail must still reach them."""
    serves = contest.entries.filter(email__iexact=address).exists()
    return Mail.objects.none() if serves else contest.mails.filter(to__iexact=address)


def _forget_address(address: str) -> None:
    """Unless another log still has it."""
    if any(model.objects.filter(email__iexact=address).exists() for model in (Entry, Version)):
        return
    Mail.objects.filter(contest=None, to__iexact=address).delete()
    Letter.objects.filter(sender=address).update(sender="", subject="")
    StationLink.objects.filter(email=address).delete()
    KnownAddress.objects.filter(email=address).delete()
    Sender.objects.filter(email=address).delete()


def _drop_unsent(unsent: QuerySet[Upload], is_own: Callable[[Reading], bool]) -> None:
    for upload in unsent.select_related("contest"):
        if names := [name for one in readings_of(upload) if is_own(one) for name in one.files]:
            with transaction.atomic():
                # The answers are kept by each log's position, which now changes.
                if unsent_uploads().filter(pk=upload.pk).update(completions={}):
                    upload.files.filter(name__in=names).delete()
                    Upload.objects.filter(pk=upload.pk, files=None).delete()
