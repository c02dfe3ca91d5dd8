"""Simulated contests, with planted errors and the truth about them. docs/benchmarks.md describes both.

`stations` puts them on the map, `traffic` makes flawless logs, `mistakes` and `faults` spoil those, and
`truth` says what each spoiled record deserves. `more_faults` and `cheats` go on from there, on
`drafts`, where a plan asks for them. None of it uses the checking code that it is there to test.
"""

from scoring.simulation.contest import Contest, simulate_contest
from scoring.simulation.plan import IARU_145, Plan, Section, plan_for

__all__ = ["IARU_145", "Contest", "Plan", "Section", "plan_for", "simulate_contest"]
