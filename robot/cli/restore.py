from pathlib import Path
from typing import Annotated

import typer

from robot.cli.manage import DataOption, run_command


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", exists=True, dir_okay=False, show_default=False)],
    data: DataOption = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite a site that has data.")] = False,
) -> None:
    """Put a backup into a site's database, embedded or at DATABASE_URL."""
    run_command(data, "restore", str(file.resolve()), *(["--replace"] if replace else []))
