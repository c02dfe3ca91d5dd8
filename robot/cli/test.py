import os
import sys
from importlib.util import find_spec
from pathlib import Path

import typer

from robot.folders import IS_CHECKOUT, PROJECT


def test(context: typer.Context) -> None:
    """Run all tests, or pass arguments on to pytest."""
    if not IS_CHECKOUT or find_spec("pytest") is None:
        sys.exit("The tests come with the source. In a clone of it, use `./run test`.")
    if not Path.cwd().is_relative_to(PROJECT) or not context.args:
        os.chdir(PROJECT)
    # A second process is worth its start-up only for the whole suite. Ordered by their number of tests,
    # the slowest files would come last, and leave a process idle.
    shared = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
    arguments = context.args or shared
    os.execv(sys.executable, [sys.executable, "-m", "pytest", *arguments])
