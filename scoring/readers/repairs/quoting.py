"""A log that was quoted in a reply, or forwarded with `>` before each line."""

import re

from scoring.readers.repairs.shapes import SIGNS, Shape

_MARKS = re.compile(r"(?:[ \t]{0,4}[>|]){1,20}")
_TAG = re.compile(r"<\w+:[0-9]")
_ANY_QUOTED = re.compile(r"\n[ \t]{0,4}[>|]")


def unquoted(text: str, shape: Shape) -> str:
    """The least deeply quoted log is the one meant. A copy in an older mail below it is dropped."""
    if not _ANY_QUOTED.search("\n" + text):
        return text
    lines = text.split("\n")
    depths = [_depth(line) for line in lines]
    signed = sorted(depth for line, depth in zip(lines, depths, strict=True) if SIGNS[shape].search(line))
    if not signed or not signed[-1]:
        return text
    if shape is Shape.ADIF:
        return _adif(text, lines, depths)
    depth = signed[0]
    has_older_copy = signed[-1] > depth
    return "\n".join(
        _without_marks(line, depth) if inside and not (has_older_copy and own > depth) else ""
        for line, own, inside in zip(lines, depths, _in_quotation(lines, depths, depth), strict=True)
    )


def _adif(text: str, lines: list[str], depths: list[int]) -> str:
    """A line that was broken inside a tag can start with that tag's `>`, which must stay."""
    runs_on = [False, *(line.rfind("<") > line.rfind(">") for line in lines)]
    marked = list(zip(lines, depths, runs_on, strict=False))
    whole = [own for line, own, cut in marked if not cut and _TAG.search(line)]
    if not any(whole):
        return text
    # If it was broken after it was quoted, the ends of its lines have no marks.
    depth, all_quoted = whole[0], all(own for line, own, _ in marked if _TAG.search(line))
    return "\n".join(
        line if cut and not all_quoted and own < 2 else _without_marks(line, depth) * (own <= depth + cut)
        for line, own, cut in marked
    )


def _in_quotation(lines: list[str], depths: list[int], depth: int) -> list[bool]:
    """A line with fewer marks that follows at once is the end of a line that was broken."""
    inside: list[bool] = []
    for line, own in zip(lines, depths, strict=True):
        inside.append(own >= depth or (bool(inside) and inside[-1] and bool(line.strip(" \t>|"))))
    return inside


def _depth(line: str) -> int:
    marks = _MARKS.match(line)
    return len("".join(marks[0].split())) if marks else 0


def _without_marks(line: str, depth: int) -> str:
    marks = re.match(rf"(?:[ \t]{{0,4}}[>|]){{1,{depth}}} ?", line) if depth else None
    return line[marks.end() :] if marks else line
