"""The first step of sending logs: the files are stored and read, and nothing is entered yet."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.actions import RefusedError
from contests.models import Channel, Contest, Entry, Upload, UploadedFile
from scoring.dating import qsos_within
from scoring.log import BLANK, Log, from_minute
from scoring.readers import Reading, read_files, unpack

MAX_FILES = 60
MAX_MIB = 32
_KEEP_UNCONFIRMED = timedelta(days=30)


def unpacked(files: Iterable[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    """The files with their zips opened, each under a name of its own that can be stored."""
    names: set[str] = set()
    for file in files:
        for path, data in unpack(*file):
            name = "".join(char if char.isprintable() else "?" for char in path[-500:])
            while name in names:
                name = f"{len(names)}/{name}"
            names.add(name)
            yield name, data


def store_upload(
    files: Iterable[tuple[str, bytes]],
    contest: Contest | None = None,
    entry: Entry | None = None,
    channel: Channel = Channel.WEB,
) -> Upload:
    """`entry` is the one whose private link was used. Without a contest, the logs' dates may show it."""
    members, size = [], 0
    for name, data in unpacked(files):
        members.append((name, data))
        size += len(data)
        if len(members) > MAX_FILES or size > MAX_MIB * 2**20:
            raise too_much()
    if not members:
        raise RefusedError(_("Choose a log file first."))
    if contest is None:
        found = contests_for([reading.log for reading in read_files(members)])
        contest = found[0] if len(found) == 1 else None
    with transaction.atomic():
        upload = Upload.objects.create(
            contest=contest, entry_token=entry.token if entry else "", channel=channel
        )
        UploadedFile.objects.bulk_create(
            UploadedFile(upload=upload, name=name, data=data) for name, data in members
        )
    return upload


def too_much() -> RefusedError:
    message = _("That is too much at once. Send at most %(files)s files and %(size)s MiB at a time.")
    return RefusedError(message % {"files": MAX_FILES, "size": MAX_MIB})


def readings_of(upload: Upload) -> list[Reading]:
    readings = read_files((file.name, bytes(file.data)) for file in upload.files.all())
    return [
        reading.completed(**answers) if (answers := upload.completions.get(str(index))) else reading
        for index, reading in enumerate(readings)
    ]


def contests_for(logs: Iterable[Log]) -> list[Contest]:
    """The contests that have one of these logs' band, and ran when some of its QSOs were made."""
    dated = [
        (log, minutes)
        for log in logs
        if len(minutes := log.records["minute"][log.records["minute"] != BLANK])
    ]
    if not dated:
        return []
    overlapping = Contest.objects.select_related("publication").filter(
        starts_at__lte=from_minute(max(minutes.max() for _log, minutes in dated)),
        ends_at__gt=from_minute(min(minutes.min() for _log, minutes in dated)),
    )
    return [
        contest
        for contest in overlapping
        if any(
            (not log.band or log.band in contest.rulebook.bands) and qsos_within(log, contest.period)
            for log, _minutes in dated
        )
    ]


def choose_contest(upload: Upload, contest: Contest) -> None:
    Upload.objects.filter(pk=upload.pk, confirmed_at=None).update(contest=contest)


def complete_log(upload: Upload, index: int, answers: dict[str, str]) -> None:
    """Give the call, locator or band that the log at this position lacks."""
    completions = {**upload.completions, str(index): answers}
    Upload.objects.filter(pk=upload.pk, confirmed_at=None).update(completions=completions)


def forget_abandoned_uploads() -> None:
    """They hold personal data, and nobody has asked us to enter them."""
    abandoned = Upload.objects.filter(confirmed_at=None, received_at__lt=timezone.now() - _KEEP_UNCONFIRMED)
    abandoned.filter(channel=Channel.WEB).delete()
