"""Accuracy with partial faults, and with cheats: `python -m benchmarks.hardships LOGS SEED...`."""

import sys
from collections.abc import Iterator
from dataclasses import replace

from scoring.adjudication import adjudicate
from scoring.awards import contest_awards
from scoring.entries import Entry
from scoring.results import Results
from scoring.rulebook import Period, Rulebook, parse_rulebook
from scoring.simulation import IARU_145, Contest, Plan, simulate_contest
from scoring.simulation.accuracy import Accuracy, judged_logs, measure
from scoring.simulation.cheats import TRICKS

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
_LOGS_WITH_CHEATS, _CONTESTS_A_SEED = 100, 4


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


def winning_cheats(plan: Plan, rulebook: Rulebook, logs: int, seed: int) -> Iterator[tuple[str, bool]]:
    """For each cheat that wins an award: its trick, and whether that raised a doubt or made one dearer."""
    honest = judge(simulate_contest(plan, entrants=logs, seed=seed), rulebook)
    before = {
        (log.log.file, doubt.key): doubt.at_stake for log in honest.logs for doubt in log.summary.doubts
    }
    for trick in TRICKS:
        contest = simulate_contest(replace(plan, cheat=trick), entrants=logs, seed=seed)
        results = judge(contest, rulebook)
        winners = {award.station for award in contest_awards(rulebook, results.tables, {})}
        for summary in (log.summary for log in results.logs):
            if contest.truth[summary.file].cheat and summary.station in winners:
                yield (
                    trick,
                    any(one.at_stake > before.get((summary.file, one.key), 0) for one in summary.doubts),
                )


def cheats(seeds: list[int]) -> Iterator[str]:
    yield "| Trick | Awards won | With a doubt | Without serials: won | With a doubt |"
    yield "|---|---:|---:|---:|---:|"
    contests = [seed * _CONTESTS_A_SEED + number for seed in seeds for number in range(_CONTESTS_A_SEED)]
    columns = [
        [
            won
            for seed in contests
            for won in winning_cheats(
                replace(plan, more_faults=0), parse_rulebook(rules), _LOGS_WITH_CHEATS, seed
            )
        ]
        for plan, rules in (KINDS["One band"], KINDS["No serials"])
    ]
    for trick in TRICKS:
        doubted = [[seen for name, seen in column if name == trick] for column in columns]
        yield f"| `{trick}` | {' | '.join(f'{len(wins)} | {sum(wins)}' for wins in doubted)} |"


if __name__ == "__main__":
    size, *numbers = map(int, sys.argv[1:])
    print(*faults(size, numbers), "", *cheats(numbers), sep="\n")
