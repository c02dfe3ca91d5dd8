"""How logs are checked against each other."""

from collections.abc import Iterator

from scoring.rulebook.describe.wording import Voice, _
from scoring.rulebook.schema import Rulebook

_FIELDS = {
    "call": _("call"),
    "time": _("time"),
    "locator": _("locator"),
    "serial": _("serial"),
    "report": _("report"),
    "exchange": _("exchange"),
    "mode": _("mode"),
}
_REPORTS = {
    "two": _("Reports are compared on their first two digits."),
    "given": _("A report's third digit is compared where both logs give one."),
    "all": _("All digits of a report are compared: 59 is not 599."),
}


def checking(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(_("Each QSO is checked against the other station's log."))
    yield say.when(not rulebook.counting.no_log_needs_logs, _("A QSO with a station that sent none counts."))
    yield say(_("The two logs' times may differ by {minutes} minutes."), minutes=rules.time_tolerance)
    yield say.when(rules.forgive_whole_hours, _("A difference of whole hours in the times is forgiven."))
    yield say.when(rulebook.exchange.report, _REPORTS[rules.report_digits])
    yield say(
        _("An error in either log costs both stations the QSO.")
        if rules.both_lose
        else _(
            "Only the station that made an error loses the QSO. "
            "If nothing shows whose time is wrong, both do."
        )
    )
    yield say.when(
        rules.both_lose_for and not rules.both_lose,
        _("But both stations lose the QSO for an error in: {fields}."),
        fields=say.listed(say(_FIELDS[name]) for name in rules.both_lose_for),
    )
    yield say(
        _("A wrong or missing prefix or suffix, such as /P, is an error.")
        if rules.exact_calls
        else _("A wrong or missing prefix or suffix, such as /P, costs nothing.")
    )
    yield say.when(
        rules.uk_regions, _("A UK call is one station whatever its regional letter: G4ABC is GW4ABC.")
    )
    yield say.when(rules.compare_modes, _("The two logs must agree on the mode."))
    yield say(
        _(
            "A miscopied call is recognised by three clues: the two serials and the locator. "
            "If the calls differ "
            "in up to {edits} characters, {clues} clues are enough."
        ),
        edits=rules.miscopy_edits,
        clues=rules.miscopy_clues,
    )
    yield say.when(
        not rules.rover_km,
        _(
            "For a station that sent no log, your locator is wrong if at least {logs} logs, "
            "and {percent}% of those that hold it, agree on another."
        ),
        logs=rules.majority_logs,
        percent=rules.majority_percent,
    )
    yield say.when(rules.disqualification_annuls, _("QSOs with a disqualified station do not count."))


def faults(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield from _weighed(rulebook, say) if rules.weigh_evidence else _counted(rulebook, say)
    yield say(
        _(
            "Such a fault costs the other stations nothing. "
            "The log's owner is judged as submitted until a ruling."
        )
        if rules.correct_faults
        else _("Such a log is used as it was submitted, for all stations, until a manager rules otherwise.")
    )


def _weighed(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(
        _(
            "A log is at fault, in all of it or in a stretch, where its partners disagree with it too often "
            "or too much alike for copying errors. In a small log, {records} such QSOs are enough."
        ),
        records=rules.fault_records,
    )
    yield say(
        _(
            "This is asked of its times, sent serials, sent reports, own exchange, own locator, own call "
            "and band, and of whether it is complete."
        )
    )
    yield say(
        _("A correction is suggested where {percent}% of the partners agree on one."),
        percent=rules.fault_percent,
    )
    yield say(
        _("Where they agree on none, more than 1 in {share} of them must disagree with the log."),
        share=rules.missing_one_in,
    )


def _counted(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(
        _(
            "A log's clock, own call, own locator or order of serials is taken to be wrong when at least "
            "{records} QSOs, and {percent}% of those checked, show it."
        ),
        records=rules.fault_records,
        percent=rules.fault_percent,
    )
    yield say(
        _(
            "A log has lost records when at least {records}, and 1 in {share}, "
            "of others' QSOs with it fit its gaps."
        ),
        records=rules.fault_records,
        share=rules.missing_one_in,
    )
