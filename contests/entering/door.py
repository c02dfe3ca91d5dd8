"""`enter_logs` is the one function that makes logs into versions of entries, whichever way they came."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Max

from contests.common.locks import lock_stations
from contests.entering.identity import alone_among, find_entry
from contests.entering.senders.parties import name_of
from contests.entering.standing import let_stand, open_entries, settle_society
from contests.models import Contest, Entry, Hold, Status, Version
from contests.runs.working import note_change
from scoring.roster import station_of


@dataclass(frozen=True, slots=True)
class Fate:
    """What becomes of a log. One that is late and not held is a check log."""

    late: bool = False
    replaces: bool = False
    hold: Hold | None = None
    spare: bool = False  # A borrowed log, which stands only if the station's own is withdrawn.


class WayIn(ABC):
    """What differs between entrants, imports, other robots and loans. All of it runs under the lock."""

    def begin(self, contest: Contest) -> bool:
        """False if these logs have been entered already."""
        return True

    @abstractmethod
    def decide(self, contest: Contest, entry: Entry, version: Version) -> Fate | None:
        """None leaves this log out, and `RefusedError` all of them. `entry` is unsaved if it is new."""

    def finish(self, contest: Contest, entered: list[Version]) -> None:  # noqa: B027
        """What must be stored together with the logs, such as their receipt."""


def own_log_of(entry: Entry) -> Version | None:
    """The version in use, unless it is borrowed: that never stands in the way of the station's own."""
    return entry.current if entry.current and not entry.current.borrowed else None


def usual_fate(contest: Contest, entry: Entry, *, late: bool, disputed: Hold | None = None) -> Fate:
    """`disputed` says why this log may not simply take the place of the one in use."""
    replaces = own_log_of(entry) is not None
    if contest.publication_id:
        return Fate(late, replaces, disputed or Hold.PUBLISHED)
    return Fate(late, replaces, disputed or (Hold.LATE if late and replaces else None))


@transaction.atomic
def enter_logs(contest: Contest, drafts: Sequence[Version], way: WayIn) -> list[Version]:
    """The drafts that were stored, whether they now stand or are held."""
    stations = [station_of(contest.rulebook, version.header["call"]) for version in drafts]
    groups = [name_of(contest.rulebook, version) for version in drafts]
    contest = lock_stations(contest.pk, [*stations, *groups])
    if not way.begin(contest):
        return []
    alone = alone_among(contest, stations)
    entered: list[Version] = []
    firsts: list[Version] = []  # Of new entries. They are stored together, or before a log may meet them.
    for station, version in zip(stations, drafts, strict=True):
        if station not in alone:
            open_entries(contest, firsts, alone)
            firsts = []
        entry = find_entry(contest, version.log, alone)
        if not (fate := way.decide(contest, entry, version)):
            continue
        entered.append(version)
        version.entry, version.hold = entry, fate.hold or ""
        version.status = Status.HELD if fate.hold else Status.ACCEPTED
        version.late |= fate.late
        version.check_log |= fate.late and not fate.hold
        if entry.pk is None:
            firsts.append(version)
        else:
            _add_version(contest, entry, version, fate)
    open_entries(contest, firsts, alone)
    way.finish(contest, entered)
    if any(version.status == Status.ACCEPTED for version in entered):
        note_change(contest)  # Last, since other uploads wait from here to the commit.
    return entered


def _add_version(contest: Contest, entry: Entry, version: Version, fate: Fate) -> None:
    version.number = (entry.versions.aggregate(last=Max("number"))["last"] or 0) + 1
    if fate.spare:
        Version.objects.bulk_create([version])  # `save` would let its call and place decide the entry's.
    elif fate.hold:
        version.save()
        _supersede_held(entry, version)
        settle_society(entry)
    else:
        _supersede_held(entry, version)
        let_stand(contest, entry, version)


def _supersede_held(entry: Entry, version: Version) -> None:
    """A manager need only look at each sender's newest log."""
    if version.sender_id and version.number > 1:
        older = entry.versions.filter(status=Status.HELD, sender=version.sender_id, number__lt=version.number)
        older.update(status=Status.WITHDRAWN)
