"""Telling senders what others have done under their call."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from contests.common.refusal import RefusedError
from contests.entering.senders.keys import Keys
from contests.entering.senders.known import known_address
from contests.entering.senders.mailing import not_lately, tell
from contests.entering.senders.parties import agree_to_join, strangers_beside
from contests.models import Contest, Entry, Status, Version


def tell_others(
    contest: Contest,
    newcomers: Iterable[Version],
    displaced: Iterable[tuple[Entry, str]],
    network: str | None,
) -> None:
    """`newcomers` were sent to entries that were not their sender's. An address that has a receipt knows."""
    for entry, address in displaced:
        tell_displaced(entry, address, network)
    for station, version in {version.entry.station: version for version in newcomers}.items():
        known = known_address(station)
        sent_it = known in (version.email.lower(), Keys.of(version).address)
        if known and not sent_it and not_lately("stranger", contest.pk, station):
            tell(None, known, "entering/senders/stranger.txt", contest, station=station)


def tell_displaced(entry: Entry, address: str, network: str | None = None) -> None:
    if address.lower() != entry.email.lower():
        tell(network, address, "entering/senders/displaced.txt", entry.contest, entry=entry)


def tell_sender(version: Version, network: str | None = None) -> None:
    """What has become of a log that was held."""
    template, contest = "desk/held/decision.txt", version.entry.contest
    tell(network, version.email, template, contest, language=version.language, version=version)


def seek_parties(
    entered: Iterable[Version],
    newcomers: Sequence[Version],
    keys: Keys,
    network: str | None,
    *,
    joins: bool,
) -> None:
    """For logs that stand apart. Naming a group is no consent, since a stranger may have named it too."""
    for version in entered:
        entry = version.entry
        if version.status != Status.ACCEPTED or not (joins or version in newcomers):
            continue
        if joins:
            entry.refresh_from_db(fields=["party"])  # An earlier band may have joined them all.
        firsts = {other.party: other for other in reversed(strangers_beside(entry))}
        for other in firsts.values():
            with suppress(RefusedError):
                if not (joins and agree_to_join(entry, other, keys)):
                    tell_namesake(entry, other, network)


def tell_namesake(entry: Entry, other: Entry, network: str | None) -> None:
    if other.email.lower() != entry.email.lower() and not_lately("namesake", other.pk):
        tell(network, other.email, "entering/senders/namesake.txt", other.contest, entry=other, other=entry)
