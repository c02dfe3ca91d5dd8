"""`check`: read logs and list what was found."""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from scoring.readers import Reading


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def check(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="Log files, folders or zips.", readable=False, show_default=False
        ),
    ],
    output: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="How to print.")
    ] = Format.TEXT,
) -> None:
    """Read logs and list findings. Exits with 1 if a file cannot be used."""
    from scoring.readers import read_paths  # Not at the top: numpy would slow down --help.

    readings = read_paths(files)
    if output is Format.JSON:
        typer.echo(json.dumps({"logs": [_as_json(reading) for reading in readings]}, indent=2))
    else:
        typer.echo("\n".join([*map(_as_text, readings), _summary(readings)]))
    if not all(reading.usable for reading in readings):
        raise typer.Exit(1)


def _as_json(reading: "Reading") -> dict[str, Any]:
    log = reading.log
    return {
        "file": log.file,
        "usable": reading.usable,
        "format": reading.format,
        "call": log.call,
        "locator": log.locator,
        "band": log.band,
        "section": log.section,
        "qsos": len(log.records),
        "findings": [
            {
                "code": finding.code,
                "severity": finding.severity,
                "line": finding.line,
                "message": finding.message,
            }
            for finding in reading.findings
        ],
    }


def _as_text(reading: "Reading") -> str:
    log = reading.log
    facts = (
        [log.call, log.locator, log.band, _count(len(log.records), "QSO"), _days(reading)]
        if reading.format
        else []
    )
    lines = [f"{log.file}: {', '.join(filter(None, [*facts, '' if reading.usable else 'cannot be used']))}"]
    for finding in reading.findings:
        place = f"line {finding.line}: " if finding.line else ""
        lines.append(f"  {finding.severity}: {place}{finding.message} [{finding.code}]")
    return "\n".join(lines)


def _days(reading: "Reading") -> str:
    """With the month in words, so that a date which was misread shows."""
    from scoring.log import BLANK, from_minute

    minutes = reading.log.records["minute"]
    minutes = minutes[minutes != BLANK]
    ends = map(from_minute, (minutes.min(), minutes.max())) if len(minutes) else ()
    return " to ".join(dict.fromkeys(f"{time.day} {time:%b %Y}" for time in ends))


def _summary(readings: "list[Reading]") -> str:
    usable = [reading for reading in readings if reading.usable]
    qsos = sum(len(reading.log.records) for reading in usable)
    refused = len(readings) - len(usable)
    summary = f"\n{_count(len(usable), 'log')} with {_count(qsos, 'QSO')} can be used"
    return f"{summary}; {refused:,} cannot." if refused else f"{summary}."


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
