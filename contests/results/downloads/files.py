"""What each download holds. The results in them are the stored ones, never a new adjudication."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain

from django.conf import settings
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from contests.models import Publication
from contests.runs.inputs import inputs_of
from contests.runs.stored import engine_tables, judged_logs
from scoring import export
from scoring.verification import Published, write_zip
from scoring.writers.workbook import write_workbook

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
VERIFY = "verify.zip"


@dataclass(frozen=True, slots=True)
class File:
    title: StrPromise
    content_type: str
    write: Callable[[Publication], bytes]
    small: bool = False  # A web process may build it, if no worker has yet.
    needs_logs: bool = True

    @property
    def gzipped(self) -> bool:
        return self.content_type == CSV


def _results(publication: Publication) -> Iterator[tuple[export.Cell, ...]]:
    return (export.cells(table, row) for table in engine_tables(publication.run_id) for row in table.rows)


def _qsos(publication: Publication) -> Iterator[tuple[export.Cell, ...]]:
    run = publication.run
    return chain.from_iterable(export.qso_cells(judged, run.rulebook) for judged in judged_logs(run))


def _csv(headings: tuple[str, ...], rows: Iterator[tuple[export.Cell, ...]]) -> bytes:
    # Without the byte order mark, Excel would take a club's name for Windows-1252.
    return export.as_csv(chain([headings], rows)).encode("utf-8-sig")


def _zip(publication: Publication) -> bytes:
    run = publication.run
    inputs = inputs_of(run)
    return write_zip(
        Published(
            title=f"{publication.contest.title}: publication {publication.number} ({publication.kind})",
            address=f"{settings.SITE_URL}{publication.get_absolute_url()}",
            published_at=publication.published_at,
            rulebook_settings=json.loads(run.rulebook_settings),
            period=run.period,
            entries=inputs.entries,
            rulings=inputs.rulings,
            logs=judged_logs(run),
            tables=engine_tables(run.pk),
        )
    )


# Quickest first, which is the order in which they are built.
FILES = {
    "results.csv": File(
        _("Results"), CSV, lambda p: _csv(export.COLUMNS, _results(p)), small=True, needs_logs=False
    ),
    "results.xlsx": File(
        _("Results"),
        XLSX,
        lambda p: write_workbook("Results", export.COLUMNS, _results(p)),
        small=True,
        needs_logs=False,
    ),
    VERIFY: File(_("Rules, logs, decisions and results"), "application/zip", _zip),
    "qsos.csv": File(_("All QSOs"), CSV, lambda p: _csv(export.QSO_COLUMNS, _qsos(p))),
    "qsos.xlsx": File(_("All QSOs"), XLSX, lambda p: write_workbook("QSOs", export.QSO_COLUMNS, _qsos(p))),
}


def files_of(publication: Publication) -> dict[str, File]:
    return {name: file for name, file in FILES.items() if not (file.needs_logs and publication.source)}
