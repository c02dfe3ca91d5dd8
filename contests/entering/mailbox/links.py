"""The private links that a message quotes, also where a mail scanner has wrapped them in its own."""

import re
from urllib.parse import unquote

_LINK = re.compile(r"/entry/([\w-]{32})")
# Proofpoint's second form writes _ for a slash and - for the percent sign. Others only percent-encode.
_PROOFPOINT = re.compile(r"/v2/url\?u=([\w.-]+)")
_WRAPPINGS = 4  # Each scanner on the way adds one.
_MOST = 50


def tokens_in(text: str) -> set[str]:
    found: list[str] = []
    for _ in range(_WRAPPINGS):
        found += _LINK.findall(text)
        text = unquote(_PROOFPOINT.sub(lambda link: link[1].replace("-", "%").replace("_", "/"), text))
    return set(list(dict.fromkeys(found))[:_MOST])
