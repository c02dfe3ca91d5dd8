"""`adjudicate`: cross-check and score a contest from its files."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"


RulebookArgument = Annotated[str, typer.Argument(help="A built-in name or a TOML file.", show_default=False)]
FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print.")]
DeclarationsOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="TOML with what no log shows, by call: club_call, novice, licence_class, shared_with and so on.",
        readable=False,
    ),
]
_WHEN = "A date, which takes the rulebook's hours, or a UTC time such as 2020-01-07T20:00."


@contextmanager
def refusals() -> Iterator[None]:
    """Exit with 2 for a mistake in a rulebook or the declarations, and 1 for other input that will not do."""
    from robot.offline.running import InputError
    from scoring.rulebook import RulebookError

    try:
        yield
    except (InputError, RulebookError) as error:
        typer.echo(error, err=True)
        raise typer.Exit(2 if isinstance(error, RulebookError) else 1) from None


def adjudicate(
    rulebook: RulebookArgument,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...", help="Log files, folders or zips.", readable=False, show_default=False
        ),
    ],
    checklogs: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Logs of a concurrent contest, to check against.", readable=False),
    ] = None,
    start: Annotated[
        str | None, typer.Option(metavar="WHEN", help=f"{_WHEN} By default the logs decide.")
    ] = None,
    end: Annotated[str | None, typer.Option(metavar="WHEN", help="Likewise.")] = None,
    report: Annotated[
        str | None,
        typer.Option(metavar="CALL", help="Print this station's QSOs, with the reason for each verdict."),
    ] = None,
    declarations: DeclarationsOption = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """Cross-check and score a contest. A file that cannot be used is reported and left out."""
    # Not at the top: the engine would slow down --help.
    from robot.offline.reading import reading_pile

    with reading_pile(paths, checklogs or ()) as pile, refusals():
        # These load while the files are being read.
        from robot.offline import printing
        from robot.offline.running import InputError, declarations_in, parse_when, run_contest
        from scoring.roster import station_of
        from scoring.rulebook import load_rulebook

        first, last = parse_when("--start", start), parse_when("--end", end)
        rules = load_rulebook(rulebook)
        declared = declarations_in(rules, declarations)
        evidence = output == Format.JSON or report is not None
        run = run_contest(rules, pile(), first, last, declared, evidence=evidence)
        reported = None
        if report is not None:
            station = station_of(run.rulebook, report.strip().upper())
            reported = [judged for judged in run.results.logs if judged.summary.station == station]
            if not reported:
                raise InputError(f"--report: none of these logs is from {station}.")
    printers = {Format.TEXT: printing.as_text, Format.CSV: printing.as_csv, Format.JSON: printing.as_json}
    sys.stdout.writelines(printers[output](run, reported))
    gc.freeze()  # Or Python would search all of numba for garbage on its way out.
