"""Reads `settings.env`. The libraries for this skip a line that they cannot read, and print it."""

import re
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_SETTING = re.compile(r"(?:export\s+)?([A-Za-z_][A-Za-z0-9_]*)\s*=\s*(.*)")
_QUOTED = re.compile(r"""(["'])(.*)\1""")


def settings_in(file: Path) -> dict[str, str]:
    data = file.read_bytes()
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeError:
        raise ImproperlyConfigured(f"Save {file} as UTF-8.") from None
    found: dict[str, str] = {}
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if setting := _SETTING.fullmatch(line):
            found[setting[1]] = _unquoted(setting[2])
        elif line and not line.startswith("#"):
            # The line stays out of the message: it may hold a password.
            raise ImproperlyConfigured(f"Line {number} of {file} is not a setting. Write NAME=value.")
    return found


def _unquoted(value: str) -> str:
    if not (quoted := _QUOTED.fullmatch(value)):
        return value
    return re.sub(r"\\([^rnt])|(\\.)", r"\1\2", quoted[2]) if quoted[1] == '"' else quoted[2]
