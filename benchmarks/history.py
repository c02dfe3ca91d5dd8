"""Times the public pages on a large contest with years of past: `python -m benchmarks.history`.

One simulated contest is published. The earlier ones are copies of its tables and digest, a month apart.
"""

import argparse
import tempfile
import time
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from django.db import connection

from benchmarks.site import imported_contest, own_database

if TYPE_CHECKING:
    from contests.models import Publication


def _copy(row: Any, **changes: Any) -> Any:
    values = {field.attname: getattr(row, field.attname) for field in row._meta.fields if field.name != "id"}
    return type(row).objects.create(**values | changes)


def _copy_rows(model: Any, where: str, old: int, **changes: int) -> None:
    columns = [field.column for field in model._meta.fields if field.name != "id"]
    values, table = ", ".join(str(changes.get(name, f'"{name}"')) for name in columns), model._meta.db_table
    names = ", ".join(f'"{name}"' for name in columns)
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {table} ({names}) SELECT {values} FROM {table} WHERE {where} = {old}")


def add_past(publication: "Publication", contests: int) -> None:
    from contests.models import Contest, ResultRow
    from contests.models.digest import LogTrace

    contest, run = publication.contest, publication.run
    for number in range(1, contests + 1):
        back = timedelta(days=30 * number)
        dates = {name: getattr(contest, name) - back for name in ("starts_at", "ends_at", "logs_due")}
        names = {"slug": f"past-{number}", "title": f"Simulated {number % 12}", "publication_id": None}
        past = _copy(contest, **names, **dates)
        copy = _copy(run, contest_id=past.pk)
        published = _copy(publication, contest_id=past.pk, run_id=copy.pk, published_at=dates["logs_due"])
        Contest.objects.filter(pk=past.pk).update(publication=published)
        _copy(run.digest, run_id=copy.pk)
        _copy_rows(LogTrace, "digest_id", run.pk, digest_id=copy.pk)
        for table in run.tables.all():
            _copy_rows(
                ResultRow, "table_id", table.pk, run_id=copy.pk, table_id=_copy(table, run_id=copy.pk).pk
            )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def visit(path: str) -> str:
    """A row of the table. The processor's time is this process's, without PostgreSQL's."""
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    cells = []
    for _turn in ("first", "again"):
        with CaptureQueriesContext(connection) as queries:
            started, used = time.perf_counter(), time.process_time()
            response = Client(SERVER_NAME="localhost").get(path)
            seconds, processor = time.perf_counter() - started, time.process_time() - used
        assert response.status_code == 200, path
        cells.append(f"{seconds * 1000:.0f} ms ({processor * 1000:.0f}), {len(queries)} queries")
    return f"| `{path}` | {' | '.join(cells)} | {len(response.content) / 1000:.0f} kB |"


def measure(entrants: int, contests: int) -> None:
    from contests.models import PublicationKind
    from contests.organising.publishing.actions import publish
    from contests.results.digests import digest_of
    from contests.runs.working import bring_up_to_date
    from scoring.simulation import simulate_contest

    contest = imported_contest(simulate_contest(entrants=entrants).logs)
    bring_up_to_date(contest.pk)
    publish(contest, contest.organisers.get(), PublicationKind.PRELIMINARY)
    final = publish(contest, contest.organisers.get(), PublicationKind.FINAL)
    used = time.process_time()
    logs = digest_of(final.run_id).logs.exclude(club_key="").order_by("-qsos")
    print(f"The digest took {time.process_time() - used:.1f} s of processor.", flush=True)
    add_past(final, contests - 1)
    best, second, results = logs[0], logs[1], final.get_absolute_url()
    report = f"{results}logs/{best.entry}/"
    print(f"The log has {best.qsos} QSOs.\n\n| Page | First (processor) | Again | Size |\n|---|---|---|---|")
    for path in (
        *("/", "/contests/", contest.get_absolute_url(), f"{contest.get_absolute_url()}claimed/"),
        *(results, f"{results}overview/", f"{results}picture.png"),
        *(report, f"{report}compare/?with={second.station}", f"{report}reach/", f"{report}picture.png"),
        *(
            f"/stations/{best.station}/",
            "/stations/?call=D",
            "/records/",
            "/clubs/",
            f"/clubs/{best.club_key}/",
        ),
    ):
        print(visit(path), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--contests", type=int, default=120)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder, own_database(folder):
        measure(options.logs, options.contests)


if __name__ == "__main__":
    main()
