"""Other people's logs and rule texts, which lie beside the checkout and never in it."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(path):
    """A path under `../shared`. Call it inside a test or fixture, which it skips where that is absent."""
    found = SHARED / path
    if not found.exists():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"needs ../shared/{path}, which is not part of the project")
    return found
