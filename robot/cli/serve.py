import sys
from pathlib import Path
from typing import Annotated

import typer

Port = Annotated[int, typer.Option(min=0, max=65535, metavar="PORT", help="0 picks a free port.")]
Host = Annotated[
    str, typer.Option(metavar="ADDRESS", help="Where to listen; 0.0.0.0 lets other machines in.")
]
Data = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder for the database, secret key and unsent mail.")
]


def serve(port: Port = 8000, data: Data = None, host: Host = "127.0.0.1") -> None:
    """Run the real site. The first start tells you how to become its administrator."""
    run_until_stopped(host, port, data, demo=False)


def run_until_stopped(host: str, port: int, data: Path | None, *, demo: bool) -> None:
    from django.core.exceptions import ImproperlyConfigured

    from robot.folders import DataFolder
    from robot.stack import StartError
    from robot.stack.site import run_site

    try:
        run_site(DataFolder.choose(data, demo=demo), host, port, demo=demo)
    except (StartError, ImproperlyConfigured) as error:
        sys.exit(str(error))
