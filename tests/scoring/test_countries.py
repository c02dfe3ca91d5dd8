import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.countries import Country, CountryFile, countries, country_of
from tools.refresh_countries import condense

PLACES = {
    "S5": "S50AAA s50aaa S50AAA/P S50AAA/M S50AAA/A S50AAA/QRP S50AAA/2 S50AAA/R S53A/LH S53A/YOTA S50AAA/",
    "DL": "DL/S50AAA S50AAA/DL DL/S50AAA/P S50AAA/DL/P DR9A DA0FF",
    "YO": "YO2LZA YP2DX YQ0A YR5W YO5OJC/P",
    "I": "IT9AAA IG9A I4/S50AAA S50AAA/I S50AAA/IT9",
    "IS": "IS0AAA IS0/IK2AAA",
    "G": "G4ABC M0ABC 2E0ABC M/DL1AAA G4ABC/M",
    "GM": "GM4ABC MM0ABC 2M0ABC MM/DL1AAA",
    "OE": "OE3AAA 4U1VIC S50AAA/OE8",
    "TA": "TA1AA TA2AA",
    "UA": "UA3AAA",
    "UA2": "UA2FAA",
    "UA9": "UA9AAA",
    "EA8": "EA8AAA EA8/G4ABC EA1AAA/EA8",
    "9A": "9A4V 9A/S53A S53A/9A",
    "K": "KG4ABC W1AW",
    "KG4": "KG4ZZ",
    "VP2E": "VP2E/K1AB",
}


@pytest.mark.parametrize(
    ("call", "prefix"), [(call, prefix) for prefix, calls in PLACES.items() for call in calls.split()]
)
def test_a_call_is_in_the_country_operated_from(call, prefix):
    assert country_of(call).prefix == prefix


@pytest.mark.parametrize("call", ["S50AAA/MM", "DL/S50AAA/MM", "S50AAA/AM", "", "/", "ERROR", "Q1AA", "59"])
def test_some_calls_are_nowhere(call):
    assert country_of(call) is None


def test_countries_are_the_dxcc_entities_once_each():
    assert len({country.dxcc for country in countries()}) == len(countries()) == 340
    assert Country("S5", "Slovenia", "EU", 499) in countries()


@settings(derandomize=True, deadline=None, database=None)
@given(st.text() | st.text("ADLMPS059/ "))
def test_any_text_gets_an_answer(text):
    assert country_of(text) in (None, *countries())


def test_refreshing_folds_wae_entities_and_keeps_only_calls_that_need_listing():
    made = CountryFile(
        condense(
            "*IT9,Sicily,248,EU,15,28,37,-14,-1,IT9;\n"
            "I,Italy,248,EU,15,28,42,-12,-1,I =I1AA =IS0XX(15)[28] =VER20200101;\n"
            "IS,Sardinia,225,EU,15,28,40,-9,-1,IS0[28] =IS0XX/P;\n"
        )
    )
    assert {prefix: country.name for prefix, country in made.by_prefix.items()} == {
        "I": "Italy",
        "IT9": "Italy",
        "IS0": "Sardinia",
    }
    assert {call: country.prefix for call, country in made.by_call.items()} == {"IS0XX": "I", "IS0XX/P": "IS"}
