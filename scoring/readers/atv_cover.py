"""The cover data of an ATV entry: labels with their values, and a table of the bands used."""

import re
from dataclasses import dataclass, field

from scoring.bands import band_named
from scoring.messages import _
from scoring.readers import limits
from scoring.readers.labels import key_for
from scoring.readers.reading import Refusal

_BAND = re.compile(r"(?<![\w.,])[0-9]+(?:[.,][0-9]+)? ?(?:[MG]Hz|[cm]m|m)\b", re.IGNORECASE)
_OF_A_BAND = ("PExch", "CToSc", "SPowe", "SAnte", "SAntH", "PWWLo", "PSect")


def band_in(text: str) -> str:
    """The band in `23cm`, `Log 1.3 GHz` or `1296`, but not in `Sheet 10` or `June 2018`."""
    bare = text if re.fullmatch(r"[0-9]{2,5}|[0-9][.,][0-9]", text) else ""
    return band_named(" ".join(_BAND.findall(text)) or bare) or ""


@dataclass(slots=True)
class CoverRows:
    """Takes the rows that are not QSOs, one by one."""

    by_band: dict[str, dict[str, str]] = field(default_factory=dict)
    _keys: list[str] = field(default_factory=list)  # The headings of a table with a row for each band.
    _bands: list[str] = field(default_factory=list)  # Those of one with a column for each.
    _cells: int = 0

    def read(self, row: list[str]) -> dict[str, str]:
        """The values in this row that are not for one band, under EDI's keys."""
        self._cells += sum(map(bool, row))
        if self._cells > limits.SHEET_OTHER_CELLS:
            raise Refusal("too_much_text", _("The file has too much text for a log. Send only the log."))
        keys, bands = [key_for(cell) for cell in row], [band_in(cell) for cell in row]
        filled = [index for index, cell in enumerate(row) if cell]
        first = filled[0]
        if (
            len(filled) > 1
            and "PBand" in keys
            and not any(bands)
            and all(keys[index] for index in filled[:2])
        ):
            self._keys, self._bands = keys, []
        elif (
            sum(map(bool, bands)) > 1
            and keys[first] in ("", "PBand")
            and not self._keys
            and _all_bands(row, bands)
        ):
            self._bands = bands
        elif self._keys and (band := dict(zip(self._keys, bands, strict=False)).get("PBand")):
            self._file(band, dict(zip(self._keys, row, strict=False)))
        elif self._bands and keys[first] in _OF_A_BAND and not self._bands[first]:
            for band, cell in zip(self._bands, row, strict=False):
                self._file(band, {keys[first]: cell})
        elif (
            bands[first]
            and len(filled) > 1
            and keys[first] in ("", "PBand", *_OF_A_BAND)
            and ":" not in row[first][:-1]
        ):
            self._band_row(bands[first], keys[first], row[first + 1 :])
        else:
            return _pairs(row)
        return {}

    def _band_row(self, band: str, key: str, cells: list[str]) -> None:
        """`Code 70 cm | 1357`, `70 cm | Code | 1357` or `70 cm | 1357 | 840`."""
        values = [cell for cell in cells if cell]
        if key in _OF_A_BAND:
            self._file(band, {key: values[0]})
        elif re.fullmatch("[0-9]{3,4}", values[0]):
            self._file(band, dict(zip(("PExch", "CToSc"), values, strict=False)))
        else:
            self._file(band, _pairs(cells))

    def _file(self, band: str, values: dict[str, str]) -> None:
        for key, value in values.items():
            if band and value and key in _OF_A_BAND:
                self.by_band.setdefault(band, {}).setdefault(key, value)


def _all_bands(row: list[str], bands: list[str]) -> bool:
    """Whether these are headings, not a band and a code that looks like one, as in `70 cm | 1296`."""
    named = [cell for cell, band in zip(row, bands, strict=True) if band]
    return len({cell.isdigit() for cell in named}) == 1 or len(named) > 3


def _pairs(row: list[str]) -> dict[str, str]:
    """A value stands after the colon of its label, or in the next cell that is filled."""
    found: dict[str, str] = {}
    cells = [cell for cell in reversed(row) if cell]
    while cells:
        label, _, value = cells.pop().partition(":")
        if key := key_for(label):
            if not value and cells and not cells[-1].endswith(":"):
                value = cells.pop()
            if value.strip():
                found.setdefault(key, value.strip())
    return found
