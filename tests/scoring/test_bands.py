import pytest

from scoring.bands import BAND_NAMES, band_named

SPELLINGS = {
    "50 MHz": ["50", "6m", "50MHz", "50.150"],
    "70 MHz": ["70", "4 m", "70 MHz"],
    "145 MHz": ["144", "144 MHz", "145mhz", "2m", "2 M", "144.300", "144300", "144 МГц", "144 MHz (2m)"],
    "222 MHz": ["222", "1.25m", "1,25 m", "223.5"],
    "902 MHz": ["902", "903", "33cm"],
    "435 MHz": ["432 GHz", "432200000", "432", "430 MHz", "70cm", "70 см", "432MHz"],
    "1.3 GHz": ["1,3 GHz", "1296", "1296 MHz", "23cm", "1.2 GHz", "1.3 MHz", "1296 GHz", "1,3 ГГц", "1.2G"],
    "2.4 GHz": ["2,3 GHz", "2320 MHz", "13 cm"],
    "3.4 GHz": ["3400", "9cm"],
    "5.7 GHz": ["5,7 GHz", "5760", "6cm"],
    "10 GHz": ["10", "10368 MHz", "3cm", "10G"],
    "24 GHz": ["24", "1.25cm", "24048"],
    "47 GHz": ["47GHz", "6mm"],
    "76 GHz": ["76 GHz", "75 GHz"],
    "122 GHz": ["120 GHz"],
    "134 GHz": ["144 GHz"],
    "245 GHz": ["248 GHz", "241 GHz"],
    "300 GHz": ["LIGHT", "submm", "322 GHz", "322G", "474 THz"],
}


@pytest.mark.parametrize(("text", "band"), [(text, band) for band, all in SPELLINGS.items() for text in all])
def test_loggers_spellings(text, band):
    assert band_named(text) == band


@pytest.mark.parametrize("name", BAND_NAMES)
def test_a_band_is_found_by_its_own_name(name):
    assert band_named(name) == name


@pytest.mark.parametrize(
    "text", ["", "VHF", "14 MHz", "20m", "10m", "28 MHz", "2.4m", "500", "500 MHz", "144/432", "9" * 400]
)
def test_other_text_names_no_band(text):
    assert band_named(text) is None
