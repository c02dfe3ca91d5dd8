"""Call signs: `S50AAA`, `S50AAA/P` and `DL/S50AAA` are one station, whose base call is `S50AAA`."""

import re

_BASE = re.compile(r"[A-Z0-9]{0,2}[A-Z][0-9]{1,4}[A-Z0-9]{0,6}[A-Z]|[A-Z][0-9]{2,5}[A-Z0-9]{0,6}[A-Z]")
_CALL = re.compile(r"[A-Z0-9]+(?:/[A-Z0-9]+){0,3}")
# England, Scotland, Wales, Northern Ireland, Man, Jersey and Guernsey, with their club letters.
_UK_REGIONAL = re.compile(r"^(?:([GM])[EMWIDJUXSCNTHP]|(2)[EMWIDJU])(?=[0-9])")


def base_call(call: str) -> str:
    """The call without added prefix and suffix. Text that is no call is its own base."""
    if "/" not in call:
        return call
    # Of two parts that could each be a call (VP2E/K1AB), the prefix is the one that comes first.
    return max(reversed(call.split("/")), key=lambda part: (_BASE.fullmatch(part) is not None, len(part)))


def without_uk_region(base: str) -> str:
    """`GW4ABC` as `G4ABC`, and `2M0ABC` as `2E0ABC`."""
    return _UK_REGIONAL.sub(lambda found: found[1] or "2E", base)


def is_call(text: str) -> bool:
    """Whether upper-case text has the shape of a call sign."""
    return _CALL.fullmatch(text) is not None and _BASE.fullmatch(base_call(text)) is not None
