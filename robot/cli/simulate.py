"""`contest-robot simulate`."""

import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer


def simulate(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="Where to write the logs.")],
    logs: Annotated[int, typer.Option(metavar="N", min=1, max=50_000, help="How many logs.")] = 2000,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same files.")] = 1,
    more_faults: Annotated[
        int, typer.Option(metavar="PERCENT", min=0, max=50, help="Logs with further and partial faults.")
    ] = 0,
    careless: Annotated[
        int, typer.Option(metavar="PERCENT", min=0, max=100, help="Entrants who make six times the mistakes.")
    ] = 0,
    cheat: Annotated[
        str, typer.Option(metavar="TRICK", help="How each section's runner-up cheats, such as far_uniques.")
    ] = "",
) -> None:
    """Write a simulated IARU 145 MHz contest, with planted errors.

    DIR gets one EDI file for each log, and truth.json, which says what each error deserves.
    """
    from rich.console import Console
    from rich.progress import Progress

    from scoring.simulation import IARU_145, simulate_contest
    from scoring.simulation.cheats import TRICKS
    from scoring.simulation.files import TRUTH, refuse_earlier_logs, write_contest

    if cheat and cheat not in TRICKS:
        raise typer.BadParameter(f"allowed: {', '.join(TRICKS)}", param_hint="--cheat")
    plan = replace(IARU_145, more_faults=more_faults / 100, careless=careless / 100, cheat=cheat)
    try:
        refuse_earlier_logs(folder)
        with Progress(
            console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
        ) as progress:
            task = progress.add_task("Making QSOs", total=None)
            contest = simulate_contest(plan, entrants=logs, seed=seed)
            progress.update(task, description="Writing logs", total=len(contest.logs))
            write_contest(contest, folder, lambda: progress.advance(task))
    except OSError as error:
        typer.echo(f"{folder} cannot be written: {error.strerror}." if error.strerror else error, err=True)
        raise typer.Exit(1) from None
    records = sum(len(log.records) for log in contest.logs)
    noun = "log" if len(contest.logs) == 1 else "logs"
    typer.echo(f"Wrote {len(contest.logs):,} simulated {noun} with {records:,} QSO records, and {TRUTH}.")
    typer.echo(f"To check them: ./run adjudicate iaru-r1-145 {shlex.quote(str(folder))}")
