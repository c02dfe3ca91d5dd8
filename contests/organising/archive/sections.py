"""Which band and section the rows are in, as the sheet's name and the headings between the rows say."""

import re
from dataclasses import dataclass

from contests.organising.archive import headings

_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
# How many took part is no part of a section's name.
_COUNT = re.compile(
    r"[ ,:(-]+\d{1,3} (?:logs?|entr\w+|sta[tnzcţț]\w+|teilnehmer|den[ií]k\w*)\)?$", re.IGNORECASE
)
_LONGEST = 80  # A longer row of text is a remark.


@dataclass
class Place:
    band: str = ""
    section: str = ""
    label: str = ""  # The heading as written, if one alone gave both.
    _outer: str = ""  # A section whose heading has bands' headings under it.
    _just_named: bool = False

    def enter(self, text: str) -> None:
        """Goes under this heading."""
        if len(text) > _LONGEST or text.startswith(("*", "(")) or not any(map(str.isalnum, text)):
            return
        text = _COUNT.sub("", text)
        band, rest = headings.band_and_rest(text)
        if band and not rest:
            self._outer = self.section if self._just_named else self._outer
        elif not self._just_named:
            self._outer = ""
        self.band, self.section = band or self.band, rest or self._outer
        self.label, self._just_named = text if band and rest else "", not band

    def enter_title(self, text: str) -> None:
        """A title may name the band. It is a section only if it says so."""
        if headings.standing_in(text):
            names_one = not headings.says_results(text)  # As in "Results, with check logs".
        else:
            names_one = headings.says_section(text)
        if names_one and not _YEAR.search(text):
            self.enter(text)
        else:
            self.band = headings.band_and_rest(text)[0] or self.band

    def note_result(self) -> None:
        self._just_named = False
