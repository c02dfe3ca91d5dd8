"""Which version of an entry stands, and with it whose the entry is. Callers hold a lock on the station."""

from collections import Counter
from collections.abc import Sequence

from django.db.models import OuterRef, QuerySet, Subquery

from contests.entering.senders.parties import name_of, party_for, share_address
from contests.models import Contest, Entry, Hold, SocietyCountry, Status, Version
from contests.models.fields import new_token
from contests.models.society import society_of
from scoring.countries import country_of
from scoring.rulings import RulingKind, in_force

DISPUTED = (Hold.NO_LINK, Hold.IMPORTED)


def rivals_of(entry: Entry) -> QuerySet[Version]:
    """Other senders' logs that wait beside the one in use."""
    return entry.versions.filter(status=Status.HELD, hold__in=DISPUTED)


def let_stand(contest: Contest, entry: Entry, version: Version) -> None:
    """If the log is another sender's, the entry gets their address and a new private link."""
    before, rulebook = entry.current, contest.rulebook
    new_sender = before is None or before.borrowed or not _same_sender(entry, version)
    if new_sender or before is None or name_of(rulebook, before) != name_of(rulebook, version):
        entry.party = 0 if version.borrowed else party_for(contest, entry, version)
        entry.asks_to_join = ""
    if new_sender and not version.sender_has_link:
        entry.token, entry.email, entry.link_mailed_at = new_token(), "", None
    if version.from_entrant:
        version.entry_token = entry.token
    version.entry, version.status = entry, Status.ACCEPTED
    version.save()
    entry.current, entry.email = version, version.email or entry.email
    entry.save(update_fields=["current", "email", "token", "party", "asks_to_join", "link_mailed_at"])
    if not version.borrowed:
        share_address(entry)
    if before:
        settle_society(entry)


def new_among(contest: Contest, stations: Sequence[str]) -> set[str]:
    """Those with no entry, rival or namesake. Where groups enter, any call may be a group's too."""
    if contest.rulebook.entrants.groups:
        return set()
    known = contest.entries.filter(station__in=stations).values_list("station", flat=True)
    return {station for station, count in Counter(stations).items() if count == 1} - set(known)


def let_newcomers_stand(versions: Sequence[Version]) -> None:
    """What `let_stand` does, in bulk, for logs of stations that are `new_among` the entries.

    Each has its `entry`, and both are unsaved. None is from an entrant, who would be given the link.
    """
    if not versions:
        return
    societies = dict(SocietyCountry.objects.values_list("prefix", "society"))
    for version in versions:
        country = country_of(version.header["call"])
        version.number, version.status = 1, Status.ACCEPTED
        version.entry.email = version.email
        version.entry.society_id = societies.get(country.prefix) if country else None
    entries = Entry.objects.bulk_create(version.entry for version in versions)
    Version.objects.bulk_create(versions)
    only_version = Subquery(Version.objects.filter(entry=OuterRef("pk")).values("pk"))
    Entry.objects.filter(pk__in=[entry.pk for entry in entries]).update(current=only_version)
    for version in versions:
        version.entry.current = version


def _same_sender(entry: Entry, version: Version) -> bool:
    if version.from_entrant:
        return version.sender_has_link
    # One import follows another. If an entrant has used the link, nothing says that this log is theirs.
    same_address = version.email.lower() in ("", entry.email.lower())
    return same_address and not entry.versions.filter(entry_token=entry.token).exists()


def settle_society(entry: Entry) -> None:
    """While two senders name different countries, the society that issued the call looks after the entry.

    Otherwise whoever came first would choose the manager who decides between them.
    """
    disputed = list(entry.versions.filter(hold__in=DISPUTED).values_list("status", "header"))
    if entry.moved or entry.current is None or not disputed:
        return
    rulings = in_force(ruling.for_engine() for ruling in entry.rulings.filter(version=entry.current))
    ruled = [ruling.text for ruling in rulings if ruling.kind == RulingKind.SET_CALL]
    society = society_of(ruled[-1] if ruled else entry.current.header["call"])
    if any(society_of(header["call"]) != society for status, header in disputed if status == Status.HELD):
        society = society_of(entry.station)
    entry.society = society
    entry.save(update_fields=["society"])
