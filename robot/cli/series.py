"""`series`: the year tables of a contest that has rounds."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from robot.cli.adjudicate import DeclarationsOption, Format, FormatOption, RulebookArgument, refusals


def series(
    rulebook: RulebookArgument,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...",
            help="A folder or zip for each round; RULEBOOK=PATH for one with other rules.",
            readable=False,
            show_default=False,
        ),
    ],
    declarations: DeclarationsOption = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """Adjudicate each round of a series, and add them up into the year tables."""
    # Not at the top: the engine would slow down --help.
    from robot.offline import rounds
    from robot.offline.running import declarations_in
    from scoring.rulebook import load_rulebook

    with refusals():
        rules = load_rulebook(rulebook)
        year = rounds.run_series(rules, paths, declarations_in(rules, declarations))
    printers = {Format.TEXT: rounds.as_text, Format.CSV: rounds.as_csv, Format.JSON: rounds.as_json}
    sys.stdout.writelines(printers[output](year))
