"""Erases an entrant's personal data. The engine reads none of it, so no result changes."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.entering.originals import as_sent
from contests.entering.uploads.actions import readings_of
from contests.models import (
    Complaint,
    Contest,
    Delivery,
    Entry,
    Letter,
    Mail,
    Upload,
    UploadedFile,
    User,
    Version,
)
from contests.models.upload import ENTRANTS_CHANNELS
from scoring.readers import Reading
from scoring.roster import station_of
from scoring.writers.edi import write_edi


@transaction.atomic
def erase_personal_data(entry: Entry, by: User) -> None:
    """Of the entry's station, on every band of its contest, and of all who sent a log for it."""
    contest = lock_contest(entry.contest_id)
    if contest.imports.filter(finished_at=None).exists():
        raise RefusedError(_("An import is running, and may hold this station's files. Wait until it ends."))
    entries = contest.entries.filter(station=entry.station)
    versions = Version.objects.filter(entry__in=entries)
    addresses = {*entries.values_list("email", flat=True), *versions.values_list("email", flat=True)}
    for upload in Upload.objects.filter(pk__in=versions.values("upload")):
        _rewrite_files(upload, entry.station)
    _drop_unconfirmed(contest, entry.station)
    entries.update(email="", erased_at=timezone.now(), erased_by=by)
    versions.update(email="", decision_note="")
    Delivery.objects.filter(entry__in=entries).update(message="")  # Another robot may have quoted the log.
    Complaint.objects.filter(entry__in=entries).update(text=_("Erased."))
    Complaint.objects.filter(entry__in=entries).exclude(answer="").update(answer=_("Erased."))
    for address in addresses - {""}:
        # A club's address may serve other entrants, whose mail must still reach them.
        if not contest.entries.filter(email__iexact=address).exists():
            Mail.objects.filter(Q(contest=contest) | Q(contest=None), to__iexact=address).delete()
            Letter.objects.filter(sender=address.lower()).update(sender="", subject="")


def _rewrite_files(upload: Upload, station: str) -> None:
    """Personal data can be anywhere in a file, so each log gets an EDI file written from its public facts."""
    versions = list(upload.versions.select_related("entry"))
    names = {name for version in versions if version.entry.station == station for name in version.file_names}
    if upload.channel in ENTRANTS_CHANNELS and all(version.entry.station == station for version in versions):
        names.update(upload.files.values_list("name", flat=True))  # Those that could not be used, too.
    sharing = [version for version in versions if names.intersection(version.file_names)]
    files = [(version, _as_edi(version, erased=version.entry.station == station)) for version in sharing]
    upload.files.filter(name__in=names).delete()
    for version, data in files:
        version.file_names = [f"{version.entry.station}_{version.pk}.edi"]
        version.save(update_fields=["file_names"])
        UploadedFile.objects.create(upload=upload, name=version.file_names[0], data=data)


def _as_edi(version: Version, *, erased: bool) -> bytes:
    """Another station whose log lay in the same file keeps its own details."""
    log = version.log
    kept = (None if erased else as_sent(version)) or Reading(log)
    return write_edi(log, personal=kept.private, remarks=kept.remarks)


def _drop_unconfirmed(contest: Contest, station: str) -> None:
    waiting = Upload.objects.filter(confirmed_at=None, channel__in=ENTRANTS_CHANNELS)
    for upload in waiting.filter(Q(contest=contest) | Q(contest=None)):
        own = [one for one in readings_of(upload) if station_of(contest.rulebook, one.log.call) == station]
        if own:
            upload.files.filter(name__in=[name for reading in own for name in reading.files]).delete()
            # The answers are kept by each log's position, which has now changed.
            Upload.objects.filter(pk=upload.pk).update(completions={})
            Upload.objects.filter(pk=upload.pk, files=None).delete()
