"""Rebuild scoring/data/countries.tsv from AD1C's country file.

    python tools/refresh_countries.py /usr/share/hamradio-files/cty.csv

`cty.csv` is in Debian's `hamradio-files` package, and in the "Big CTY" download of country-files.com.
"""

import argparse
import csv
import re
from dataclasses import dataclass, field
from pathlib import Path

from scoring.countries import DATA, CountryFile

_OVERRIDES = re.compile(r"[(\[<{~].*")  # Zones, position and time zone, which the robot does not use.
_VERSION = re.compile(r"=VER(\d{8})")


@dataclass
class Entity:
    head: tuple[str, ...] = ()
    prefixes: set[str] = field(default_factory=set)
    calls: set[str] = field(default_factory=set)


def condense(source: str) -> str:
    """One line for each DXCC entity, with only those whole calls that its prefixes would misplace."""
    entities: dict[int, Entity] = {}
    for prefix, name, number, continent, *_, aliases in filter(None, csv.reader(source.splitlines())):
        entity = entities.setdefault(int(number), Entity())
        if not prefix.startswith("*"):  # A star marks a WAE-only entity, which has its parent's number.
            entity.head = (prefix, name, continent, number)
        for alias in _VERSION.sub("", aliases).rstrip(";").split():
            alias = _OVERRIDES.sub("", alias)
            if alias != "=VERSION":
                (entity.calls if alias.startswith("=") else entity.prefixes).add(alias.lstrip("="))

    def table(calls: dict[int, list[str]]) -> str:
        return "".join(
            "\t".join((*entity.head, " ".join(sorted(entity.prefixes)), " ".join(calls.get(dxcc, ())))) + "\n"
            for dxcc, entity in sorted(entities.items(), key=lambda item: item[1].head)
        )

    # Plain calls go first, since one that is listed also moves its portable forms.
    needed: dict[int, list[str]] = {dxcc: [] for dxcc in entities}
    for with_stroke in (False, True):
        so_far = CountryFile(table(needed))
        for dxcc, entity in entities.items():
            for call in sorted(entity.calls):
                found = so_far.country_of(call)
                if ("/" in call) == with_stroke and (found is None or found.dxcc != dxcc):
                    needed[dxcc].append(call)
    version = _VERSION.search(source)
    edition = version[1] if version else "unknown"
    return f"# From cty.csv by Jim Reisert AD1C, edition {edition}. See countries.LICENSE.\n{table(needed)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cty_csv", type=Path)
    source = parser.parse_args().cty_csv
    try:
        text = condense(source.read_text("utf-8", errors="replace"))
        count = len(CountryFile(text).countries)
    except (OSError, ValueError) as error:
        parser.error(f"{source} cannot be read as cty.csv: {error}")
    if count < 300:
        parser.error(f"{source} holds only {count} countries, so nothing was changed.")
    DATA.write_text(text, "utf-8")
    print(f"Wrote {count} countries to {DATA}.")


if __name__ == "__main__":
    main()
