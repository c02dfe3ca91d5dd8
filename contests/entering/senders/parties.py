"""Which logs count as one entrant's.

The engine pools the logs of one call, or one group: their operators, sections, places and penalties. It does
so only within a party. Logs are of one party if one sender sent them, if both senders agree, or if a manager
does. One sender's word is not enough, since the impostor may be the first.
"""

from collections import defaultdict
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Count, Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.lookups import rows_of
from contests.common.refusal import RefusedError
from contests.entering.senders.keys import Keys
from contests.models import Channel, Contest, Entry, Version
from contests.runs.working import note_change
from scoring.roster import station_of
from scoring.rulebook import Rulebook

_HAS_GROUP = r'"group": "[^"]'


@dataclass(frozen=True, slots=True)
class Apart:
    """An entry whose call or group an earlier party has too."""

    entry: Entry
    others: list[Entry]
    asked: bool  # Whether its sender has asked to join them.


def entrant_name(rulebook: Rulebook, call: str, group: str | None) -> str:
    group = (group or "").strip().upper() if rulebook.entrants.groups else ""
    return station_of(rulebook, group or call)


def name_of(rulebook: Rulebook, version: Version) -> str:
    return entrant_name(rulebook, version.header["call"], version.declared.get("group"))


def namesakes(contest: Contest, name: str, but: Entry | None = None) -> list[Entry]:
    """The entries that would be pooled under this call or group, oldest first."""
    wanted = Q(station=name)
    if contest.rulebook.entrants.groups:
        wanted |= Q(declared_text__regex=_HAS_GROUP)
    elif all(entry == but for entry in rows_of(Entry, contest_id=contest.pk, station=name)):
        return []  # Most stations send one log, and that was far cheaper to ask.
    found = _standing(contest.entries.all()).filter(wanted)
    return [entry for entry in found if entry != but and _name(contest.rulebook, entry) == name]


def strangers_beside(entry: Entry) -> list[Entry]:
    """Its namesakes in other parties."""
    if entry.current is None or entry.current.borrowed:
        return []
    kin = namesakes(entry.contest, _name(entry.contest.rulebook, entry), but=entry)
    return [other for other in kin if other.party != entry.party]


def stands_apart(version: Version) -> bool:
    contest = version.entry.contest
    kin = (
        [] if version.borrowed else namesakes(contest, name_of(contest.rulebook, version), but=version.entry)
    )
    if not kin:
        return False
    party = Entry.objects.filter(current=version.pk).values_list("party", flat=True).first()  # As it is now.
    return party is not None and any(other.party != party for other in kin)


def party_for(contest: Contest, entry: Entry, version: Version) -> int:
    """For a log that is new to its call or group, or comes from a new sender."""
    kin = [] if version.borrowed else namesakes(contest, name_of(contest.rulebook, version), but=entry)
    own = next((other for other in kin if _one_sender(version, other)), None)
    return own.party if own else _new_party(kin)


def _one_sender(version: Version, other: Entry) -> bool:
    theirs, same_address = other.current, bool(version.email) and version.email.lower() == other.email.lower()
    if theirs and version.upload.channel == Channel.IMPORT:  # A manager or a national robot answers for it.
        return same_address or theirs.upload.channel == Channel.IMPORT
    if theirs and same_address and _by_mail(version) and _by_mail(theirs):
        return True
    return Keys.of(version).holds(other)


def _by_mail(version: Version) -> bool:
    """Then its address is the message's own, and was not typed into a form."""
    return version.upload.channel == Channel.MAIL and version.sender_id is None


@transaction.atomic
def agree_to_join(entry: Entry, other: Entry, keys: Keys) -> bool:
    """The word of `entry`'s sender. Gives whether the two are now joined, or the other's word is needed."""
    contest = lock_contest(entry.contest_id)
    if contest.publication_id:
        raise RefusedError(_("Results have been published. Ask your society's manager to join these logs."))
    kin = _kin_of_both(contest, entry, other)
    entry, other = kin[entry.pk], kin[other.pk]
    ours = {one.token for one in kin.values() if one.party == entry.party}
    theirs = [one for one in kin.values() if one.party == other.party]
    if entry.party == other.party or any(one.asks_to_join in ours or keys.opens(one) for one in theirs):
        join_parties(entry, other)
        return True
    Entry.objects.filter(pk=entry.pk).update(asks_to_join=other.token)
    return False


@transaction.atomic
def join_parties(entry: Entry, other: Entry) -> None:
    """A manager may do this on their own word."""
    contest = lock_contest(entry.contest_id)
    kin = _kin_of_both(contest, entry, other)
    parties = {kin[entry.pk].party, kin[other.pk].party}
    if len(parties) > 1:
        joined = [one.pk for one in kin.values() if one.party in parties]
        Entry.objects.filter(pk__in=joined).update(party=min(parties), asks_to_join="")
        for one in Entry.objects.filter(pk__in=joined, email=""):
            share_address(one)
        note_change(contest)


@transaction.atomic
def keep_apart(entry: Entry) -> None:
    """A manager takes one log out of its party."""
    contest = lock_contest(entry.contest_id)
    kin = _kin_of_both(contest, entry, entry)
    if any(one.party == kin[entry.pk].party for one in kin.values() if one != entry):
        Entry.objects.filter(pk=entry.pk).update(party=_new_party(list(kin.values())), asks_to_join="")
        note_change(contest)


def kept_apart(entries: QuerySet[Entry]) -> list[Apart]:
    """Those of these entries, in any contests, that are not in the first party of their call or group."""
    contests = Contest.objects.filter(pk__in=entries.values("contest"))
    parties = Count("entries__party", distinct=True, filter=Q(entries__current__borrowed=False))
    found = []
    for contest in contests.alias(parties=parties).filter(parties__gt=1):
        by_name = defaultdict(list)
        for entry in _standing(contest.entries.all()):
            by_name[_name(contest.rulebook, entry)].append(entry)
        wanted = set(entries.filter(contest=contest).values_list("pk", flat=True))
        for kin in by_name.values():
            first = [entry for entry in kin if entry.party == kin[0].party]
            tokens = {entry.token for entry in first}
            found += [
                Apart(entry, first, entry.asks_to_join in tokens)
                for entry in kin
                if entry.party != kin[0].party and entry.pk in wanted
            ]
    return found


def share_address(entry: Entry) -> None:
    """An address given on one band serves the same sender's bands that have none."""
    bands = Entry.objects.filter(contest=entry.contest_id, station=entry.station, party=entry.party)
    rows = list(
        bands.filter(current__borrowed=False, erased_at=None).order_by("id").values_list("pk", "email")
    )
    address = next((email for _pk, email in rows if email), "")
    if address and (lacking := [pk for pk, email in rows if not email]):
        Entry.objects.filter(pk__in=lacking).update(email=address)
        if entry.pk in lacking:
            entry.email = address


def _kin_of_both(contest: Contest, entry: Entry, other: Entry) -> dict[int, Entry]:
    """As they are now, by id."""
    fresh = _standing(contest.entries.filter(pk=entry.pk, token=entry.token)).first()
    kin = {one.pk: one for one in namesakes(contest, _name(contest.rulebook, fresh))} if fresh else {}
    if other.pk not in kin or kin[other.pk].token != other.token:
        raise RefusedError(_("These logs no longer have the same call or group."))
    return kin


def _new_party(kin: list[Entry]) -> int:
    return max((entry.party + 1 for entry in kin), default=0)


def _name(rulebook: Rulebook, entry: Entry) -> str:
    return name_of(rulebook, entry.current) if entry.current else entry.station


def _standing(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    own = entries.filter(current__borrowed=False).select_related("current__upload")
    own = own.defer("current__records", "current__findings").order_by("id")
    return own.alias(declared_text=Cast("current__declared", TextField()))
