"""The first step of sending logs: the files are stored and read, and nothing is entered yet."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

import numpy as np
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.actions import RefusedError
from contests.models import Channel, Contest, Entry, Upload, UploadedFile
from scoring.admission import refusal
from scoring.dating import qsos_within
from scoring.log import BLANK, Log, from_minute
from scoring.readers import Reading, read_files, unpack

MAX_FILES = 60
MAX_MIB = 32
_WRONG_DAY = timedelta(days=2)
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
    """The contests that would take one of these logs: if there are any, those that ran during its QSOs."""
    dated = [log for log in logs if (log.records["minute"] != BLANK).any()]
    if not dated:
        return []
    minutes = np.concatenate([log.records["minute"] for log in dated])
    minutes = minutes[minutes != BLANK]
    around = Contest.objects.select_related("publication").filter(
        starts_at__lte=from_minute(minutes.max()) + _WRONG_DAY,
        ends_at__gt=from_minute(minutes.min()) - _WRONG_DAY,
    )
    taken = {
        contest: [log for log in dated if not refusal(contest.rulebook, contest.period, log)]
        for contest in around
    }
    during = [contest for contest in taken if any(qsos_within(log, contest.period) for log in taken[contest])]
    return during or [contest for contest in taken if taken[contest]]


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
