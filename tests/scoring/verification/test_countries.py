"""G5DXR is in England by the country list of 2023, and in Wales by that of 2026."""

import json
from pathlib import Path

import pytest

from scoring.adjudication import adjudicate
from scoring.countries import CountryFile, country_file, country_of, using
from scoring.rulebook import settings_of
from scoring.verification import DamagedError, Published, countries, verify_zip, write_zip
from tests.scoring.builders import START, Contest
from tests.scoring.verification.zips import edited, files_of, zipped


@pytest.fixture
def contest():
    contest = Contest()
    contest.station("G5DXR", "IO81LS").works(contest.station("G0AAA", "IO91WM"), 10)
    return contest


def country_in(data):
    return {log["call"]: log["country"] for log in json.loads(files_of(data)["results/logs.json"])}["G5DXR"]


def test_a_zip_of_format_1_is_verified_with_the_list_of_its_day():
    """Never make this file again: it stands for the zips that people have kept."""
    data = Path(__file__).with_name("format-1-moved-call.zip").read_bytes()

    assert (country_in(data), verify_zip(data).differences) == ("G", ())
    assert country_of("G5DXR").prefix == "GW"


def test_a_zip_carries_what_it_needs_of_the_list(contest):
    data = zipped(contest.rulebook, contest.period, contest.entries())
    carried = CountryFile(files_of(data)["countries.tsv"])

    assert (list(carried.by_call), carried.by_prefix) == (["G5DXR"], country_file().by_prefix)
    assert "AD1C" in files_of(data)["countries.LICENSE"]
    with using(countries.of_version_1()):  # As a release with another list would.
        assert (country_in(data), verify_zip(data).differences) == ("GW", ())


def test_the_zips_own_list_is_the_one_used(contest):
    data = zipped(contest.rulebook, contest.period, contest.entries())

    found = verify_zip(edited(data, "countries.tsv", "\tG5DXR", "\t")).differences

    assert "country is published as GW, recomputed as G." in found[0]
    with pytest.raises(DamagedError, match=r"countries\.tsv cannot be read"):
        verify_zip(edited(data, "countries.tsv", "\tG5DXR", ""))


def test_results_from_before_an_upgrade_get_a_zip_that_verifies(contest):
    entries = contest.entries()
    with using(countries.of_version_1()):
        results = adjudicate(contest.rulebook, entries, period=contest.period)

    data = write_zip(
        Published(
            **{"title": "Simulated", "address": "", "published_at": START, "period": contest.period},
            **{"rulebook_settings": settings_of(contest.rulebook), "entries": entries, "rulings": ()},
            **{"logs": results.logs, "tables": results.tables},
        )
    )

    assert (country_in(data), verify_zip(data).differences) == ("G", ())
