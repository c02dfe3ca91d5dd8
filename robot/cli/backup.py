from pathlib import Path
from typing import Annotated

import typer

from robot.cli.manage import DataOption, run_command


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", show_default=False)], data: DataOption = None
) -> None:
    """Write the whole site to one file. The site may be running."""
    run_command(data, "backup", str(file.resolve()))
