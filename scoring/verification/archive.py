"""Writes the zip, and opens it again."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any, TypeVar

from pydantic import AwareDatetime, BaseModel, ValidationError

from scoring.countries import CountryFile
from scoring.entries import Declarations, Entry
from scoring.export import as_csv
from scoring.log import Log
from scoring.readers import limits
from scoring.results import JudgedLog, Table
from scoring.rulebook import Period, Rulebook, rulebook_from_settings
from scoring.rulings import Ruling
from scoring.storage import from_json, to_json
from scoring.verification import countries
from scoring.verification.figures import QSO_COLUMNS, log_figures, qso_figures, table_figures
from scoring.verification.records import records_as_csv, records_from_csv

T = TypeVar("T")

FORMAT, VERSION = "contest-robot publication", 2
MANIFEST = "manifest.json"
# The other declarations decide awards alone, and one of them tells an entrant's age.
_SCORING_DECLARATIONS = ("club_call", "novice", "power_permit", "shared_with", "group")
_README = """{title}

This zip holds all that these results were worked out from. To work them out again, run

    contest-robot verify FILE.zip

manifest.json        The contest, its period, and the SHA-256 of each other file
rulebook.json        The rules, with every setting spelt out
entries.json         Each log's station, sections and declarations
logs/                Each log's QSOs, before any ruling. Times are UTC; %3D and the like are as in a URL
countries.tsv        The country of each prefix, and of the calls here that are exceptions
rulings.json         The managers' decisions
results/tables.json  The tables
results/logs.json    Each log's score
results/qsos.csv     Each QSO's verdict
"""


class DamagedError(Exception):
    """The zip cannot be checked at all. The message says why."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Published:
    """What goes into a zip."""

    title: str
    address: str  # Of the publication's page.
    published_at: datetime
    rulebook_settings: dict[str, Any]  # From `settings_of`.
    period: Period
    entries: Sequence[Entry]  # Each with its id.
    rulings: Sequence[Ruling]
    logs: Iterable[JudgedLog]
    tables: Iterable[Table]


class Manifest(BaseModel):
    title: str
    address: str
    published_at: AwareDatetime
    release: str  # Of the robot that wrote the zip.
    start: AwareDatetime
    end: AwareDatetime
    sha256: dict[str, str]


class _Header(BaseModel):
    """An item of entries.json."""

    entry: int
    file: str
    call: str
    locator: str
    band: str
    section: str
    exchange: str
    operators: tuple[str, ...]
    club: str
    power: float | None
    antenna: str
    antenna_height: str
    claimed_score: int | None
    sections: tuple[str, ...] | None
    check_log: bool
    borrowed: bool
    declared: dict[str, Any]
    party: int = 0  # Version 1 lacks it.


_OF_LOG = set(_Header.model_fields) - {"entry", "sections", "check_log", "borrowed", "declared", "party"}


def write_zip(published: Published) -> bytes:
    """The same publication always gives the same bytes."""
    entries = _renamed(published.entries)
    logs = list(published.logs)
    rulebook = rulebook_from_settings(published.rulebook_settings)
    texts = {
        "README.txt": _README.format(title=published.title),
        "rulebook.json": _json(published.rulebook_settings),
        "entries.json": _json_lines(map(_header, entries)),
        "countries.tsv": countries.needed_by(rulebook, published.period, entries, published.rulings, logs),
        "countries.LICENSE": countries.LICENCE.read_text("utf-8"),
        "rulings.json": _json_lines(map(to_json, published.rulings)),
        **{entry.log.file: records_as_csv(entry.log.records) for entry in entries},
        "results/tables.json": _json([table_figures(table) for table in published.tables]),
        "results/logs.json": _json_lines(log_figures(judged.summary) for judged in logs),
        "results/qsos.csv": as_csv([QSO_COLUMNS]) + "".join(as_csv(qso_figures(judged)) for judged in logs),
    }
    files = {name: text.encode(errors="backslashreplace") for name, text in texts.items()}
    manifest = Manifest(
        title=published.title,
        address=published.address,
        published_at=published.published_at,
        release=version("contest-robot"),
        start=published.period.start,
        end=published.period.end,
        sha256={name: hashlib.sha256(data).hexdigest() for name, data in files.items()},
    )
    head = _json({"format": FORMAT, "version": VERSION, **manifest.model_dump(mode="json")}).encode()
    packed, when = io.BytesIO(), published.published_at.astimezone(UTC).timetuple()[:6]
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in {MANIFEST: head, **files}.items():
            member = zipfile.ZipInfo(name, when)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _renamed(entries: Iterable[Entry]) -> list[Entry]:
    """A file's name may be its sender's. The new names sort like the old, since that can break a tie."""
    ordered = sorted(entries, key=lambda e: (e.log.band, e.log.call, e.log.file, e.log.locator, e.id))
    renamed = []
    for number, entry in enumerate(ordered, 1):
        name = re.sub(r"[^\w.-]", "-", f"{entry.log.call}_{entry.log.band.replace(' ', '')}", flags=re.ASCII)
        renamed.append(replace(entry, log=replace(entry.log, file=f"logs/{number:05}_{name}.csv")))
    return renamed


def _header(entry: Entry) -> dict[str, Any]:
    declared, unasked = to_json(entry.declared), to_json(Declarations())
    return _Header(
        entry=entry.id,
        sections=entry.sections,
        check_log=entry.check_log,
        borrowed=entry.borrowed,
        party=entry.party,
        declared={name: declared[name] for name in _SCORING_DECLARATIONS if declared[name] != unasked[name]},
        **{name: getattr(entry.log, name) for name in _OF_LOG},
    ).model_dump()


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, indent=1) + "\n"


def _json_lines(items: Iterable[object]) -> str:
    """A list with an item on each line, for grep and diff."""
    return "[\n" + ",\n".join(json.dumps(item, ensure_ascii=False) for item in items) + "\n]\n"


class Opened:
    """A zip's files. Everything here raises `DamagedError` for what it cannot read."""

    def __init__(self, data: bytes) -> None:
        self.files = _unzipped(data)
        head = self.read(MANIFEST, json.loads)
        if not isinstance(head, dict) or head.get("format") != FORMAT:
            raise DamagedError(f"This is not the zip of a publication: its {MANIFEST} is of another kind.")
        if head.get("version") not in range(1, VERSION + 1):
            raise DamagedError(
                f"The zip has format version {head.get('version')}, and this release reads versions "
                f"up to {VERSION}. Install a newer contest-robot."
            )
        self.version: int = head["version"]
        self.manifest = self.read(MANIFEST, Manifest.model_validate_json)

    def read(self, name: str, parse: Callable[[str], T]) -> T:
        if name not in self.files:
            raise DamagedError(f"The zip has no {name}, so it is not a whole publication. Download it again.")
        try:
            return parse(self.files[name].decode("utf-8-sig"))
        except ValidationError as error:
            first = error.errors()[0]
            raise DamagedError(
                f"{name} cannot be read: {'.'.join(map(str, first['loc']))}: {first['msg']}."
            ) from None
        except KeyError as error:
            raise DamagedError(f"{name} cannot be read: {error} is missing.") from None
        except (ValueError, TypeError, RecursionError) as error:
            raise DamagedError(f"{name} cannot be read: {str(error).rstrip('.')}.") from None

    def countries(self) -> CountryFile:
        return countries.of_version_1() if self.version == 1 else self.read("countries.tsv", CountryFile)

    def rulebook(self) -> Rulebook:
        return self.read("rulebook.json", lambda text: rulebook_from_settings(json.loads(text)))

    def period(self) -> Period:
        return self.read(MANIFEST, lambda _: Period(self.manifest.start, self.manifest.end))

    def rulings(self) -> list[Ruling]:
        return self.read("rulings.json", lambda text: [from_json(Ruling, item) for item in json.loads(text)])

    def entries(self) -> list[Entry]:
        return self.read("entries.json", lambda text: [self._entry(item) for item in json.loads(text)])

    def _entry(self, item: object) -> Entry:
        head = _Header.model_validate(item)
        log = Log(**head.model_dump(include=_OF_LOG), records=self.read(head.file, records_from_csv))
        declared = from_json(Declarations, head.declared)
        return Entry(log, head.entry, head.sections, head.check_log, head.borrowed, declared, head.party)


def _unzipped(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if sum(member.file_size for member in members) > limits.ZIP_UNPACKED_BYTES:
                raise DamagedError("The zip unpacks to more than any publication holds.")
            files = {member.filename: archive.read(member) for member in members}
    except DamagedError:
        raise
    except Exception:  # zipfile raises a dozen kinds for damaged input.
        problem = "The zip is damaged or incomplete" if data.startswith(b"PK") else "This is not a zip"
        raise DamagedError(f"{problem}. Download it again.") from None
    if len(files) != len(members):  # A reader could be shown one of them, and the other be checked.
        raise DamagedError("The zip holds two files of one name. Download it again.")
    return files
