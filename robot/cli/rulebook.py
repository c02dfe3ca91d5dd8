"""`rulebook`: list the built-in rulebooks, or check one and show it."""

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from scoring.rulebook import Rulebook
    from scoring.rulebook.describe import Grid


def rulebook(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME_OR_FILE]", help="A built-in name or a TOML file.", show_default=False),
    ] = None,
    toml: Annotated[bool, typer.Option("--toml", help="Print its TOML.")] = False,
    year: Annotated[
        int | None, typer.Option(min=1970, max=2999, metavar="YEAR", help="Print its dates and deadlines.")
    ] = None,
    examples: Annotated[bool, typer.Option("--examples", help="List the examples to start from.")] = False,
) -> None:
    """List the built-in rulebooks, or check one and print its rules in words."""
    # Not at the top: the engine would slow down --help.
    from scoring.rulebook import RulebookError, builtin_names, example_names, load_rulebook, rulebook_text

    if toml and (name is None or year):
        raise typer.BadParameter("give it a rulebook, and no --year.", param_hint="--toml")
    if examples and name:
        raise typer.BadParameter("give it no rulebook.", param_hint="--examples")
    try:
        if name is None:
            names = example_names() if examples else builtin_names()
            lines = _calendars(names, year) if year else _catalogue(names)
        elif toml:
            if not name.startswith("_"):  # What a family shares is no whole rulebook.
                load_rulebook(name)
            lines = iter(rulebook_text(name).splitlines())
        else:
            rules = load_rulebook(name)
            lines = _calendar(rules, year) if year else _in_words(rules)
    except RulebookError as error:
        typer.echo(error, err=True)
        raise typer.Exit(2) from None
    typer.echo("\n".join(lines).rstrip())


def _catalogue(names: list[str]) -> Iterator[str]:
    from scoring.plain_text import grid
    from scoring.rulebook import load_rulebook

    return grid([(name, load_rulebook(name).title) for name in names], left=(0, 1))


def _calendars(names: list[str], year: int) -> Iterator[str]:
    from scoring.rulebook import load_rulebook

    for name in names:
        yield from (*_calendar(load_rulebook(name), year), "")


def _calendar(rules: "Rulebook", year: int) -> Iterator[str]:
    from scoring.rulebook.describe import calendar

    dates = calendar(rules, year)
    yield f"{rules.title}, {year}"
    if dates.rows:
        yield from (*_table(dates), "  Deadlines run to 23:59:59 UTC.")
    else:
        yield "  The organiser gives the dates."


def _in_words(rules: "Rulebook") -> Iterator[str]:
    from scoring.rulebook.describe import describe

    yield rules.title
    for topic in describe(rules):
        yield f"\n{topic.title}"
        for table in topic.tables:
            yield from _table(table)
        for sentence in topic.sentences:
            yield textwrap.fill(sentence, 100, initial_indent="  - ", subsequent_indent="    ")


def _table(table: "Grid") -> Iterator[str]:
    from scoring.plain_text import grid

    return (f"  {line}" for line in grid([table.headings, *table.rows], left=range(len(table.headings))))
