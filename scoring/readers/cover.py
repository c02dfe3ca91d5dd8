"""A log's header or cover sheet. Every format files its values under EDI's keys."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from scoring.bands import band_named
from scoring.log import BLANK, Log, Records
from scoring.messages import _, joined
from scoring.readers import fields, limits
from scoring.readers.notes import Notes
from scoring.readers.privacy import PERSONAL_KEYS, Screen, email_in
from scoring.readers.reading import Reading, base_name
from scoring.readers.records import review
from scoring.terms import TERMS

_USED = "PCall PWWLo PBand PSect PExch PClub RCall MOpe1 MOpe2 SPowe SAnte SAntH CToSc"
_UNUSED = "TName TDate STXEq SRXEq CQSOs CQSOP CWWLs CWWLB CExcs CExcB CDXCs CDXCB CODXC"
_PUBLIC_KEYS = frozenset(_USED.split() + _UNUSED.split())
KNOWN_KEYS = _PUBLIC_KEYS.union(PERSONAL_KEYS)

_MUST_AGREE = {"PCall": "call", "PWWLo": "locator", "PBand": "band", "PSect": "section"}
_LACKING = {
    "PCall": (
        _("Your call is missing."),
        _("Your call cannot be read."),
        _("Give the call that you used in the contest."),
    ),
    "PWWLo": (_("Your locator is missing."), _("Your locator cannot be read."), _("Write it like JO65FR.")),
    "PBand": (
        _("The band is missing."),
        _("The band cannot be read."),
        _("Give one band, 50 MHz or higher, such as 145 MHz."),
    ),
}
_POWER = re.compile(
    r"(?<![\w.,-])(?:(\d) ?[X×] ?)?(\d{1,2}[ ,.]\d00(?! ?[KM]?\w*[KM]W)|\d{1,5}(?:[.,]\d{1,6})?|[.,]\d{1,6})"
    r" ?(KW|MW|DBW|DBM|W|ВТ|КВТ|$)"
)
_NO_RECORDS = Log().records
_THOUSANDS = re.compile(r"[1-9]\d?[ ,.]\d00")
_WATTS = {"KW": 1000.0, "КВТ": 1000.0, "MW": 0.001}


@dataclass(slots=True)
class Cover:
    values: dict[str, str] = field(default_factory=dict)  # Never a blank one.
    lines: dict[str, int] = field(default_factory=dict)
    remarks: str = ""

    def put(self, key: str, value: str, line: int | None, notes: Notes) -> None:
        """Of a repeated key the first value stands, except that operators add up."""
        value = value.strip()
        known = self.values.get(key)
        if known is None:
            if len(self.lines) + len(self.values) > 2 * limits.HEADER_KEYS and key not in KNOWN_KEYS:
                return
            if value:
                self.values[key] = value
            if line is not None:
                self.lines[key] = line
        elif key in ("MOpe1", "MOpe2"):
            self.values[key] = f"{known};{value}"[:1000]
        elif key in _MUST_AGREE and value and _differ(key, known, value):
            message = _(
                "The file gives two different values ({what}). The first was used.",
                what=TERMS[_MUST_AGREE[key]],
            )
            notes.warn("conflicting_header", line, message)

    def with_values(self, values: dict[str, str]) -> "Cover":
        """A copy in which those of `values` that are not blank replace its own."""
        given = {key: value for key, value in values.items() if value}
        return Cover(self.values | given, self.lines, self.remarks)


def build_reading(name: str, format_name: str, cover: Cover, records: Records, notes: Notes) -> Reading:
    log, email = build_log(name, cover, records), email_in(cover.values.get("RHBBS", ""))
    _check_station(log, cover, notes)
    _check_details(log, email, cover, notes)
    review(records, notes)
    private = {key: value for key, value in cover.values.items() if key not in _PUBLIC_KEYS}
    return Reading(log, notes.findings(), format_name, email, private, cover.remarks, (name,))


def build_log(name: str, cover: Cover, records: Records = _NO_RECORDS) -> Log:
    values = cover.values
    public = Screen(values)
    score = fields.amount(values.get("CToSc", ""))
    operators = ";".join(values[key] for key in ("RCall", "MOpe1", "MOpe2") if key in values)
    locator = fields.own_locator(values.get("PWWLo", ""))
    return Log(
        file=base_name(name),
        call=fields.own_call(values.get("PCall", "")),
        locator=locator,
        band=band_named(values.get("PBand", "")[:80]) or "",
        section=public(values.get("PSect", "")),
        exchange=public(fields.without_street(values.get("PExch", "").upper(), locator or "?")).upper(),
        operators=tuple(fields.calls_in(operators)),
        club=public(values.get("PClub", "")),
        power=watts(values.get("SPowe", "")[:80]),
        antenna=public(values.get("SAnte", "")),
        antenna_height=public(values.get("SAntH", "")),
        claimed_score=None if score == BLANK else score,
        records=records,
    )


@lru_cache(maxsize=1024)
def watts(text: str) -> float | None:
    """From `50`, `50W`, `0,3`, `1.5 kW` or `26 dBW`. A valve's name, such as `GS1B`, is no power."""
    text = text.upper().strip()
    found = _POWER.search(text)
    if not found or (not found[3] and text[: found.start()].strip(" <>~") not in ("", "MAX", "MAX.", "CA.")):
        return None
    number, unit = found[2], found[3]
    whole = _THOUSANDS.fullmatch(number) and unit not in ("KW", "КВТ")
    value = float(re.sub(r"\D", "", number) if whole else number.replace(",", ".").replace(" ", ""))
    if unit.startswith("DB"):
        value = 10 ** (min(value, 100) / 10) / (1000 if unit == "DBM" else 1)
        value = float(f"{value:.3g}")
    return round(value * _WATTS.get(unit, 1) * int(found[1] or 1), 6) or None


def _differ(key: str, one: str, other: str) -> bool:
    if key == "PBand":
        return band_named(one[:80]) != band_named(other[:80])
    return one.upper() != other.upper()


def _check_station(log: Log, cover: Cover, notes: Notes) -> None:
    # The value is not quoted: it may be a name or an address in the wrong place.
    for value, key, code in (
        (log.call, "PCall", "no_own_call"),
        (log.locator, "PWWLo", "no_own_locator"),
        (log.band, "PBand", "no_band"),
    ):
        if not value:
            missing, unreadable, advice = _LACKING[key]
            notes.error(
                code, cover.lines.get(key), joined(unreadable if key in cover.values else missing, advice)
            )
    if len(log.locator) == 4:
        message = _("Your locator has 4 characters, and most contests need 6. Give all 6.")
        notes.warn("short_own_locator", cover.lines.get("PWWLo"), message)


def _check_details(log: Log, email: str, cover: Cover, notes: Notes) -> None:
    if not email:
        notes.warn("no_email", cover.lines.get("RHBBS"), _("The log gives no e-mail address. Add yours."))
    if log.power is None:
        notes.warn("no_power", cover.lines.get("SPowe"), _("The log gives no power in watts. Add it."))
    if not log.antenna:
        notes.warn(
            "no_antenna", cover.lines.get("SAnte"), _("The log does not describe your antenna. Add it.")
        )
