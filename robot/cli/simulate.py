"""`contest-robot simulate`."""

import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer


def simulate(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="Where to write the logs.")],
    logs: Annotated[int, typer.Option(metavar="N", min=1, max=50_000, help="How many logs.")] = 2000,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same files.")] = 1,
) -> None:
    """Write a simulated IARU 145 MHz contest, with planted errors.

    DIR gets one EDI file for each log, and truth.json, which says what each error deserves.
    """
    from rich.console import Console
    from rich.progress import Progress

    from scoring.simulation import simulate_contest
    from scoring.simulation.files import TRUTH, refuse_earlier_logs, write_contest

    try:
        refuse_earlier_logs(folder)
        with Progress(
            console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
        ) as progress:
            task = progress.add_task("Making QSOs", total=None)
            contest = simulate_contest(entrants=logs, seed=seed)
            progress.update(task, description="Writing logs", total=len(contest.logs))
            write_contest(contest, folder, lambda: progress.advance(task))
    except OSError as error:
        typer.echo(f"{folder} cannot be written: {error.strerror}." if error.strerror else error, err=True)
        raise typer.Exit(1) from None
    records = sum(len(log.records) for log in contest.logs)
    noun = "log" if len(contest.logs) == 1 else "logs"
    typer.echo(f"Wrote {len(contest.logs):,} simulated {noun} with {records:,} QSO records, and {TRUTH}.")
    typer.echo(f"To check them: ./run adjudicate iaru-r1-145 {shlex.quote(str(folder))}")
