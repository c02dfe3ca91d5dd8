"""Recomputes a zip, and lists each way in which what it states is different."""

import csv
import hashlib
import io
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from scoring.adjudication import adjudicate
from scoring.countries import using
from scoring.export import as_csv
from scoring.results import Results
from scoring.verification.archive import MANIFEST, DamagedError, Manifest, Opened
from scoring.verification.figures import QSO_COLUMNS, log_figures, qso_figures, table_figures

T = TypeVar("T")
Named = dict[str, dict[str, Any]]
"""Figures, by the words that say whose they are."""


@dataclass(frozen=True, slots=True)
class Verification:
    manifest: Manifest
    logs: int
    qsos: int
    rulings: int
    tables: int
    differences: tuple[str, ...]


def verify_zip(data: bytes) -> Verification:
    """Raises `DamagedError` if there is nothing to compare."""
    opened = Opened(data)
    with using(opened.countries()):
        return _verify(opened)


def _verify(opened: Opened) -> Verification:
    rulebook, period, entries, rulings = (
        opened.rulebook(),
        opened.period(),
        opened.entries(),
        opened.rulings(),
    )
    try:
        results = adjudicate(rulebook, entries, rulings, period=period)
    except Exception as error:  # An edited zip can hold what no reader or form would let through.
        raise DamagedError(f"The zip's logs and rulings cannot be adjudicated: {error}") from error
    names = {entry.id: f"{entry.log.call} on {entry.log.band}" for entry in entries}
    differences = (
        *_changed_files(opened),
        *_logs(opened, results, names),
        *_tables(opened, results),
        *_qsos(opened, results, names),
    )
    qsos = sum(len(judged.outcomes) for judged in results.logs)
    return Verification(
        opened.manifest, len(results.logs), qsos, len(rulings), len(results.tables), differences
    )


def _changed_files(opened: Opened) -> Iterator[str]:
    listed = opened.manifest.sha256
    for name in sorted((listed.keys() | opened.files.keys()) - {MANIFEST}):
        if name not in opened.files:
            yield f"{name} has been removed from the zip."
        elif name not in listed:
            yield f"{name} has been added to the zip."
        elif hashlib.sha256(opened.files[name]).hexdigest() != listed[name]:
            yield f"{name} has been changed since the zip was made."


def _logs(opened: Opened, results: Results, names: dict[int, str]) -> Iterator[str]:
    def named(logs: Iterable[dict[str, Any]]) -> Named:
        return _by_name((names.get(log["entry"], f"Entry {log['entry']}"), log) for log in logs)

    stated = opened.read("results/logs.json", lambda text: named(json.loads(text)))
    return _compare(stated, named(log_figures(judged.summary) for judged in results.logs))


def _tables(opened: Opened, results: Results) -> Iterator[str]:
    def parts(tables: Iterable[dict[str, Any]]) -> Iterator[tuple[str, dict[str, Any]]]:
        for table in tables:
            yield f"Table {table['name']}", table
            for row in table.pop("rows"):
                yield f"Table {table['name']}, {row['call']}", row

    stated = opened.read("results/tables.json", _each(lambda tables: _by_name(parts(tables))))
    return _compare(stated, _by_name(parts(map(table_figures, results.tables))))


def _qsos(opened: Opened, results: Results, names: dict[int, str]) -> Iterator[str]:
    def named(text: str) -> Named:
        try:
            rows = list(csv.DictReader(io.StringIO(text)))
        except csv.Error as error:
            raise ValueError(error) from None
        return _by_name(
            (f"{names.get(int(row['entry']), 'Entry ' + row['entry'])}, line {row['line']}", row)
            for row in rows
        )

    recomputed = as_csv([QSO_COLUMNS]) + "".join(as_csv(qso_figures(judged)) for judged in results.logs)
    if opened.read("results/qsos.csv", str) == recomputed:
        return iter(())
    return _compare(opened.read("results/qsos.csv", named), named(recomputed))


def _each(parse: Callable[[list[dict[str, Any]]], T]) -> Callable[[str], T]:
    return lambda text: parse([dict(item) for item in json.loads(text)])


def _by_name(items: Iterable[tuple[str, dict[str, Any]]]) -> Named:
    """A rover has several logs of one name, and a row that was added twice must not hide."""
    seen: Counter[str] = Counter()
    named = {}
    for name, figures in items:
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = figures
    return named


def _compare(stated: Named, recomputed: Named) -> Iterator[str]:
    for name, figures in recomputed.items():
        if name not in stated:
            yield f"{name}: recomputed, but not in the published results."
            continue
        for field, value in figures.items():
            if (published := stated[name].get(field, "missing")) != value:
                yield f"{name}: {field} is published as {_shown(published)}, recomputed as {_shown(value)}."
    for name in stated:
        if name not in recomputed:
            yield f"{name}: published, but not in the recomputed results."


def _shown(value: object) -> str:
    return value if isinstance(value, str) and value else json.dumps(value, ensure_ascii=False)
