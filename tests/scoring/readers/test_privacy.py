import pytest

from tests.scoring.readers.samples import QSO, content_of, edi, read

PERSONAL = {"RName": "Private Name", "RAdr1": "Private Road 7", "RCity": "Kranj", "RPhon": "041 555 123"}


@pytest.mark.parametrize(
    "key", ["PCall", "PWWLo", "PBand", "PSect", "PExch", "PClub", "RCall", "MOpe1", "SAnte", "SAntH"]
)
@pytest.mark.parametrize(
    "value",
    [
        "private name",
        "Private Road 7",
        "private@example.org",
        "private (at) example.org",
        "+386 41 555 123",
        "041/555-123",
    ],
)
def test_personal_values_in_the_wrong_field_are_not_published(key, value):
    reading = read(edi(**PERSONAL, **{key: value}))
    public = f"{content_of(reading.log)[0]} {reading.findings}".lower()
    assert not [word for word in ("private", "example", "555") if word in public]


def test_nor_are_they_from_among_the_qsos():
    lines = [
        QSO,
        "Private Name;Private Road 7;Kranj;041555123;private@example.org",
        QSO.replace("OK1BBB", "private@example.org"),
    ]
    reading = read(edi(*lines))
    assert "private" not in f"{content_of(reading.log)} {reading.findings}".lower()


def test_what_is_not_personal_stays():
    reading = read(
        edi(
            **PERSONAL,
            PClub="Radioklub Kranj",
            SAnte="4x9@15m, 144/432/1296 yagi, Private Name",
            SAntH="12;1200",
        )
    )
    assert (reading.log.club, reading.log.antenna) == ("Radioklub Kranj", "4x9@15m, 144/432/1296 yagi,")
    assert reading.log.antenna_height == "12;1200"


def test_operators_are_calls_only():
    reading = read(
        edi(RCall="Private Name", MOpe1="S51BB Jan;Ana (s52cc), S51BB", MOpe2="1515;s53dd@example.org")
    )
    assert reading.log.operators == ("S51BB", "S52CC")


@pytest.mark.parametrize(
    ("written", "email"),
    [
        ("Jan <Jan@Example.org>", "jan@example.org"),
        ("S50BOX", ""),
        ("S50AAA@S50BOX.#LJU.SVN.EU", ""),
        ("jan@", ""),
    ],
)
def test_email_is_an_address_or_nothing(written, email):
    assert read(edi(RHBBS=written)).email == email


@pytest.mark.parametrize(
    ("written", "public"),
    [
        ("OX17ZZ", "OX"),
        ("ox1 7zz", "OX"),
        ("M1 1AA", "M"),
        ("IP12AB", "IP"),
        ("SW1A 1AA", "SW"),
        ("JN76AB", "JN76AB"),
    ],
)
@pytest.mark.parametrize("home", ["", "OX1 7ZZ"])
def test_of_a_full_postcode_only_the_area_is_published(written, public, home):
    assert read(edi(PExch=written, RPoCo=home)).log.exchange == public


@pytest.mark.parametrize("written", ["OX17ZZ", "OX1 7ZZ", "IP12AB"])
def test_nor_is_a_partners_full_postcode(written):
    reading = read(edi(QSO.replace(";;JO70FD", f";{written};JO70FD")))
    assert content_of(reading.log)[1][0][7:9] == (written[:2].encode(), b"JO70FD")


@pytest.mark.parametrize(
    ("written", "public"),
    [
        ("Team Dvořák Jiří", "Team"),
        ("Team DVORAK, Jiri", "Team"),
        ("Yagi by J. Dvořák", "Yagi by"),
        ("Dvořák J. portable", "portable"),
        ("Team Dvorak", "Team"),
        ("9 el at Long Lane 12", "9 el at"),
        ("9 el at Long Lane", "9 el at"),
        ("dish at ox17zz", "dish at"),
        ("dish at CB4 1XY", "dish at"),
        ("12 el long yagi", "12 el long yagi"),
        ("Radioklub Kranj", "Radioklub Kranj"),
        ("F9FT 9EL, M2 6DB", "F9FT 9EL, M2 6DB"),
    ],
)
def test_names_and_streets_in_another_order(written, public):
    own = {
        "RName": "Jiří Dvořák",
        "RAdr1": "12 Long Lane",
        "RPoCo": "OX1 7ZZ",
        "PAdr1": "Radioklub Kranj, Cesta 5",
    }
    log = read(edi(**own, PClub=written, SAnte=written)).log
    assert (log.club, log.antenna) == (public, public)
