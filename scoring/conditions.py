"""Whether an entry meets the conditions of a list or an award."""

from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Conditions, Section
from scoring.sections import is_home, lists_several_operators


def from_there(rulebook: Rulebook, rules: Conditions, call: str) -> bool:
    return rules.stations == "any" or is_home(rulebook, call) == (rules.stations == "home")


def log_meets(rules: Conditions, section: Section, log: Log | None, declared: Declarations) -> bool:
    """A log that is missing meets no condition."""
    conditions = (
        (rules.max_power or rules.band_max_power, log and rules.allows_power(log.band, log.power)),
        (rules.single_antenna, declared.single_antenna),
        (rules.licence_class, declared.licence_class == rules.licence_class),
        (rules.youth, declared.youth),
        (
            rules.single_operator and section.operators != "single",
            log and section.operators == "any" and not lists_several_operators(log),
        ),
    )
    return all(met for asked, met in conditions if asked)
