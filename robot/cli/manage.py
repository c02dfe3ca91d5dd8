import os
from pathlib import Path
from typing import Annotated

import typer

DataOption = Annotated[Path | None, typer.Option(metavar="DIR", help="The site's data folder.")]


def manage(context: typer.Context, data: DataOption = None) -> None:
    """Run a Django management command, such as createsuperuser."""
    run_command(data, *context.args)


def run_command(data: Path | None, *arguments: str) -> None:
    from robot.folders import DataFolder
    from robot.manage import main

    os.environ["DATA_DIR"] = str(DataFolder.choose(data).path)
    main(["contest-robot manage", *arguments])
