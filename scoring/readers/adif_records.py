"""What the fields of one ADIF record mean, whether it came from an `.adi` or an `.adx` file."""

from scoring.locators import is_locator
from scoring.log import BLANK, Unclaimed
from scoring.messages import _
from scoring.readers import fields, sides
from scoring.readers.entries import Entry
from scoring.readers.exchange import Exchange, read_exchange, split_joined, words_of
from scoring.readers.frequencies import band_of, is_in_another_unit
from scoring.readers.notes import Notes
from scoring.readers.records import LONGEST_QSO, Qso

APP = "APP_CONTESTROBOT_"
"""ADIF's way of adding the fields that it lacks."""

Values = dict[str, str]

_KEYS = {
    "STATION_CALLSIGN": "PCall",
    "OPERATOR": "MOpe1",
    "TX_PWR": "SPowe",
    "MY_ANTENNA": "SAnte",
    "MY_NAME": "RName",
    "MY_STREET": "RAdr1",
    "MY_CITY": "RCity",
    "MY_POSTAL_CODE": "RPoCo",
    "MY_COUNTRY": "RCoun",
    APP + "SECTION": "PSect",
    APP + "CLUB": "PClub",
    APP + "OPERATORS": "MOpe2",
    APP + "ANTENNA_HEIGHT": "SAntH",
    APP + "SCORE": "CToSc",
    APP + "EMAIL": "RHBBS",
    APP + "PHONE": "RPhon",
}
_RELAYED = ("RPT", "ECH", "IRL", "INTERNET")  # A repeater, EchoLink, IRLP, and any other link.
_REASONS = {reason.code.upper(): reason for reason in Unclaimed}


def own_values(values: Values) -> Values:
    """What these fields say of the sending station, under EDI's header keys."""
    own = {key: values[name] for name, key in _KEYS.items() if name in values}
    own["PWWLo"] = values.get("MY_GRIDSQUARE", "") + values.get("MY_GRIDSQUARE_EXT", "")
    return own


def entry_of(line: int, values: Values) -> Entry:
    def first(*names: str) -> str:
        return next((values[name] for name in names if values.get(name)), "")

    notes, own = Notes(), own_values(values)
    grid = first("GRIDSQUARE") + first("GRIDSQUARE_EXT")
    sent = _exchange(
        Exchange(first("RST_SENT"), first("STX"), own["PWWLo"], first("STX_STRING")), line, notes
    )
    got = _exchange(Exchange(first("RST_RCVD"), first("SRX"), grid, first("SRX_STRING")), line, notes)
    own["PWWLo"], own["PExch"] = sent.locator, first(APP + "SENT") or sent.rest
    own["PBand"] = _band(first("BAND"), first("FREQ"), line, notes)
    date, time = first("QSO_DATE", "QSO_DATE_OFF"), first("TIME_ON", "TIME_OFF")
    qso = Qso(
        *(date, time, first("CALL"), _mode(first(APP + "MODE", "MODE"), first("SUBMODE"))),
        *(sent.report, sent.serial, got.report, got.serial, first(APP + "RECEIVED") or got.rest, got.locator),
        points=first(APP + "POINTS", "APP_N1MM_POINTS", "QSO_PTS"),
        marked_dupe=first(APP + "DUPE").upper() == "Y",
        duration=_duration(date, time, first("QSO_DATE_OFF"), first("TIME_OFF")),
        unclaimed=_unclaimed(values),
    )
    return Entry(line, qso, own, notes.findings())


def _exchange(given: Exchange, line: int, notes: Notes) -> Exchange:
    """From a side's own fields, of which `rest` is its free text. Loggers fill an unused number with 0."""
    report, serial, locator, text = given
    number = serial if serial.strip("0") else ""
    if len(report) > 4 and len(words := words_of(report)) > 1:  # The whole exchange.
        whole = read_exchange(words)
        if whole.locator or whole.rest:
            notes.note(
                "joined_serial",
                line,
                _("The report field has more than the report. Its parts were read separately."),
            )
            report, text = f"{whole.report} {whole.serial}".strip(), f"{text} {whole.locator} {whole.rest}"
    if not text:
        return Exchange(report, serial, locator, "")
    loose = read_exchange(words_of(text), with_report=not report or bool(number))
    if joined := split_joined(loose.report, has_tone=len(report) == 3 and report.isdigit()):
        is_joined = not report or sides.starts_with_report(report, loose.report)
        loose = loose._replace(
            report=joined[0], serial=loose.serial or (joined[1] if is_joined else loose.report)
        )
    ours, theirs = fields.serial(number), fields.serial(loose.serial)
    if min(ours, theirs) > 0 and ours != theirs and len(number) < 5:
        sides.conflict("serial", ours, theirs, line, notes)
    locator = _locator(locator, loose.locator, line, notes)
    return Exchange(report or loose.report, number or loose.serial or serial, locator, loose.rest)


def _locator(grid: str, exchanged: str, line: int, notes: Notes) -> str:
    """The exchange is what went over the air. Loggers fill the grid square from a call book, too."""
    known, copied = fields.plain(grid, 10), fields.plain(exchanged, 10)
    if not is_locator(known) or fields.is_no_locator(known):
        return exchanged or grid
    if not is_locator(copied) or known.startswith(copied) or fields.may_be_postcode(copied, known):
        return grid
    if not copied.startswith(known):
        sides.conflict("locator", copied, known, line, notes)
    return exchanged


def _band(name: str, frequency: str, line: int, notes: Notes) -> str:
    """The band's name outranks the frequency, which may be that of a transverter's radio."""
    named, tuned = band_of(name), band_of(frequency)
    if named and tuned and named != tuned:
        sides.conflict("band", named, tuned, line, notes)
    elif not named and is_in_another_unit(frequency):
        notes.note(
            "frequency_unit",
            line,
            _(
                "The frequency {frequency} is not in MHz. It was read as {band}.",
                frequency=frequency,
                band=tuned,
            ),
        )
    return named or tuned or name or frequency


def _mode(name: str, submode: str) -> str:
    """ADIF's other modes, of which there are dozens, are machine-generated."""
    if fields.mode(submode) == fields.mode("DV"):
        return submode
    name = name or submode
    return name if not name or fields.mode(name) else "MGM"


def _duration(date: str, time: str, end_date: str, end_time: str) -> int:
    """Nothing for an end that cannot be this QSO's, such as a logger's placeholder."""
    if not end_time or end_time == time:
        return 0
    parts = fields.day(date), fields.time(time), fields.day(end_date or date), fields.time(end_time)
    minutes = parts[2] + parts[3] - parts[0] - parts[1]
    if minutes < 0 and parts[0] == parts[2]:  # Past midnight, and the logger did not say so.
        minutes += fields.MINUTES_A_DAY
    return minutes if BLANK not in parts and 0 < minutes <= LONGEST_QSO else 0


def _unclaimed(values: Values) -> Unclaimed:
    def given(name: str) -> str:
        return values.get(name, "").upper()

    completed = given("QSO_COMPLETE") or given("QSO_COMPL")  # The second is Minos's.
    if given("SWL") in ("Y", "YES", "TRUE") or completed == "NIL":  # NIL: called, but not heard.
        return Unclaimed.LISTENER
    if given("PROP_MODE") == "SAT" or (given("SAT_NAME") and not given("PROP_MODE")):
        return Unclaimed.SATELLITE
    if given("PROP_MODE") in _RELAYED:
        return Unclaimed.REPEATER
    if completed in ("N", "NO"):
        return Unclaimed.NOT_COMPLETED
    if given("APP_N1MM_CLAIMEDQSO") == "0":
        return Unclaimed.X_QSO
    return _REASONS.get(given(APP + "UNCLAIMED"), Unclaimed.NO)
