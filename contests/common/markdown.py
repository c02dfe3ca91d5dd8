"""Markdown from administrators and organisers, as HTML that runs nothing and loads nothing."""

from html import unescape
from itertools import pairwise

import nh3
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator
from markdown_it import MarkdownIt

# An image would load from another host. Without that rule, its mark is read as a link to it.
# Lines stay as they were typed, as an address or a list of winners needs.
_PARSER = MarkdownIt("commonmark", {"html": False, "breaks": True})
_PARSER.enable(["table", "strikethrough"]).disable("image")
_CLEANER = nh3.Cleaner(
    tags={"p", "br", "hr", "a", "em", "strong", "s", "code", "pre", "blockquote", "ul", "ol", "li"}
    | {"h2", "h3", "h4", "h5", "h6", "table", "thead", "tbody", "tr", "th", "td"},
    attributes={"a": {"href", "title"}, "ol": {"start"}, "th": {"class"}, "td": {"class"}},
    url_schemes={"http", "https", "mailto", "tel"},
    link_rel="noopener noreferrer",
)


def markdown(text: str, top: int = 2) -> SafeString:
    """The text's highest headings get level `top`, so that they fit under the page's own."""
    tokens = _PARSER.parse(text)
    headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
    levels = sorted({token.tag for token in headings})
    for token in headings:
        token.tag = f"h{min(6, top + levels.index(token.tag))}"
    for token in tokens:
        if token.attrs.pop("style", "") == "text-align:right":  # The CSP forbids inline styles.
            token.attrs["class"] = "num"
        for before, after in pairwise(token.children or ()):
            if before.type == "text" and after.type == "link_open" and after.markup != "autolink":
                before.content = before.content.removesuffix("!")  # What is left of an image's mark.
    return mark_safe(_CLEANER.clean(_PARSER.renderer.render(tokens, _PARSER.options, {})))


def summary(text: str) -> str:
    """Its first words, as plain text."""
    return Truncator(" ".join(unescape(nh3.clean(markdown(text), tags=set())).split())).chars(180)
