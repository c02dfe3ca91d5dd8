import os
from pathlib import Path
from typing import Annotated

import typer


def manage(
    context: typer.Context,
    data: Annotated[Path | None, typer.Option(metavar="DIR", help="The site's data folder.")] = None,
) -> None:
    """Run a Django management command, such as createsuperuser."""
    from robot.folders import DataFolder
    from robot.manage import main

    os.environ["DATA_DIR"] = str(DataFolder.choose(data).path)
    main(["contest-robot manage", *context.args])
