"""One plain sentence for each verdict and fault.

Each is a template that `translate` sees before it is filled in. Extract them with xgettext's keyword `_`.
"""

from collections.abc import Callable
from datetime import datetime

from scoring.evidence import Partner, Qso, Record
from scoring.faults import describe_fault as describe_fault
from scoring.jit import Mask
from scoring.log import Unclaimed
from scoring.rulebook import Rulebook
from scoring.verdicts import COUNTS, Outcomes, Reason, Verdict

Translate = Callable[[str], str]


def _(template: str) -> str:
    return template


_BY_REASON = {
    Reason.BEFORE_START: _("You logged {when} UTC, before the contest started."),
    Reason.AFTER_END: _("You logged {when} UTC, when the contest had ended."),
    Reason.NO_TIME: _("The date or time of this QSO cannot be read."),
    Reason.NO_CALL: _("The call is missing or cannot be read."),
    Reason.NO_LOCATOR: _("“{locator}” is not a locator."),
    Reason.SHORT_LOCATOR: _("You logged {locator}, and all six characters of the locator are needed."),
    Reason.NO_SERIAL: _("You logged no received serial."),
    Reason.NO_REPORT: _("The received report is missing or cannot be read."),
    Reason.NO_EXCHANGE: _("The received {extra} is missing or cannot be read."),
    Reason.MODE: _("{mode} is not allowed in your section on this band."),
    Reason.OWN_STATION: _("{call} is your own station."),
    Reason.OWN_OPERATOR: _("{call} is one of your entry's own operators."),
    Reason.SHARED_STATION: _("{call} shared your station."),
    Reason.SHARED_TOO_SOON: _(
        "A call that shared your station worked {call} less than {shared} minutes before."
    ),
    Reason.MODE_CHANGE: _("You went back to {mode} less than {mode_change} minutes after changing mode."),
    Reason.RELAY: _("After {relay_qsos} QSOs in a row on {exchange}, you must move or wait {relay} minutes."),
    Reason.CHANNEL: _("Channel {exchange} is not permitted in this contest."),
    Reason.PARTNER_LACKS_HOME_QSOS: _("{partner}'s log holds too few stations in {home} to give points."),
    Reason.MISCOPIED: _("You logged {call}; {partner} has this QSO at {their_time} with the same serials."),
    Reason.PREFIX_OR_SUFFIX: _("You logged {call}; the station's call was {partner}."),
    Reason.OWN_CLOCK: _(
        "You logged {time} and {partner} {their_time}; your partners show that your clock is off."
    ),
    Reason.OWN_TIME: _("You logged {time} and {partner} {their_time}; only {partner}'s time fits both logs."),
    Reason.EITHER_TIME: _(
        "You logged {time} and {partner} {their_time}, over {tolerance} minutes apart, "
        "and nothing shows who is right."
    ),
    Reason.PARTNER_TIME: _(
        "{partner} logged {their_time}, but only your time fits both logs, so you keep the QSO."
    ),
    Reason.MAJORITY: _(
        "You logged {locator}; {votes} of the {voters} logs that hold {call} say {their_locator}."
    ),
    Reason.MISSING_RECORDS: _("{partner}'s log has lost some of its records, and your QSO falls among them."),
    Reason.PARTNER_LOG_UNUSED: _("{call}'s log is not used for checking, so the QSO counts."),
    Reason.PARTNER_DISQUALIFIED: _("{call} is disqualified, and these rules annul QSOs with such a station."),
    Reason.REINSTATED: _("A manager's ruling reinstated this QSO."),
    Reason.OWN_SERIALS_SWAPPED: _(
        "Your log has sent and received serials the wrong way round: it shows {serial} received, "
        "and {partner} sent {their_serial}."
    ),
    Reason.PARTNER_MODE: _(
        "Your log gives no mode, and {partner} logged {their_mode}, which does not count here."
    ),
    Reason.TOO_FEW_LOGS: _("{call} sent no log, and is in too few other logs for these rules."),
    Reason.LOCATOR_OF_OTHER_BAND: _(
        "You logged {locator}, but {call}'s own log for another band gives {their_locator}."
    ),
    Reason.LONG_LOCATOR: _("You logged {locator}; in full, {call}'s locator was {their_locator}."),
    Reason.OWN_BAND: _(
        "{partner} has this QSO at {their_time} on {their_band}; you logged it on the wrong band."
    ),
    Reason.NOT_BORNE_OUT: _(
        "Other logs do not bear out the log sent as {call}, so nothing in it counts against you."
    ),
}
_BY_VERDICT = {
    Verdict.NOT_IN_LOG: _("{partner} sent a log for this band, and this QSO is not in it."),
    Verdict.WRONG_LOCATOR: _("You logged {locator}; {partner} was in {their_locator}."),
    Verdict.WRONG_SERIAL: _("You logged serial {serial}; {partner} sent {their_serial}."),
    Verdict.WRONG_REPORT: _("You logged report {report}; {partner} sent {their_report}."),
    Verdict.WRONG_EXCHANGE: _("You logged {exchange}; {partner} sent {their_exchange}."),
    Verdict.WRONG_MODE: _("You logged {mode}; {partner} logged {their_mode}."),
    Verdict.PARTNER_ERROR: _(
        "{partner} made a mistake in this QSO ({their_errors}), and under these rules both lose it."
    ),
    Verdict.CONFIRMED: _("{partner}'s log agrees."),
    Verdict.UNCHECKED: _("{call} sent no log for this band, but is known from other logs."),
    Verdict.UNIQUE: _("{call} sent no log and is in no other log; the QSO counts."),
    Verdict.DUPE: _("Your QSO with {call} in line {earlier_line} already counts."),
    Verdict.OUTSIDE_SIX_HOURS: _("This QSO came after your section's operating time had run out."),
    Verdict.STRUCK: _("A manager's ruling struck this QSO."),
    Verdict.UNCLAIMED: _("Your log does not claim this QSO. It scores nothing and costs nothing."),
}
_UNCLAIMED = {
    Unclaimed.NOT_COMPLETED: _(
        "Your log marks this QSO as not completed. It scores nothing and costs nothing."
    ),
    Unclaimed.LISTENER: _(
        "Your log says that you only heard this station. That is no QSO, and costs nothing."
    ),
    Unclaimed.SATELLITE: _("A QSO through a satellite scores nothing and costs nothing."),
    Unclaimed.REPEATER: _("A QSO through a repeater or the internet scores nothing and costs nothing."),
}
_NO_LOCATOR = _("You logged no locator.")
_MISCOPIED_BY_LOCATOR = _(
    "You logged {call}; {partner} has this QSO at {their_time}, and one serial and the locator agree."
)
_MISCOPIED_BY_SERIAL = _("You logged {call}; {partner} has this QSO at {their_time}, and one serial agrees.")
_MISCOPIED_BY_PLACE = _(
    "You logged {call}; {partner}, in that locator, has a QSO with you at {their_time} that your log lacks."
)
_MISCOPIED_BY_TIME = _(
    "You logged {call}, whom other logs do not bear out; {partner} has a QSO with you at {their_time}."
)
_OTHER_PREFIX = _("{partner}'s log agrees; you logged {call}, and a prefix or suffix costs nothing.")
_CORRECTED = _(
    "{partner}'s log agrees, apart from a fault of its own ({their_faults}) that costs you nothing."
)
_AFTER_CORRECTION = _(
    "{partner}'s log has a fault of its own ({their_faults}), and is corrected for it here."
)
_PARTNER_MISCOPIED = _("{partner}'s log has this QSO under {their_call}; that mistake costs you nothing.")
_ROVER_WITHOUT_LOG = _("{call} sent no log for this band and place, but is known from other logs.")
_ONE_WAY = _("Only one of you saw the other's code, so the QSO scores {one_way}%.")
_ONE_WAY_BY_MISCOPY = _(
    "{partner} did not copy your code right, so the QSO is one-way and scores {one_way}%."
)
_WORDS = {
    "call": _("call"),
    "time": _("time"),
    "locator": _("locator"),
    "serial": _("serial"),
    "report": _("report"),
    "exchange": _("exchange"),
    "postcode": _("postcode"),
    "code": _("code"),
    "mode": _("mode"),
    "incomplete": _("incomplete record"),
    "clock": _("clock"),
    "own_locator": _("own locator"),
    "own_call": _("own call"),
    "swapped_serials": _("order of serials"),
    "sent_serials": _("sent serials"),
    "sent_reports": _("sent reports"),
    "own_exchange": _("own exchange"),
    "band": _("band"),
    "modes": _("modes"),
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


def explain(qso: Qso, rulebook: Rulebook, translate: Translate = _) -> str:
    """Addressed to the log's owner."""
    templates = [_template(qso, rulebook)]
    if qso.partner and _CORRECTED_BY.get(qso.verdict) in qso.partner.faults:
        templates.append(_AFTER_CORRECTION)
    return " ".join(map(translate, templates)).format_map(_Facts(qso, rulebook, translate))


def is_routine(outcomes: Outcomes) -> Mask:
    """The QSOs whose sentence follows from their verdict, the call logged and the partner's call alone."""
    routine: Mask = COUNTS[outcomes["verdict"]] & (outcomes["partner_verdict"] != Verdict.WRONG_CALL)
    for remarkable in ("reason", "differs", "one_way", "partner_faults"):
        routine &= outcomes[remarkable] == 0
    return routine


def _template(qso: Qso, rulebook: Rulebook) -> str:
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
        if set(partner.faults) & _WORDS.keys():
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

    def __init__(self, qso: Qso, rulebook: Rulebook, translate: Translate) -> None:
        self.qso, self.rulebook, self.translate = qso, rulebook, translate
        self.mine, self.partner = qso.record, qso.partner or _NOBODY
        self.theirs = self.partner.record or _NO_RECORD

    def __getitem__(self, name: str) -> object:
        return _FACTS[name](self)

    def time(self, time: datetime | None) -> str:
        """With the day, where the two logs differ on it."""
        days = {record.time.date() for record in (self.mine, self.theirs) if record.time}
        return "?" if time is None else f"{time:%Y-%m-%d %H:%M}" if len(days) > 1 else f"{time:%H:%M}"

    def words(self, names: tuple[str, ...]) -> str:
        return ", ".join(self.translate(_WORDS[name]) for name in names if name in _WORDS)


def _serial(number: int | None) -> str:
    return "?" if number is None else f"{number:03}"


_FACTS: dict[str, Callable[[_Facts], object]] = {
    "call": lambda facts: facts.mine.call,
    "when": lambda facts: f"{facts.mine.time:%Y-%m-%d %H:%M}",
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
    "their_faults": lambda facts: facts.words(facts.partner.faults),
    "their_errors": lambda facts: facts.words(facts.partner.differs or ("incomplete",)),
    "extra": lambda facts: facts.words((facts.rulebook.extra,)) or facts.words(("exchange",)),
    "tolerance": lambda facts: facts.rulebook.checking.time_tolerance,
    "shared": lambda facts: facts.rulebook.operating.shared_station_minutes,
    "mode_change": lambda facts: facts.rulebook.operating.mode_change_minutes,
    "relay": lambda facts: facts.rulebook.operating.relay_minutes,
    "relay_qsos": lambda facts: facts.rulebook.operating.relay_qsos,
    "one_way": lambda facts: facts.rulebook.scoring.one_way_percent,
    "home": lambda facts: facts.rulebook.home.label,
}
