"""For formats that put several bands in one file: sorts their QSOs into logs."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Set
from typing import NamedTuple

from scoring.findings import Finding
from scoring.messages import _
from scoring.readers import fields
from scoring.readers.cover import Cover, build_reading
from scoring.readers.frequencies import OTHER_BAND, band_of
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import Qso, as_records, check_logs, read_qso
from scoring.terms import TERMS


class Entry(NamedTuple):
    line: int
    qso: Qso
    own: Mapping[str, str]  # What the QSO says of the sending station, under EDI's header keys.
    findings: tuple[Finding, ...] = ()  # On what `qso` and `own` no longer show.


class Group(NamedTuple):
    """One log, before it is read."""

    cover: Cover
    entries: list[Entry]
    notes: Notes

    def reading(self, name: str, format_name: str) -> Reading:
        for entry in self.entries:
            self.notes.take(entry.findings)
        rows = [row for entry in self.entries if (row := read_qso(entry.qso, entry.line, self.notes))]
        return build_reading(name, format_name, self.cover, as_records(rows), self.notes)


def group(
    cover: Cover,
    entries: list[Entry],
    notes: Notes,
    *,
    by_locator: bool = False,
    voters: Set[int] = frozenset(),
) -> list[Group]:
    """One for each band, or for each band and own locator. Each gets the file's own `notes` too.

    The entries on the lines of `voters` say who sent a log, if it has any of them.
    """
    logs: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for band, entry in _with_bands(cover, entries, notes):
        logs[band, fields.own_locator(entry.own.get("PWWLo", "")) if by_locator else ""].append(entry)
    check_logs(len(logs))
    if len(logs) > 1:  # A total for the file is no band's claim.
        cover = Cover(
            {key: value for key, value in cover.values.items() if key != "CToSc"}, cover.lines, cover.remarks
        )
    groups = [_group(cover, band, members, voters, notes.copy()) for (band, _), members in logs.items()]
    return groups or [Group(cover, [], notes)]


def _with_bands(cover: Cover, entries: list[Entry], notes: Notes) -> list[tuple[str, Entry]]:
    bands = [band_of(entry.own.get("PBand") or cover.values.get("PBand", "")) for entry in entries]
    known = set(bands) - {"", OTHER_BAND}
    only = next(iter(known)) if len(known) == 1 else ""
    kept = []
    for band, entry in zip(bands, entries, strict=True):
        if band == OTHER_BAND:
            notes.warn("other_band", entry.line, _("This QSO is not on a contest band, so it was not used."))
            notes.take(finding for finding in entry.findings if finding.code == "conflicting_fields")
        elif band or not known:
            kept.append((band, entry))
        elif only:
            notes.warn(
                "bad_band", entry.line, _("The band cannot be read, so {band} was used. Check it.", band=only)
            )
            kept.append((only, entry))
        else:
            notes.warn(
                "bad_band", entry.line, _("The band cannot be read, so this QSO was not used. Correct it.")
            )
    return kept


def _group(cover: Cover, band: str, members: list[Entry], voters: Set[int], notes: Notes) -> Group:
    entries = [entry for entry in members if entry.line in voters] or members
    entries = [entry for entry in entries if not entry.qso.unclaimed] or entries
    values: dict[str, str] = {}
    for entry in reversed(entries):
        values |= {key: value for key, value in entry.own.items() if value}
    # Partners copied what was sent, so the QSO lines outrank the header.
    call = _usual(entries, "PCall", "own_call", fields.own_call, cover, notes)
    locator = _usual(entries, "PWWLo", "own_locator", fields.own_locator, cover, notes)
    exchanges = Counter(entry.own.get("PExch", "").upper() for entry in entries)
    operators = dict.fromkeys(
        [cover.values.get("MOpe1", ""), *(entry.own.get("MOpe1", "") for entry in entries)]
    )
    values |= {"PBand": band, "PCall": call, "PWWLo": locator, "MOpe1": ";".join(operators).strip(";")}
    values["PExch"] = max(filter(None, exchanges), key=exchanges.__getitem__, default="")
    return Group(cover.with_values(values), members, notes)


def _usual(
    entries: list[Entry], key: str, what: str, read: Callable[[str], str], cover: Cover, notes: Notes
) -> str:
    """The own call or locator that most QSOs give."""
    meanings = {text: read(text) for text in {entry.own.get(key, "") for entry in entries}}
    sent = [(entry.line, value) for entry in entries if (value := meanings[entry.own.get(key, "")])]
    if not sent:
        return ""
    counts = Counter(value for _, value in sent)
    usual = counts.most_common(1)[0][0]
    if key == "PWWLo" and len(usual) == 4:  # Some QSOs may give the same square in full.
        usual = next((value for value, _ in counts.most_common() if value[4:] and value[:4] == usual), usual)
    for line, value in sent:
        if value != usual and not (key == "PWWLo" and usual.startswith(value)):
            message = _(
                "This QSO says {value}, but most QSOs say {usual} ({what}). "
                "{usual} was used for the whole log.",
                value=value,
                usual=usual,
                what=TERMS[what],
            )
            notes.warn("own_value_changes", line, message)
    header = read(cover.values.get(key, ""))
    if key == "PWWLo" and header.startswith(usual):
        return header
    if header and not usual.startswith(header):
        message = _(
            "The header says {value}, but the QSOs say {usual} ({what}). {usual} was used for the whole log.",
            value=header,
            usual=usual,
            what=TERMS[what],
        )
        notes.warn("conflicting_header", cover.lines.get(key), message)
    return usual
