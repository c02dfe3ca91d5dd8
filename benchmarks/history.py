"""Compares a site after one year with the same after ten: `python -m benchmarks.history`.

Times are the processor's, with PostgreSQL's share. A cold page finds nothing in the process's memory.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from django.db import connection
from django.db.models import Sum

from benchmarks.processes import BenchmarkError, python, run
from benchmarks.site import own_database
from benchmarks.visits import PARTS, backup_file
from benchmarks.years import A_YEAR, add_year, first_contests

Measured = dict[str, dict[str, list[float]]]

_WHOLE = (("Processor, s", 1), ("Peak, MiB", 0))
_PAGE = (("Cold, ms", 0), ("Queries", 0), ("Warm, ms", 0), ("Queries", 0), ("Cold peak, MiB", 1))
_SIZE = (("Contests", 0), ("QSOs", 0), ("Database, MiB", 0), ("Backup, MiB", 0))


def measure(folder: Path) -> Measured:
    from contests.models import Contest

    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("SELECT pg_database_size(current_database())")
        stored = cursor.fetchone()[0]
    published = Contest.objects.exclude(publication=None)
    size = [published.count(), published.aggregate(all=Sum("publication__run__qso_count"))["all"]]
    parts = {name: json.loads(run(python("benchmarks.visits", name)).output) for name in PARTS}
    return {
        "size": {"Published": [*size, stored / 2**20, backup_file(folder).stat().st_size / 2**20]},
        "pages": parts["pages"],
        "whole": parts["crawl"] | parts["backup"] | parts["restore"],
    }


def tables(early: Measured, late: Measured) -> Iterator[str]:
    for name, columns in (("size", _SIZE), ("pages", _PAGE), ("whole", _WHOLE)):
        yield f"\n| | {' | '.join(title for title, _digits in columns)} |\n|---|{'--:|' * len(columns)}"
        for row, figures in early[name].items():
            pairs = zip(columns, figures, late[name][row], strict=True)
            cells = (f"{first:,.{digits}f} → {last:,.{digits}f}" for (_title, digits), first, last in pairs)
            yield f"| {row} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=132, help=f"in each of a year's {A_YEAR} contests")
    parser.add_argument("--contests", type=int, default=10 * A_YEAR, help="in the end, in whole years")
    options = parser.parse_args()
    years = options.contests // A_YEAR
    if not (options.logs >= 20 and 2 <= years <= 100):
        parser.error(f"Give at least 20 logs, and {2 * A_YEAR} to {100 * A_YEAR} contests.")
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder, own_database(folder):
        try:
            first_contests(options.logs)
            add_year(0)
            early = measure(Path(folder))
            for year in range(1, years):
                add_year(year)
            late = measure(Path(folder))
        except BenchmarkError as error:
            sys.exit(str(error))
    print(f"\nEach cell has 1 year → {years} years. Simulated logs.", *tables(early, late), sep="\n")


if __name__ == "__main__":
    main()
