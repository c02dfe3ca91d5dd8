"""`verify`: recompute a publication from its zip."""

import hashlib
from pathlib import Path
from typing import Annotated

import typer


def verify(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="The zip from a publication's downloads.", readable=False, show_default=False
        ),
    ],
) -> None:
    """Recompute published results. Exits with 1 if they differ, and with 2 if the zip cannot be read."""
    from importlib.metadata import version

    from scoring.verification import DamagedError, verify_zip  # Not at the top: numpy would slow down --help.

    try:
        data = file.read_bytes()
        found = verify_zip(data)
    except (OSError, DamagedError) as error:
        problem = f"It cannot be opened: {error.strerror}." if isinstance(error, OSError) else error
        _say(f"{file}: {problem}", err=True)
        raise typer.Exit(2) from None
    manifest, release = found.manifest, version("contest-robot")
    _say(
        f"{manifest.title}, published {manifest.published_at:%Y-%m-%d}",
        f"Logs: {found.logs:,}. QSOs: {found.qsos:,}. Rulings: {found.rulings:,}. Tables: {found.tables:,}.",
        f"SHA-256: {hashlib.sha256(data).hexdigest()}",
        f"The original shows the same SHA-256 among the downloads of {manifest.address}",
        "",
    )
    if not found.differences:
        _say("The results agree: every verdict, score and rank is as published.")
        return
    _say(*found.differences, "", f"The results do not agree. Differences: {len(found.differences):,}.")
    if manifest.release != release:
        _say(
            f"The zip was made by contest-robot {manifest.release}, and this is {release}. Try that release."
        )
    raise typer.Exit(1)


def _say(*lines: str, err: bool = False) -> None:
    """A zip is somebody else's text, and must not steer the terminal."""
    for line in lines:
        typer.echo("".join(char if char.isprintable() else "?" for char in line), err=err)
