"""How often a station counts, and what a log must show to be ranked."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, ngettext
from scoring.rulebook.counting_rules import Counting

_ONCE = {
    "band": _("A station counts once on each band. The first correct QSO with it counts."),
    "mode": _("A station counts once in each mode on each band. The first correct QSO with it counts."),
}


def repeats(rules: Counting, say: Voice) -> Iterator[str]:
    yield say(_ONCE[rules.once_per])
    yield say.when(
        listed(map(str, rules.stage_starts)),
        _(
            "New stages begin at these minutes after the start: {value}. "
            "A station counts again in each stage."
        ),
    )
    yield say.when(
        rules.again_after_minutes,
        ngettext(
            "A station counts again {count} minute after it last counted.",
            "A station counts again {count} minutes after it last counted.",
        ),
    )
    yield say.when(rules.move_between_bands, _("A station may be in another place on each band."))


def conditions(rules: Counting, say: Voice) -> Iterator[str]:
    yield say.when(
        rules.no_log_needs_logs,
        ngettext(
            "A station that sent no log counts only if it is in the logs of {count} station. "
            "Your own log is one of them.",
            "A station that sent no log counts only if it is in the logs of {count} stations. "
            "Your own log is one of them.",
        ),
    )
    for limit, template in (
        (
            rules.max_wrong_times_percent,
            _(
                "A log is not ranked if more than {limit}% of its times are wrong. "
                "Only times that can be compared are counted."
            ),
        ),
        (
            rules.max_spoilt_percent,
            _(
                "A log is not ranked if more than {limit}% of the QSOs that others have with this "
                "station are missing or wrong in it."
            ),
        ),
        (rules.max_deleted_percent, _("A log is not ranked if more than {limit}% of its QSOs are lost.")),
    ):
        yield say.when(limit < 100, template, limit=limit)
    yield say.when(
        rules.home_over_all_bands,
        _("If a log needs QSOs with home stations, such QSOs on all of the entrant's bands count."),
    )
    yield say.when(
        rules.serials_from_one, _("Sent serial numbers must start from 001 on each band, and go up by one.")
    )
    yield say.when(
        not rules.antenna_arrays,
        _("If a section allows only one antenna, an array of antennas is not allowed."),
    )
