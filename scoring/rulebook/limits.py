"""How large and deep TOML may be. The parser needs time and memory by the square of a key's depth."""

import re
from itertools import accumulate

from scoring.rulebook.mistakes import RulebookError

MOST_CHARACTERS = 100_000
MOST_TABLES = 1_000
MOST_LEVELS = 8  # The parts of one dotted key, and the brackets within each other.

# A text that is never closed is taken to the end, so that no attempt is made twice.
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\[\s\S]?|"(?!""))*+(?:"{3,5})?'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5})?"
    r'|"(?:[^"\\\n]|\\.?)*+"?'
    r"|'[^'\n]*+'?"
    r"|#.*"
)


def check_depth(text: str) -> None:
    bare = _bare(text)
    if max(key.count(".") for key in re.split(r"[=,\[\]{}\n]", bare)) >= MOST_LEVELS:
        raise RulebookError(f"This is not valid TOML here: a key may have at most {MOST_LEVELS} parts.")
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.findall(r"[\[\]{}]", bare))
    if max(depths, default=0) > MOST_LEVELS:
        raise RulebookError(
            f"This is not valid TOML here: at most {MOST_LEVELS} brackets may be open at once."
        )


def check_size(text: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise RulebookError(f"A rulebook may have at most {MOST_CHARACTERS:,} characters.")
    bare = _bare(text)
    headings, inline = len(re.findall(r"^[ \t]*+\[", bare, re.M)), bare.count("{")
    dotted = sum("." in re.split(r"[,{\n]", before)[-1] for before in bare.split("=")[:-1])
    if headings + inline + dotted > MOST_TABLES:
        raise RulebookError(
            f"A rulebook may have at most {MOST_TABLES:,} tables: headings, inline tables and dotted keys."
        )


def _bare(text: str) -> str:
    """Without comments, and with a letter for each quoted text."""
    return _TEXT_OR_COMMENT.sub(lambda found: "" if found[0].startswith("#") else "t", text)
