"""One plain sentence for each verdict and fault."""

from collections.abc import Callable
from datetime import datetime

from scoring.evidence import Partner, Qso, Record
from scoring.faults import describe_fault as describe_fault
from scoring.jit import Mask
from scoring.log import Unclaimed
from scoring.messages import ENGLISH, Message, Translate, Voice, _, joined, ngettext
from scoring.rulebook import Rulebook
from scoring.terms import TERMS
from scoring.verdicts import COUNTS, Outcomes, Reason, Verdict

# Translators: here {partner} and {call} are calls, and a value named their_… is from the other station's log.

_BY_REASON = {
    Reason.BEFORE_START: _("You logged {when} UTC, before the contest started."),
    Reason.AFTER_END: _("You logged {when} UTC, after the contest ended."),
    Reason.NO_TIME: _("The date or time of this QSO cannot be read."),
    Reason.NO_CALL: _("The call is missing or cannot be read."),
    Reason.NO_LOCATOR: _("“{locator}” is not a locator."),
    Reason.SHORT_LOCATOR: _("You logged {locator}, but the locator must have all six characters."),
    Reason.NO_SERIAL: _("You logged no received serial number."),
    Reason.NO_REPORT: _("The received report is missing or cannot be read."),
    Reason.NO_EXCHANGE: _("Something that you received is missing or cannot be read: {extra}."),
    Reason.MODE: _("{mode} is not allowed in your section on this band."),
    Reason.OWN_STATION: _("{call} is your own station."),
    Reason.OWN_OPERATOR: _("{call} is one of the operators of your own entry."),
    Reason.SHARED_STATION: _("{call} used the same station as you."),
    Reason.SHARED_TOO_SOON: ngettext(
        "Another call at your station worked {call} less than {count} minute before you.",
        "Another call at your station worked {call} less than {count} minutes before you.",
    ),
    Reason.MODE_CHANGE: ngettext(
        "You went back to {mode} less than {count} minute after you changed mode.",
        "You went back to {mode} less than {count} minutes after you changed mode.",
    ),
    Reason.RELAY: ngettext(
        "You reached the limit of QSOs in a row on {exchange} ({relay_qsos}). "
        "You must change channel or wait {count} minute.",
        "You reached the limit of QSOs in a row on {exchange} ({relay_qsos}). "
        "You must change channel or wait {count} minutes.",
    ),
    Reason.CHANNEL: _("Channel {exchange} is not allowed in this contest."),
    Reason.PARTNER_LACKS_HOME_QSOS: _(
        "{partner} worked too few stations in {home}, so QSOs with {partner} give no points."
    ),
    Reason.MISCOPIED: _(
        "You logged {call}, but {partner} has this QSO at {their_time} with the same serial numbers."
    ),
    Reason.PREFIX_OR_SUFFIX: _("You logged {call}, but the station's call was {partner}."),
    Reason.OWN_CLOCK: _(
        "You logged {time}, and {partner} logged {their_time}. The other logs show that your clock is wrong."
    ),
    Reason.OWN_TIME: _(
        "You logged {time}, and {partner} logged {their_time}. Only {partner}'s time fits both logs."
    ),
    Reason.EITHER_TIME: ngettext(
        "You logged {time}, and {partner} logged {their_time}. "
        "The difference is more than {count} minute, and nothing shows who is right.",
        "You logged {time}, and {partner} logged {their_time}. "
        "The difference is more than {count} minutes, and nothing shows who is right.",
    ),
    Reason.PARTNER_TIME: _(
        "{partner} logged {their_time}, but only your time fits both logs, so you keep the QSO."
    ),
    Reason.MAJORITY: ngettext(
        "You logged {locator}. {call} is in {count} log, and the locator is {their_locator} in {votes} "
        "of them.",
        "You logged {locator}. {call} is in {count} logs, and the locator is {their_locator} in {votes} "
        "of them.",
    ),
    Reason.MISSING_RECORDS: _("A part of {partner}'s log is missing, and your QSO belongs in that part."),
    Reason.PARTNER_LOG_UNUSED: _("{call}'s log is not used for checking, so the QSO counts."),
    Reason.PARTNER_DISQUALIFIED: _(
        "{call} is disqualified. Under these rules, QSOs with a disqualified station do not count."
    ),
    Reason.REINSTATED: _("A manager decided that this QSO counts."),
    Reason.OWN_SERIALS_SWAPPED: _(
        "Your log has the sent and received serial numbers in each other's place. "
        "It says that you received {serial}, but {partner} sent {their_serial}."
    ),
    Reason.PARTNER_MODE: _(
        "Your log gives no mode. {partner} logged {their_mode}, which does not count here."
    ),
    Reason.TOO_FEW_LOGS: _("{call} sent no log. Under these rules, it must be in more logs to count."),
    Reason.LOCATOR_OF_OTHER_BAND: _(
        "You logged {locator}, but {call}'s own log for another band gives {their_locator}."
    ),
    Reason.LONG_LOCATOR: _("You logged {locator}, but {call}'s full locator was {their_locator}."),
    Reason.OWN_BAND: _(
        "{partner} has this QSO at {their_time} on {their_band}. You logged it on the wrong band."
    ),
    Reason.NOT_BORNE_OUT: _(
        "Other logs do not confirm the log that was sent as {call}, so you lose nothing because of it."
    ),
}
_BY_VERDICT = {
    Verdict.NOT_IN_LOG: _("{partner} sent a log for this band, and this QSO is not in it."),
    Verdict.WRONG_LOCATOR: _("You logged {locator}, but {partner} was in {their_locator}."),
    Verdict.WRONG_SERIAL: _("You logged serial number {serial}, but {partner} sent {their_serial}."),
    Verdict.WRONG_REPORT: _("You logged report {report}, but {partner} sent {their_report}."),
    Verdict.WRONG_EXCHANGE: _("You logged {exchange}, but {partner} sent {their_exchange}."),
    Verdict.WRONG_MODE: _("You logged {mode}, but {partner} logged {their_mode}."),
    Verdict.PARTNER_ERROR: _(
        "{partner} made a mistake in this QSO ({their_errors}). Under these rules, both stations lose it."
    ),
    Verdict.CONFIRMED: _("{partner}'s log agrees."),
    Verdict.UNCHECKED: _("{call} sent no log for this band, but is in other logs."),
    Verdict.UNIQUE: _("{call} sent no log and is in no other log. The QSO counts."),
    Verdict.DUPE: _("Your QSO with {call} on line {earlier_line} already counts."),
    Verdict.OUTSIDE_SIX_HOURS: _("This QSO was made after the operating time of your section had ended."),
    Verdict.STRUCK: _("A manager decided that this QSO does not count."),
    Verdict.UNCLAIMED: _("Your log does not claim this QSO. It gives no points and no penalty."),
}
_UNCLAIMED = {
    Unclaimed.NOT_COMPLETED: _(
        "Your log marks this QSO as not completed. It gives no points and no penalty."
    ),
    Unclaimed.LISTENER: _(
        "Your log says that you only heard this station. That is not a QSO, and there is no penalty."
    ),
    Unclaimed.MOVED: _(
        "A manager moved this QSO to another band. "
        "If you sent a log for that band, the QSO is now at the end of it."
    ),
    Unclaimed.SATELLITE: _("A QSO through a satellite gives no points and no penalty."),
    Unclaimed.REPEATER: _("A QSO through a repeater or the internet gives no points and no penalty."),
}
_NO_LOCATOR = _("You logged no locator.")
_MISCOPIED_BY_LOCATOR = _(
    "You logged {call}, but {partner} has this QSO at {their_time}. One serial number and the locator agree."
)
_MISCOPIED_BY_SERIAL = _(
    "You logged {call}, but {partner} has this QSO at {their_time}. One serial number agrees."
)
_MISCOPIED_BY_PLACE = _(
    "You logged {call}, but {partner} was in that locator. "
    "{partner} has a QSO with you at {their_time} that is not in your log."
)
_MISCOPIED_BY_TIME = _(
    "You logged {call}, but other logs do not confirm that call. "
    "{partner} has a QSO with you at {their_time}."
)
_OTHER_PREFIX = _("{partner}'s log agrees. You logged {call}, but you lose no points for a prefix or suffix.")
_CORRECTED = _(
    "{partner}'s log agrees, except for an error in that log ({their_faults}). You lose no points for it."
)
_AFTER_CORRECTION = _("{partner}'s log has an error ({their_faults}). The corrected value is shown here.")
_PARTNER_MISCOPIED = _("{partner} logged your call as {their_call}. You lose no points for that mistake.")
_ROVER_WITHOUT_LOG = _("{call} sent no log for this band and place, but is in other logs.")
_ONE_WAY = _("Only one station saw the other's code, so the QSO gets {one_way}% of the points.")
_ONE_WAY_BY_MISCOPY = _(
    "{partner} did not copy your code correctly. The QSO is one-way, and gets {one_way}% of the points."
)
# The setting that is a sentence's {count}.
_COUNTED = {
    Reason.SHARED_TOO_SOON: "shared",
    Reason.MODE_CHANGE: "mode_change",
    Reason.RELAY: "relay",
    Reason.EITHER_TIME: "tolerance",
    Reason.MAJORITY: "voters",
}
# The fault of the partner's log that changes the value which a verdict quotes from it.
_CORRECTED_BY = {
    Verdict.WRONG_TIME: "clock",
    Verdict.WRONG_LOCATOR: "own_locator",
    Verdict.WRONG_SERIAL: "sent_serials",
    Verdict.WRONG_REPORT: "sent_reports",
    Verdict.WRONG_EXCHANGE: "own_exchange",
    Verdict.WRONG_MODE: "modes",
}
_NOBODY = Partner(0, "", (), None, None, ())
_NO_RECORD = Record(0, None, "", "", "", None, "", None, "", "", None, False)


def explain(qso: Qso, rulebook: Rulebook, translate: Translate = ENGLISH) -> str:
    """Addressed to the log's owner."""
    templates = [_template(qso, rulebook)]
    if qso.partner and _CORRECTED_BY.get(qso.verdict) in qso.partner.faults:
        templates.append(_AFTER_CORRECTION)
    facts = _Facts(qso, rulebook)
    sentences = (
        each.filled(**{name: _FACTS[name](facts) for name in each.placeholders}) for each in templates
    )
    return Voice.of(translate)(joined(*sentences))


def is_routine(outcomes: Outcomes) -> Mask:
    """The QSOs whose sentence follows from their verdict, the call logged and the partner's call alone."""
    routine: Mask = COUNTS[outcomes["verdict"]] & (outcomes["partner_verdict"] != Verdict.WRONG_CALL)
    for remarkable in ("reason", "differs", "one_way", "partner_faults"):
        routine &= outcomes[remarkable] == 0
    return routine


def _template(qso: Qso, rulebook: Rulebook) -> Message:
    partner = qso.partner or _NOBODY
    if qso.reason == Reason.NO_LOCATOR and not qso.record.locator:
        return _NO_LOCATOR
    if qso.reason == Reason.MISCOPIED and not (rulebook.exchange.serial and _shared_serials(qso)):
        return (
            _MISCOPIED_BY_TIME
            if "locator" in qso.differs or not qso.expected_locator
            else _MISCOPIED_BY_PLACE
        )
    if qso.reason == Reason.MISCOPIED and _serials(qso.record) != _serials(partner.record or _NO_RECORD):
        return (
            _MISCOPIED_BY_SERIAL
            if "locator" in qso.differs or not qso.expected_locator
            else _MISCOPIED_BY_LOCATOR
        )
    if qso.verdict == Verdict.UNCLAIMED and qso.record.unclaimed in _UNCLAIMED:
        return _UNCLAIMED[qso.record.unclaimed]
    if qso.reason:
        return _BY_REASON[qso.reason]
    if qso.one_way and qso.verdict.counts:
        return _ONE_WAY_BY_MISCOPY if "exchange" in partner.differs else _ONE_WAY
    if qso.verdict == Verdict.UNCHECKED and rulebook.checking.rover_km:
        return _ROVER_WITHOUT_LOG
    if qso.verdict == Verdict.CONFIRMED:
        if set(partner.faults) & TERMS.keys():
            return _CORRECTED
        if "call" in qso.differs:
            return _OTHER_PREFIX
        if partner.verdict == Verdict.WRONG_CALL:
            return _PARTNER_MISCOPIED
    return _BY_VERDICT[qso.verdict]


def _serials(record: Record) -> set[int | None]:
    return {record.sent_serial, record.received_serial}


def _shared_serials(qso: Qso) -> set[int | None]:
    theirs = qso.partner.record if qso.partner else None
    return _serials(qso.record) & _serials(theirs or _NO_RECORD) - {None, 0}


class _Facts:
    """What a template can name. Each is worked out only when asked for, as most sentences need one or two."""

    def __init__(self, qso: Qso, rulebook: Rulebook) -> None:
        self.qso, self.rulebook = qso, rulebook
        self.mine, self.partner = qso.record, qso.partner or _NOBODY
        self.theirs = self.partner.record or _NO_RECORD

    def time(self, time: datetime | None) -> datetime | str:
        """With the day, where the two logs differ on it."""
        days = {record.time.date() for record in (self.mine, self.theirs) if record.time}
        return "?" if time is None else time if len(days) > 1 else f"{time:%H:%M}"


def _terms(names: tuple[str, ...]) -> list[Message]:
    return [TERMS[name] for name in names if name in TERMS]


def _serial(number: int | None) -> str:
    return "?" if number is None else f"{number:03}"


_FACTS: dict[str, Callable[[_Facts], object]] = {
    "count": lambda facts: _FACTS[_COUNTED[facts.qso.reason]](facts),
    "call": lambda facts: facts.mine.call,
    "when": lambda facts: facts.mine.time,
    "time": lambda facts: facts.time(facts.mine.time),
    "mode": lambda facts: facts.mine.mode,
    "report": lambda facts: facts.mine.received_report,
    "serial": lambda facts: _serial(facts.mine.received_serial),
    "exchange": lambda facts: facts.mine.exchange,
    "locator": lambda facts: facts.mine.locator,
    "earlier_line": lambda facts: facts.qso.earlier_line,
    "votes": lambda facts: facts.qso.votes,
    "voters": lambda facts: facts.qso.voters,
    "partner": lambda facts: facts.partner.call,
    "their_band": lambda facts: facts.partner.band,
    "their_call": lambda facts: facts.theirs.call,
    "their_time": lambda facts: facts.time(facts.theirs.time),
    "their_mode": lambda facts: facts.theirs.mode,
    "their_report": lambda facts: facts.theirs.sent_report,
    "their_serial": lambda facts: _serial(facts.theirs.sent_serial),
    "their_exchange": lambda facts: facts.qso.expected_exchange,
    "their_locator": lambda facts: facts.qso.expected_locator,
    "their_faults": lambda facts: _terms(facts.partner.faults),
    "their_errors": lambda facts: _terms(facts.partner.differs or ("incomplete",)),
    "extra": lambda facts: _terms((facts.rulebook.extra,)) or _terms(("exchange",)),
    "tolerance": lambda facts: facts.rulebook.checking.time_tolerance,
    "shared": lambda facts: facts.rulebook.operating.shared_station_minutes,
    "mode_change": lambda facts: facts.rulebook.operating.mode_change_minutes,
    "relay": lambda facts: facts.rulebook.operating.relay_minutes,
    "relay_qsos": lambda facts: facts.rulebook.operating.relay_qsos,
    "one_way": lambda facts: facts.rulebook.scoring.one_way_percent,
    "home": lambda facts: facts.rulebook.home.label,
}
