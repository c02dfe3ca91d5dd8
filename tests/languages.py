"""A pseudo-language: English with each piece of each required message in ⟦brackets⟧."""

import re
from functools import cache
from html.parser import HTMLParser

from contests.common.language import catalogue_file
from robot.catalogues.extracting import extract
from robot.catalogues.files import write
from robot.catalogues.updating import new_catalogue
from robot.folders import PROJECT

_KEPT = re.compile(r"(<[^>]*>|%\(\w+\)\w|%[%sd]|\{[^{}]*\}|\n)")
_READ_OUT = {"title", "alt", "aria-label", "placeholder", "label", "content"}


@cache
def sources():
    return extract(PROJECT)


def write_pseudo(language):
    def marked(text):
        return "".join(
            f"⟦{part}⟧" if not at % 2 and re.search(r"\w", part) else part
            for at, part in enumerate(_KEPT.split(text))
        )

    catalogue = new_catalogue(language)
    for (context, text), source in sources().items():
        if source.required and source.plural:
            catalogue.add((text, source.plural), (marked(source.plural),) * 3, context=context)
        elif source.required:
            catalogue.add(text, marked(text), context=context)
    write(catalogue_file(language), catalogue)


@cache
def _vocabulary():
    return {word for _context, text in sources() for word in re.findall(r"\b[a-z]{3,}\b", text.lower())}


def unmarked(text, data=()):
    """The lines that hold English outside the brackets. `data` are the words that users typed."""
    rest = re.sub(r"⟦[^⟦⟧]*⟧|\S*(?:://|@)\S+|\S+\.(?:edi|zip|csv|xlsx|toml|pdf|json)\b", " ", text)
    for line in rest.splitlines():
        words = {word.lower() for word in re.findall(r"\w+", line) if not word.isupper()}
        if words & _vocabulary() - set(data):
            yield " ".join(line.split())[:120]


class Page(HTMLParser):
    """`words` is what a person reads or hears, and `figures` the attributes that hold only numbers."""

    def __init__(self, html):
        super().__init__()
        self.words, self.figures, self._code = [], [], 0
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self._code += tag in ("code", "pre", "script", "textarea")
        names = dict(attributes)
        for name, value in attributes:
            if name in _READ_OUT and (tag != "meta" or re.search("title|description", str(names))):
                self.words.append(value or "")
            elif name.startswith("data-") and " " in (value or ""):
                self.words.append(value)
            elif re.search(r"\d[.,]\d", value or "") and "⟦" not in value and "language=" not in value:
                self.figures.append((name, value))

    def handle_endtag(self, tag):
        self._code -= tag in ("code", "pre", "script", "textarea")

    def handle_data(self, data):
        if not self._code:
            self.words.append(data)
