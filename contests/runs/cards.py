"""Yellow cards. They add up over the site's consecutive contests whose rulebooks have them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from django.db.models import Q, QuerySet

from contests.models import Contest, PublicationKind
from scoring.awards import YellowCard, disqualified_by_cards
from scoring.log import Log
from scoring.roster import station_of
from scoring.rulings import Ruling, RulingKind
from scoring.storage import from_json

# A disqualification that follows from cards is no row. Its id is its entry's plus this, which no row reaches.
_IMPLIED = 1 << 40


@dataclass(frozen=True, slots=True)
class Card:
    call: str
    operators: tuple[str, ...]
    reason: str
    disqualified: tuple[str, ...] = ()  # Those of them whom it puts out of this contest, as base calls.
    party: int = 0


def parties_in(contest: Contest) -> dict[int, int]:
    """By entry, where it is not 0."""
    return dict(contest.entries.exclude(party=0).values_list("pk", "party"))


def cards_given(contest: Contest, rulings: Iterable[Ruling], logs: Mapping[int, Log]) -> list[Card]:
    """`rulings` are those in force, and `logs` are by entry. A card names the operators of every band."""
    rulebook, cards = contest.rulebook, []
    for ruling in rulings:
        if ruling.kind == RulingKind.YELLOW_CARD and ruling.entry in logs:
            call, parties = logs[ruling.entry].call, parties_in(contest)
            party = parties.get(ruling.entry, 0)
            own = [
                log
                for entry, log in logs.items()
                if (station_of(rulebook, log.call), parties.get(entry, 0))
                == (station_of(rulebook, call), party)
            ]
            operators = dict.fromkeys(operator for log in own for operator in log.operators)
            cards.append(Card(call, tuple(operators), ruling.reason, party=party))
    if not cards:
        return []
    history = [*_earlier_cards(contest), cards]
    out = disqualified_by_cards(
        rulebook, [[YellowCard(card.call, card.operators) for card in given] for given in history]
    )
    named = [{station_of(rulebook, call) for call in (card.call, *card.operators)} for card in cards]
    return [
        replace(card, disqualified=tuple(sorted(out & own))) for card, own in zip(cards, named, strict=True)
    ]


def disqualifications(contest: Contest, cards: Sequence[Card], logs: Mapping[int, Log]) -> list[Ruling]:
    out, rulebook = {station for card in cards for station in card.disqualified}, contest.rulebook
    if not out:
        return []
    rules = rulebook.entrants
    reason = f"{rules.yellow_cards} yellow cards in {rules.yellow_card_contests} consecutive contests."
    # A card for a stranger's log under somebody's call does not put that one out.
    carded, parties = {(station_of(rulebook, card.call), card.party) for card in cards}, parties_in(contest)
    as_operators = out - {station for station, _party in carded}
    return [
        Ruling(_IMPLIED + entry, entry, RulingKind.DISQUALIFY, reason)
        for entry, log in logs.items()
        if (station := station_of(rulebook, log.call)) in out
        and (station in as_operators or (station, parties.get(entry, 0)) in carded)
    ]


def later_contests_with_cards(contest: Contest) -> QuerySet[Contest]:
    """Those whose results a publication of this one can change. In time order, which is also lock order."""
    later = _others(contest).exclude(_before(contest)).filter(rulings__kind=RulingKind.YELLOW_CARD)
    return later.distinct().order_by("starts_at", "pk")


def _earlier_cards(contest: Contest) -> list[list[Card]]:
    """Oldest first. Only final results' cards count, and a contest that never published is passed over."""
    earlier = (
        _others(contest).filter(_before(contest)).exclude(publication=None).select_related("publication")
    )
    publications = (other.publication for other in earlier if other.rulebook.entrants.yellow_cards)
    recent = islice(publications, contest.rulebook.entrants.yellow_card_contests - 1)
    return [
        [from_json(Card, card) for card in last.yellow_cards]
        if last and last.kind == PublicationKind.FINAL
        else []
        for last in recent
    ][::-1]


def _others(contest: Contest) -> QuerySet[Contest]:
    return Contest.objects.filter(simulated=contest.simulated).exclude(pk=contest.pk)


def _before(contest: Contest) -> Q:
    return Q(starts_at__lt=contest.starts_at) | Q(starts_at=contest.starts_at, pk__lt=contest.pk)
