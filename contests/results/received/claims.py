"""Claimed scores, ranked. Only totals are ever given, so that nobody can repair a log from them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils import timezone

from contests.common.lookups import fetch, row_of
from contests.models import Contest, Entry
from contests.models.contest import ClaimsFrom
from contests.models.soapbox import ShownClaim
from contests.results.received.listing import Received, claims_are_public, listed, logs_received
from scoring.bands import BAND_INDEX
from scoring.results import UNASSIGNED

_SHOWN = """
    SELECT e.current_id FROM contests_shownclaim s JOIN contests_entry e ON e.id = s.entry_id
    WHERE e.contest_id = %s AND e.current_id IS NOT NULL AND s.entry_token = e.token
"""


@dataclass(frozen=True, slots=True)
class Claim:
    band: str
    section: str
    rank: int | None  # None for a log in no section.
    call: str
    claimed_score: int
    qsos: int
    entry: int


def claims_have_begun(contest: Contest) -> bool:
    early = contest.claims_from == ClaimsFrom.END and timezone.now() >= contest.ends_at
    return early or claims_are_public(contest)


def may_choose(contest: Contest) -> bool:
    """Whether it is up to an entrant to appear."""
    return contest.claims_from == ClaimsFrom.END and not claims_are_public(contest)


def is_shown(entry: Entry) -> bool:
    return bool(entry.current_id and row_of(ShownClaim, entry_id=entry.pk, entry_token=entry.token))


def show_claim(entry: Entry, shown: bool) -> None:
    if shown:
        ShownClaim.objects.update_or_create(entry=entry, defaults={"entry_token": entry.token})
    else:
        ShownClaim.objects.filter(entry=entry).delete()


def claimed_tables(contest: Contest) -> dict[tuple[str, str], list[Claim]]:
    """By band, then section. Before the deadline they hold only those who chose it."""
    tables: defaultdict[tuple[str, str], list[Received]] = defaultdict(list)
    for log in _public_claims(contest):
        tables[log.band, log.section or UNASSIGNED].append(log)
    order = {code: index for index, code in enumerate(contest.rulebook.sections)}
    keys = sorted(tables, key=lambda key: (BAND_INDEX[key[0]], order.get(key[1], len(order))))
    return {key: _ranked(key[1], tables[key]) for key in keys}


def _public_claims(contest: Contest) -> list[Received]:
    if claims_are_public(contest):
        logs = logs_received(contest)
    elif claims_have_begun(contest):
        logs = listed(contest, [version for (version,) in fetch(_SHOWN, [contest.pk])], with_claims=True)
    else:
        logs = []
    return [log for log in logs if not (log.check_log or log.borrowed)]


def _ranked(section: str, logs: Iterable[Received]) -> list[Claim]:
    """The logs come in order of score, and equal scores share a rank."""
    ranks: dict[int, int] = {}
    claims = []
    for position, log in enumerate(logs, 1):
        score = log.claimed_score or 0
        rank = None if section == UNASSIGNED else ranks.setdefault(score, position)
        claims.append(Claim(log.band, section, rank, log.call, score, log.qsos or 0, log.entry))
    return claims


def place_among_claims(contest: Contest, entry: Entry, section: str, score: int) -> tuple[int, int] | None:
    """The rank that this score has or would have, and of how many. It reads only what is public."""
    if not claims_have_begun(contest) or section not in contest.rulebook.sections:
        return None
    others = [
        log.claimed_score or 0
        for log in _public_claims(contest)
        if (log.band, log.section) == (entry.band, section) and log.entry != entry.pk
    ]
    return 1 + sum(other > score for other in others), len(others) + 1
