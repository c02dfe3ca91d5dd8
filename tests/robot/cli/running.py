"""Commands run in this process, on logs that a test has built."""

import gc

from typer.testing import CliRunner

from robot.cli import build_app
from scoring.writers.edi import write_edi


def robot(command, *arguments):
    try:
        return CliRunner().invoke(
            build_app((command,)), [command, *map(str, arguments)], catch_exceptions=False
        )
    finally:
        gc.enable()  # The commands turn it off for their short lives.


def save(contest, folder):
    folder.mkdir(exist_ok=True)
    for number, station in enumerate(contest.stations):
        (folder / f"{number}.edi").write_bytes(write_edi(station.log()))
    return folder
