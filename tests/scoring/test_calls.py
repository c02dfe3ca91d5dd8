import pytest

from scoring.calls import base_call, is_call, without_uk_region


@pytest.mark.parametrize(
    ("call", "base"),
    [
        ("S50AAA", "S50AAA"),
        ("S50AAA/P", "S50AAA"),
        ("DL/S50AAA", "S50AAA"),
        ("DL/S50AAA/P", "S50AAA"),
        ("S50AAA/DL", "S50AAA"),
        ("9A/S53A", "S53A"),
        ("OE3/9A4V", "9A4V"),
        ("G3X/QRPP", "G3X"),
        ("VP2E/K1AB", "K1AB"),
        ("S50AAA/", "S50AAA"),
        ("NONSENSE", "NONSENSE"),
        ("", ""),
    ],
)
def test_base_call(call, base):
    assert base_call(call) == base


@pytest.mark.parametrize(
    ("call", "plain"),
    [
        ("GW4ABC", "G4ABC"),
        ("GM4ABC", "G4ABC"),
        ("GX4ABC", "G4ABC"),
        ("MM0ABC", "M0ABC"),
        ("MI0ABC", "M0ABC"),
        ("2M0ABC", "2E0ABC"),
        ("2E0ABC", "2E0ABC"),
        ("G4ABC", "G4ABC"),
        ("GB2ABC", "GB2ABC"),
        ("DM4ABC", "DM4ABC"),
    ],
)
def test_uk_regional_letters(call, plain):
    assert without_uk_region(call) == plain


@pytest.mark.parametrize(
    "text", ["9A4V", "S50AAA", "2E0ABC", "3DA0AB", "HG2016EU", "DL/S50AAA/P", "E73A", "G3X"]
)
def test_calls(text):
    assert is_call(text)


@pytest.mark.parametrize(
    "text", ["", "ERROR", "599", "S50", "s50aaa", "S50 AAA", "S50AAA//P", "/P", "S50AAA\n"]
)
def test_text_that_is_no_call(text):
    assert not is_call(text)
