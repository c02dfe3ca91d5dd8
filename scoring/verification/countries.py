"""Which country list a zip was worked out with. Calls move between countries from one edition to the next."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from scoring.adjudication import adjudicate
from scoring.calls import base_call
from scoring.countries import DATA, CountryFile, country_file, using
from scoring.entries import Entry
from scoring.results import JudgedLog
from scoring.rulebook import Period, Rulebook
from scoring.rulings import Ruling
from scoring.verification.figures import log_figures

LICENCE = DATA.with_name("countries.LICENSE")


@cache
def of_version_1() -> CountryFile:
    """Those zips carry no list, and all were made with this one."""
    return CountryFile(DATA.with_name("countries-of-zip-1.tsv").read_text("utf-8"))


def needed_by(
    rulebook: Rulebook,
    period: Period,
    entries: Sequence[Entry],
    rulings: Sequence[Ruling],
    logs: Iterable[JudgedLog],
) -> str:
    """Every prefix, and of the single calls those that these logs and rulings name."""
    calls = _calls_in(entries, rulings)
    used, earlier = country_file(), of_version_1()
    # Results that were published before an upgrade may get their zip after it.
    if any(used.country_of(call) != earlier.country_of(call) for call in calls):
        stated = [log_figures(judged.summary) for judged in logs]
        for candidate in (used, earlier):
            with using(candidate):
                results = adjudicate(rulebook, entries, rulings, period=period)
            if [log_figures(judged.summary) for judged in results.logs] == stated:
                used = candidate
                break
    return used.excerpt({base_call(call) for call in calls})


def _calls_in(entries: Sequence[Entry], rulings: Sequence[Ruling]) -> set[str]:
    logs = [entry.log for entry in entries]
    worked = np.unique(np.concatenate([np.empty(0, "S16"), *(log.records["call"] for log in logs)]))
    return {
        *(call.decode("ascii", "replace") for call in worked.tolist()),
        *(call for log in logs for call in (log.call, *log.operators)),
        *(ruling.text.strip().upper() for ruling in rulings),
    }
