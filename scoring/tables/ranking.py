"""Scores added up for each competitor, and put in order."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from scoring.results import Row, Summary, deleted_percent, round_half_up
from scoring.roster import Participant
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Series
from scoring.tables.round_points import with_points


@dataclass(frozen=True, slots=True)
class Scored:
    """An entered log."""

    participant: Participant
    summary: Summary
    home_stations: int


@dataclass(frozen=True, slots=True)
class Competitor:
    call: str
    station: str
    logs: list[Scored]
    score: Fraction
    parts: dict[str, Fraction]
    scaled: bool = False
    calls: dict[str, str] = field(default_factory=dict)  # For a club: the name in `parts` of each entrant.


def by_entrant(logs: Iterable[Scored]) -> list[list[Scored]]:
    grouped = defaultdict(list)
    for log in logs:
        grouped[log.participant.entrant].append(log)
    return list(grouped.values())


def band_scores(rulebook: Rulebook, logs: list[Scored], *, grouped: bool = True) -> dict[str, Fraction]:
    """One entrant's score on each band, or group of bands."""
    scores: dict[str, Fraction] = {}
    for log in logs:
        band = rulebook.ranked_as(log.summary.band) if grouped else log.summary.band
        scores[band] = scores[band] + log.summary.exact_score if band in scores else log.summary.exact_score
    return scores


def best_scores(rulebook: Rulebook, logs: Iterable[Scored]) -> dict[str, Fraction]:
    """The winning score on each band that has one above 0."""
    best: dict[str, Fraction] = {}
    for own in by_entrant(logs):
        for band, score in band_scores(rulebook, own).items():
            if score > best.get(band, 0):
                best[band] = score
    return best


def competitor(
    logs: list[Scored],
    parts: dict[str, Fraction],
    factors: Mapping[str, Fraction] | None = None,
    *,
    itemised: bool = True,
) -> Competitor:
    weighed = (
        [score * factors.get(band, 1) for band, score in parts.items()] if factors else list(parts.values())
    )
    first = logs[0]
    team = first.participant.name != first.summary.station
    call = first.participant.name if team else first.summary.call
    return Competitor(
        call,
        first.participant.name,
        logs,
        sum(weighed[1:], weighed[0]),
        parts if itemised else {},
        bool(factors),
    )


def ranked(competitors: Iterable[Competitor], position_points: int = 0) -> tuple[Row, ...]:
    """Equal scores share a rank. `position_points` go to the first, and less to each that follows."""
    scored = sorted(
        ((round_half_up(item.score), item) for item in competitors), key=lambda pair: (-pair[0], pair[1].call)
    )
    countries = [_country(item) for _, item in scored]
    ranks = _ranks([score for score, _ in scored], countries)
    rows = [
        _row(item, score, *rank, country)
        for (score, item), rank, country in zip(scored, ranks, countries, strict=True)
    ]
    return with_points(Series(position_points=position_points), rows) if position_points else tuple(rows)


def reranked(rows: Sequence[Row]) -> tuple[Row, ...]:
    """Some of a table's rows, in their order, as a table of their own."""
    ranks = _ranks([row.score for row in rows], [row.country for row in rows])
    return tuple(
        replace(row, rank=rank, national_rank=national, session_points=None)
        for row, (rank, national) in zip(rows, ranks, strict=True)
    )


def _ranks(scores: list[int], countries: list[str]) -> list[tuple[int, int]]:
    """For scores in falling order: each one's rank among all, and in its country."""
    seen: Counter[str | None] = Counter()
    ranks: dict[tuple[str | None, int], int] = {}
    for score, country in zip(scores, countries, strict=True):
        for scope in (None, country):
            seen[scope] += 1
            ranks.setdefault((scope, score), seen[scope])
    return [
        (ranks[None, score], ranks[country, score]) for score, country in zip(scores, countries, strict=True)
    ]


def _country(item: Competitor) -> str:
    countries = {log.summary.country for log in item.logs}
    return countries.pop() if len(countries) == 1 else ""


def _row(item: Competitor, score: int, rank: int, national_rank: int, country: str) -> Row:
    logs = [log.summary for log in item.logs]
    one_station = all(log.participant.name == item.station for log in item.logs)
    return Row(
        rank=rank,
        national_rank=national_rank,
        call=item.call,
        station=item.station,
        locator=logs[0].locator if one_station else "",
        country=country,
        entries=tuple([log.entry for log in logs]),
        score=score,
        exact_score=item.score,
        claimed_score=None if item.scaled else sum([log.claimed_score for log in logs]),
        qsos=sum([log.qsos for log in logs]),
        deleted_qsos=sum([log.deleted_qsos for log in logs]),
        deleted_points_percent=deleted_percent(
            sum([log.deleted_points for log in logs]), sum([log.points for log in logs])
        ),
        unique_qsos=sum([log.unique_qsos for log in logs]),
        odx=max([log.odx for log in logs if log.odx], key=lambda odx: odx.km, default=None),
        parts={name: round_half_up(part) for name, part in item.parts.items()},
    )
