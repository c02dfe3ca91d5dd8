"""The first step of sending logs: the files are stored and read, and nothing is entered yet."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.lookups import insert, rows_of
from contests.common.refusal import RefusedError
from contests.common.voice import said
from contests.entering.submission import Submission
from contests.entering.uploads import allowance
from contests.entering.uploads.logbooks import excerpted, for_contest
from contests.entering.uploads.remembered import read_remembered
from contests.models import Channel, Contest, Entry, Upload, UploadedFile
from contests.models.run import IMPORTED
from contests.models.upload import logs_are_closed
from scoring.admission import refusal
from scoring.dating import dated_minutes, qsos_within
from scoring.log import Log, from_minute
from scoring.messages import ngettext
from scoring.readers import Reading, unpack
from scoring.readers.archives import Room
from scoring.readers.limits import MIB, UPLOAD_LINES
from scoring.readers.weight import most_logs, weigh

MAX_FILES = 60
MAX_LOGS = 60
MAX_MIB = 16
RAW_BYTES = 2 * MAX_MIB * MIB  # Before a logbook is cut down to the contest.
_ZIP_FILES = 200  # With the read-me files and the like, which are passed over.
_BYTES_AN_UPLOAD, _LINES_AN_UPLOAD = 100 * 1024, 500  # Each so many count as one more against an address.
_BYTES_A_ROW = 2048  # What a file takes in the database besides its contents.
_WRONG_DAY = timedelta(days=2)
_KEEP_UNCONFIRMED = timedelta(days=30)


class UnusableError(RefusedError):
    """No contest here can use any of the files, so none has been stored."""

    def __init__(self, readings: list[Reading], contest: Contest | None) -> None:
        self.readings = for_contest(readings, contest)
        errors = (Submission(reading).errors(contest) for reading in self.readings) if contest else ()
        first = next((said(found[0]) for found in errors if found), "")
        super().__init__(first or _("No contest here fits this log."))


def unpacked(files: Iterable[tuple[str, bytes]], room: Room | None = None) -> Iterator[tuple[str, bytes]]:
    """The files with their zips opened, each under a name of its own that can be stored."""
    names: set[str] = set()
    for file in files:
        for path, data in unpack(*file, room):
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
    *,
    address: str | None = None,
) -> Upload:
    """`entry` is the one whose private link was used. Without a contest, the logs' dates may show it."""
    members = admitted(files, contest, address)
    few = sum(most_logs(data) for _name, data in members) <= MAX_LOGS
    readings = [] if contest and few and channel != Channel.WEB else few_enough(read_remembered(members))
    if channel == Channel.WEB and not _any_use(readings, contest):
        raise UnusableError(readings, contest)
    if contest is None:
        found = contests_for([reading.log for reading in readings])
        contest = found[0] if len(found) == 1 else None
    upload = Upload(
        contest=contest,
        entry_token=entry.token if entry else "",
        channel=channel,
        network=allowance.network_key(address) if address is not None else "",
        size=sum(len(data) + _BYTES_A_ROW for _name, data in members),
    )
    insert(upload, *(UploadedFile(upload=upload, name=name, data=data) for name, data in members))
    if upload.network:
        allowance.make_room_for(upload)
    return upload


def admitted(
    files: Iterable[tuple[str, bytes]], contest: Contest | None, address: str | None
) -> list[tuple[str, bytes]]:
    """The unpacked files. They count against the sender's network `address`, even if they are refused."""
    if address is not None:
        allowance.spend(address, 1)
    members, bulk = within_limits(files, contest)
    if address is not None and bulk:
        allowance.spend(address, bulk)
    return members


def few_enough(readings: list[Reading]) -> list[Reading]:
    if len(readings) > MAX_LOGS:
        raise RefusedError(
            _("These files contain too many logs. The limit for one upload is %(limit)s.")
            % {"limit": MAX_LOGS}
        )
    return readings


def _any_use(readings: list[Reading], contest: Contest | None) -> bool:
    """Whether this contest or another would take one of the logs, if need be after a question."""
    if contest and any(
        (one.usable or one.missing) and not refusal(contest.rulebook, contest.period, one.log)
        for one in for_contest(readings, contest)
    ):
        return True
    fitting = contests_for(reading.log for reading in readings if reading.usable or reading.missing)
    return any(other != contest for other in fitting)


def within_limits(
    files: Iterable[tuple[str, bytes]], contest: Contest | None
) -> tuple[list[tuple[str, bytes]], int]:
    """The unpacked files, and how many ordinary uploads their size is worth."""
    members, size, lines, room = [], 0, 0, Room(_ZIP_FILES, MAX_MIB * MIB)
    for name, data in excerpted(unpacked(files, room), contest):
        members.append((name, data))
        size += len(data)
        if room.exceeded or len(members) > MAX_FILES or size > MAX_MIB * MIB:
            raise too_much()
        if (lines := lines + weigh(data)) > UPLOAD_LINES:
            raise _too_many_lines()
    if not members:
        raise RefusedError(_("Choose a log file first."))
    return members, max(size // _BYTES_AN_UPLOAD, lines // _LINES_AN_UPLOAD)


def too_much() -> RefusedError:
    message = ngettext(
        "That is too much at once. Send at most {count} file and {size} MiB at a time.",
        "That is too much at once. Send at most {count} files and {size} MiB at a time.",
    )
    return RefusedError(said(message.filled(count=MAX_FILES, size=MAX_MIB)))


def _too_many_lines() -> RefusedError:
    limit = ngettext(
        "That is too much to read at once: the limit is about {count} line.",
        "That is too much to read at once: the limit is about {count} lines.",
        count=UPLOAD_LINES,
    )
    advice = _(
        "Send only the QSOs of this contest, or send each band separately. "
        "If it is a large spreadsheet, save the log as CSV."
    )
    return RefusedError(f"{said(limit)} {advice}")


def readings_of(upload: Upload) -> list[Reading]:
    files = [(file.name, bytes(file.data)) for file in rows_of(UploadedFile, upload_id=upload.pk)]
    readings = for_contest(read_remembered(files), upload.contest)
    return [
        reading.completed(**answers) if (answers := upload.completions.get(str(index))) else reading
        for index, reading in enumerate(readings)
    ]


def contests_for(logs: Iterable[Log]) -> list[Contest]:
    """The contests that would take one of these logs: if there are any, those that ran during its QSOs."""
    dated = [log for log in logs if len(dated_minutes([log]))]
    taken = {
        contest: [log for log in dated if not refusal(contest.rulebook, contest.period, log)]
        for contest in _around(dated)
    }
    during = [contest for contest in taken if any(qsos_within(log, contest.period) for log in taken[contest])]
    return during or [contest for contest in taken if taken[contest]]


def contests_during(log: Log) -> list[Contest]:
    """Those that ran during its QSOs, whatever their bands."""
    return [contest for contest in _around([log]) if qsos_within(log, contest.period)]


def _around(logs: list[Log]) -> Iterable[Contest]:
    minutes = dated_minutes(logs)
    if not len(minutes):
        return ()
    return (
        Contest.objects.exclude(IMPORTED)
        .select_related("publication")
        .filter(
            starts_at__lte=from_minute(minutes.max()) + _WRONG_DAY,
            ends_at__gt=from_minute(minutes.min()) - _WRONG_DAY,
        )
    )


def choose_contest(upload: Upload, contest: Contest) -> None:
    """Files that waited for another contest have not kept this one's claims hidden: they count from now."""
    moved = upload.contest_id not in (None, contest.pk) and logs_are_closed(contest)
    arrival = timezone.now() if moved and upload.channel != Channel.MAIL else upload.received_at
    unsent = Upload.objects.filter(pk=upload.pk, confirmed_at=None).exclude(contest=contest)
    unsent.update(contest=contest, received_at=arrival, completions={})  # The logs' positions may differ.


def complete_log(upload: Upload, index: int, answers: dict[str, str]) -> None:
    """Give the call, locator or band that the log at this position lacks."""
    upload.completions = {**upload.completions, str(index): answers}
    Upload.objects.filter(pk=upload.pk, confirmed_at=None).update(completions=upload.completions)


def forget_abandoned_uploads() -> None:
    """They hold personal data, and nobody has asked us to enter them."""
    unsent = allowance.unsent_uploads()
    allowance.discard(unsent.filter(received_at__lt=timezone.now() - _KEEP_UNCONFIRMED))
    allowance.trim(unsent, allowance.UNSENT_IN_ALL)
