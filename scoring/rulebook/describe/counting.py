"""How often a station counts, and what a log must show to be ranked."""

from collections.abc import Iterator

from scoring.rulebook.counting_rules import Counting
from scoring.rulebook.describe.wording import Voice, _

_ONCE = {
    "band": _("A station counts once on each band: the earliest QSO with it that passes the checks."),
    "mode": _(
        "A station counts once in each mode on each band: the earliest QSO with it that passes the checks."
    ),
}


def repeats(rules: Counting, say: Voice) -> Iterator[str]:
    yield say(_ONCE[rules.once_per])
    yield say.when(
        say.listed(map(str, rules.stage_starts)),
        _("A new stage begins {value} minutes after the start. A station counts again in each stage."),
    )
    yield say.when(
        rules.again_after_minutes, _("A station counts again {value} minutes after it last counted.")
    )
    yield say.when(rules.move_between_bands, _("A station may be in another place on each band."))


def conditions(rules: Counting, say: Voice) -> Iterator[str]:
    yield say.when(
        rules.no_log_needs_logs,
        _("A station that sent no log counts only if it is in the logs of {value} stations, yours included."),
    )
    for limit, template in (
        (
            rules.max_wrong_times_percent,
            _("A log is not ranked if over {limit}% of its times that can be compared are wrong."),
        ),
        (
            rules.max_spoilt_percent,
            _("A log is not ranked if it omits or misstates over {limit}% of its partners' QSOs with it."),
        ),
        (rules.max_deleted_percent, _("A log is not ranked if over {limit}% of its QSOs are deleted.")),
    ):
        yield say.when(limit < 100, template, limit=limit)
    yield say.when(
        rules.home_over_all_bands,
        _("Where a log needs QSOs with home stations, those on any of the entrant's bands will do."),
    )
    yield say.when(
        rules.serials_from_one, _("Sent serials must start from 001 on each band, and rise by one.")
    )
    yield say.when(
        not rules.antenna_arrays, _("Where a section allows one antenna, an array is more than one.")
    )
