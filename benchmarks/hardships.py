"""Accuracy with partial faults, and with cheats: `python -m benchmarks.hardships LOGS SEED...`."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from scoring.adjudication import adjudicate
from scoring.awards import contest_awards
from scoring.entries import Entry
from scoring.results import Results
from scoring.rulebook import Period, Rulebook, parse_rulebook
from scoring.simulation import IARU_145, Contest, Plan, simulate_contest
from scoring.simulation.accuracy import Accuracy, judged_logs, measure
from scoring.simulation.cheats import TRICKS
from scoring.verdicts import COUNTS

_HARD = replace(IARU_145, more_faults=0.1, careless=0.05)
_IARU = 'extends = "iaru-r1-145"\n'
KINDS: dict[str, tuple[Plan, str]] = {
    "One band": (_HARD, _IARU),
    "Three bands": (
        replace(_HARD, bands=("145 MHz", "435 MHz", "1.3 GHz"), sections=_HARD.sections[:2]),
        'extends = "iaru-r1-subregional"',
    ),
    "No serials": (replace(_HARD, serials=False), f"{_IARU}exchange.serial = false"),
    "A further exchange": (replace(_HARD, exchange="code"), f'{_IARU}exchange.extra = "text"'),
}
_LOGS_WITH_CHEATS, _CONTESTS_A_SEED = 100, 2


def judge(contest: Contest, rulebook: Rulebook) -> Results:
    period = Period(contest.plan.start, contest.plan.end)
    return adjudicate(rulebook, [Entry(log) for log in contest.logs], period=period, compiled=True)


def faults(logs: int, seeds: list[int]) -> Iterator[str]:
    yield (
        "| Contest | Revealable | Right verdict | Good QSOs lost | Lost for want of evidence | Faults found "
        "| False faults | Sheltered |\n|---|---:|---:|---:|---:|---:|---:|---:|"
    )
    for name, (plan, rules) in KINDS.items():
        found = Accuracy()
        for seed in seeds:
            contest = simulate_contest(plan, entrants=logs, seed=seed)
            measure(contest.truth, judged_logs(judge(contest, parse_rulebook(rules))), found)
        yield (
            f"| {name} | {found.revealable.total():,} | {found.percent_right:.2f}% | {len(found.lost)} "
            f"| {len(found.lost_for_want_of_evidence)} "
            f"| {found.faults - len(found.faults_missed)} of {found.faults} | {len(found.faults_imagined)} "
            f"| {found.sheltered:,} of {found.beside_faults:,} |"
        )


def winning_cheats(contest: Contest, rulebook: Rulebook) -> Iterator[bool]:
    """For each cheat that wins an award by QSOs that count: whether a doubt names one of its lines."""
    results = judge(contest, rulebook)
    winners = {award.station for award in contest_awards(rulebook, results.tables, {})}
    for log in results.logs:
        planted = [
            item.record for item in contest.truth[log.log.file].records if "cheat" in item.cause.split()
        ]
        if log.summary.station in winners and COUNTS[log.outcomes["verdict"][planted]].any():
            lines = set(log.log.records["line"][planted].tolist())
            yield any(lines.intersection(doubt.lines) for doubt in log.summary.doubts)


def cheats(seeds: list[int]) -> Iterator[str]:
    yield "| Trick | Awards won | With a doubt | Without serials: won | With a doubt |"
    yield "|---|---:|---:|---:|---:|"
    for trick in TRICKS:
        cells = []
        for plan, rules in (KINDS["One band"], KINDS["No serials"]):
            plan, doubted = replace(plan, more_faults=0, cheat=trick), list[bool]()
            for seed, number in product(seeds, range(_CONTESTS_A_SEED)):
                contest = simulate_contest(plan, entrants=_LOGS_WITH_CHEATS, seed=seed, round_number=number)
                doubted += winning_cheats(contest, parse_rulebook(rules))
            cells += [len(doubted), sum(doubted)]
        yield f"| `{trick}` | {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    size, *numbers = map(int, sys.argv[1:])
    print(*faults(size, numbers), "", *cheats(numbers), sep="\n")
