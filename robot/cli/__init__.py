"""The `contest-robot` command. Each subcommand is the function of that name in the module of that name."""

import io
import os
import sys
from importlib import import_module

import typer

COMMANDS = (
    "demo",
    "serve",
    "manage",
    "backup",
    "restore",
    "import-results",
    "test",
    "check",
    "adjudicate",
    "verify",
    "series",
    "rulebook",
    "simulate",
)
# These hand their arguments on to another program, `--help` included.
_WRAPPERS = ("manage", "test")
_PASS_ON = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}


def main() -> None:
    _tolerate_terminal_encoding()
    asked = sys.argv[1] if len(sys.argv) > 1 else None
    if asked == "adjudicate":
        from robot.offline.tuning import tune_for_one_run

        tune_for_one_run()
    # Start-up is a large part of a short run, so only the command that was asked for is imported.
    names = (asked,) if asked in COMMANDS else () if asked == "--version" else COMMANDS
    try:
        try:
            build_app(names)(prog_name="contest-robot")
        finally:
            sys.stdout.flush()
    except SystemExit as ended:
        if asked == "adjudicate" and not ended.code:
            sys.stderr.flush()
            os._exit(0)  # Taking numba and the results apart would only delay the end.
        raise
    except BrokenPipeError:
        # Python flushes once more as it exits; let that go nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


def build_app(names: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_root)
    for name in names:
        python_name = name.replace("-", "_")
        function = getattr(import_module(f"{__name__}.{python_name}"), python_name)
        app.command(name, context_settings=_PASS_ON if name in _WRAPPERS else None)(function)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"contest-robot {version('contest-robot')}")
        raise typer.Exit


def _root(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version and exit."
    ),
) -> None:
    """Take, cross-check and publish the logs of VHF, UHF and microwave contests."""


def _tolerate_terminal_encoding() -> None:
    """Files and pipes get UTF-8 in any locale; a terminal gets "?" for a letter that it cannot show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
