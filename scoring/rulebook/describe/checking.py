"""How logs are checked against each other."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, ngettext
from scoring.rulebook.schema import Rulebook
from scoring.terms import TERMS

_REPORTS = {
    "two": _("Only the first two digits of a report are compared."),
    "given": _("The third digit of a report is compared if both logs have one."),
    "all": _("All digits of a report are compared: 59 is not 599."),
}


def checking(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(_("Each QSO is checked against the other station's log."))
    yield say.when(
        not rulebook.counting.no_log_needs_logs, _("A QSO with a station that sent no log counts.")
    )
    yield say(
        ngettext(
            "The times in the two logs may differ by {count} minute.",
            "The times in the two logs may differ by {count} minutes.",
        ),
        count=rules.time_tolerance,
    )
    yield say.when(rules.forgive_whole_hours, _("If the times differ by whole hours, the QSO still counts."))
    yield say.when(rulebook.exchange.report, _REPORTS[rules.report_digits])
    yield say(
        _("If one of the two logs has an error, both stations lose the QSO.")
        if rules.both_lose
        else _(
            "Only the station that made an error loses the QSO. "
            "If nothing shows whose time is wrong, both stations lose it."
        )
    )
    yield say.when(
        rules.both_lose_for and not rules.both_lose,
        _("But both stations lose the QSO for an error in: {fields}."),
        fields=listed(TERMS[name] for name in rules.both_lose_for),
    )
    yield say(
        _("A wrong or missing prefix or suffix, such as /P, is an error.")
        if rules.exact_calls
        else _("You lose no points for a wrong or missing prefix or suffix, such as /P.")
    )
    yield say.when(
        rules.uk_regions,
        _("The regional letter of a UK call does not matter: G4ABC and GW4ABC are the same station."),
    )
    yield say.when(rules.compare_modes, _("The mode must be the same in both logs."))
    yield say(
        ngettext(
            "The robot finds a wrongly copied call by three signs: the two serial numbers and the "
            "locator. If the calls differ in up to {count} character, it needs only {clues} of the three.",
            "The robot finds a wrongly copied call by three signs: the two serial numbers and the "
            "locator. If the calls differ in up to {count} characters, it needs only {clues} of the three.",
        ),
        count=rules.miscopy_edits,
        clues=rules.miscopy_clues,
    )
    yield say.when(
        not rules.rover_km,
        ngettext(
            "If a station sent no log, your locator for it is wrong when at least {count} log gives the "
            "same other locator. They must be at least {percent}% of the logs that have this station.",
            "If a station sent no log, your locator for it is wrong when at least {count} logs give the "
            "same other locator. They must be at least {percent}% of the logs that have this station.",
        ),
        count=rules.majority_logs,
        percent=rules.majority_percent,
    )
    yield say.when(rules.disqualification_annuls, _("QSOs with a disqualified station do not count."))


def faults(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield from _weighed(rulebook, say) if rules.weigh_evidence else _counted(rulebook, say)
    yield say(
        _(
            "The other stations lose no points for such an error. "
            "The log with the error is scored as it was sent, until a manager decides."
        )
        if rules.correct_faults
        else _("Such a log is used as it was sent, for all stations, until a manager decides something else.")
    )


def _weighed(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(
        ngettext(
            "A log, or a part of it, has an error if other logs differ from it too often, or too often "
            "in the same way, to be copying mistakes. In a small log, {count} such QSO is enough.",
            "A log, or a part of it, has an error if other logs differ from it too often, or too often "
            "in the same way, to be copying mistakes. In a small log, {count} such QSOs are enough.",
        ),
        count=rules.fault_records,
    )
    yield say(
        _(
            "The robot checks this for the times, sent serial numbers, sent reports, own exchange, own "
            "locator, own call and band. It also checks that the log is complete."
        )
    )
    yield say(
        _("The robot suggests a correction if {percent}% of the other stations agree on it."),
        percent=rules.fault_percent,
    )
    yield say(
        _("If they do not agree on a correction, more than 1 in {share} of them must differ from the log."),
        share=rules.missing_one_in,
    )


def _counted(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.checking
    yield say(
        ngettext(
            "The clock, own call, own locator or order of serial numbers in a log is wrong if at least "
            "{count} QSO shows it. They must be at least {percent}% of the checked QSOs.",
            "The clock, own call, own locator or order of serial numbers in a log is wrong if at least "
            "{count} QSOs show it. They must be at least {percent}% of the checked QSOs.",
        ),
        count=rules.fault_records,
        percent=rules.fault_percent,
    )
    yield say(
        ngettext(
            "A part of a log is missing if at least {count} QSO from other logs fits into its gaps. "
            "They must be at least 1 in {share} of the QSOs that others have with this station.",
            "A part of a log is missing if at least {count} QSOs from other logs fit into its gaps. "
            "They must be at least 1 in {share} of the QSOs that others have with this station.",
        ),
        count=rules.fault_records,
        share=rules.missing_one_in,
    )
