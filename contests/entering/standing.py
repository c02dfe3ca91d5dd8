"""Which version of an entry stands, and with it whose the entry is. Callers hold a lock on the station."""

from collections.abc import Container, Sequence

from django.db.models import QuerySet

from contests.common.lookups import fetch, insert
from contests.entering.senders.parties import name_of, party_for, share_address
from contests.models import Contest, Entry, Hold, Status, Version
from contests.models.fields import new_token
from contests.models.society import society_of
from scoring.countries import country_of
from scoring.rulings import RulingKind, in_force

DISPUTED = (Hold.NO_LINK, Hold.IMPORTED)
_SOCIETIES = "SELECT prefix, society_id FROM contests_societycountry WHERE prefix = ANY(%s)"
_MAKE_CURRENT = """
    UPDATE contests_entry e SET current_id = v.id
    FROM contests_version v WHERE v.id = ANY(%s) AND e.id = v.entry_id
"""


def rivals_of(entry: Entry) -> QuerySet[Version]:
    """Other senders' logs that wait beside the one in use."""
    return entry.versions.filter(status=Status.HELD, hold__in=DISPUTED)


def let_stand(contest: Contest, entry: Entry, version: Version) -> None:
    """If the log is another sender's, the entry gets their address and a new private link."""
    before, rulebook = entry.current, contest.rulebook
    new_sender = before is None or before.borrowed or not _same_sender(entry, version)
    if new_sender or before is None or name_of(rulebook, before) != name_of(rulebook, version):
        entry.party, entry.asks_to_join = party_for(contest, entry, version), ""
    _hand_over(entry, version, new_sender=new_sender)
    version.entry, version.status = entry, Status.ACCEPTED
    version.save()
    entry.current = version
    entry.save(update_fields=["current", "email", "token", "party", "asks_to_join", "link_mailed_at"])
    if not version.borrowed:
        share_address(entry)
    if before:
        settle_society(entry)


def open_entries(contest: Contest, versions: Sequence[Version], alone: Container[str]) -> None:
    """Stores new entries, each with its first version, which stands unless it is held.

    All are stored together, so none may be a namesake of another. Stations that are `alone` have none at all.
    """
    if not versions:
        return
    standing = [version for version in versions if version.status == Status.ACCEPTED]
    with_kin = [version for version in standing if version.entry.station not in alone]
    for version in with_kin:
        version.entry.party = party_for(contest, version.entry, version)
    for version in standing:
        _hand_over(version.entry, version, new_sender=True)
    countries = [country_of(version.header["call"]) for version in versions]
    societies = dict(fetch(_SOCIETIES, [[country.prefix for country in countries if country]]))
    for version, country in zip(versions, countries, strict=True):
        version.number, version.entry.society_id = 1, societies.get(country.prefix) if country else None
    insert(*(version.entry for version in versions), *versions)
    fetch(_MAKE_CURRENT, [[version.pk for version in standing]])
    for version in standing:
        version.entry.current = version
    for version in with_kin:
        if not version.borrowed:
            share_address(version.entry)


def _hand_over(entry: Entry, version: Version, *, new_sender: bool) -> None:
    if new_sender and version.entry_token != entry.token:
        entry.token, entry.email, entry.link_mailed_at = new_token(), "", None
    if version.from_entrant:
        version.entry_token = entry.token
    entry.email = version.email or entry.email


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
