import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from robot.cli.manage import DataOption, run_command
from robot.folders import DataFolder


def import_results(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, XLSX or XLS.", show_default=False)],
    slug: Annotated[
        str,
        typer.Option(metavar="NAME", help="Its name in addresses. An earlier import with it is replaced."),
    ],
    title: Annotated[str, typer.Option(metavar="TEXT", help="The contest's title.")],
    start: Annotated[str, typer.Option(metavar="DATE", help="Its first day, such as 2019-09-07.")],
    data: DataOption = None,
    end: Annotated[str | None, typer.Option(metavar="DATE", help="Its last day, if that is another.")] = None,
    source: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Who published it. By default the file's name.")
    ] = None,
    band: Annotated[
        str | None, typer.Option("--band", metavar="BAND", help="For the rows that name none.")
    ] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="HEADING=ROLE", help="Corrects a guess, as in Punkte=score.")
    ] = None,
    skip: Annotated[
        list[str] | None, typer.Option(metavar="LINE", help="A line or sheet to leave out.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what was read, and store nothing.")
    ] = False,
) -> None:
    """Publish past results from a table. The site may be running."""
    if not file.is_file():
        sys.exit(f"{file} is not a file.")
    given = {"slug": slug, "title": title, "start": start, "end": end, "source": source, "band": band}
    run_command(
        data or _running_demo(),
        "import_results",
        str(file.resolve()),
        *(f"--{name}={value}" for name, value in given.items() if value is not None),
        *(f"--column={one}" for one in column or ()),
        *(f"--skip={one}" for one in skip or ()),
        *(["--dry-run"] if dry_run else []),
    )


def _running_demo() -> Path | None:
    """Somebody who has only ever started the demo means that, and not a new site that nothing shows."""
    site, demo = DataFolder.choose(), DataFolder.choose(demo=True)
    if os.environ.keys() & {"DATA_DIR", "DATABASE_URL"} or not demo.address_file.exists():
        return None
    if site.postgres.exists() or site.settings_file.exists():
        print(f"This goes to the site in {site.path}. For the demo, add --data {demo.path}", file=sys.stderr)
        return None
    print(f"This goes to the running demo. For a real site, add --data {site.path}", file=sys.stderr)
    return demo.path
