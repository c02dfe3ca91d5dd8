"""What word-for-word translation gets wrong, with the real catalogues."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from contests.common.voice import said, voice
from scoring.readers.records import too_many_qsos
from scoring.rulebook import parse_rulebook
from scoring.rulebook.describe import describe
from tests.contests.helpers import edi, publish_now, send
from tests.contests.results.reading import words


@pytest.mark.parametrize(
    ("language", "weekday", "expected"),
    [
        ("it", "saturday", "ultimo sabato"),
        ("it", "sunday", "ultima domenica"),
        ("pl", "tuesday", "ostatni wtorek"),
        ("pl", "wednesday", "ostatnia środa"),
        ("sl", "saturday", "zadnja sobota"),
        ("de", "sunday", "letzter Sonntag"),
        ("en-gb", "sunday", "last Sunday"),
    ],
)
def test_an_ordinal_has_its_weekdays_gender(language, weekday, expected):
    rulebook = parse_rulebook(
        f'extends = "iaru-r1-145"\n[period]\nweek = -1\nweekday = "{weekday}"\nfull_weekend = false'
    )
    with translation.override(language):
        assert expected in str(describe(rulebook, voice))


@pytest.mark.parametrize(("limit", "expected"), [(19, "peste 19 QSO-uri"), (20, "peste 20 de QSO-uri")])
def test_a_limit_has_plural_forms(limit, expected):
    with translation.override("ro"):
        assert expected in said(too_many_qsos(limit).finding)


def test_an_uploads_limit_has_no_comma_in_german(contest, client):
    file = SimpleUploadedFile("log.adi", b"<CALL:1>x<EOR>" * 20_001)
    page = client.post("/upload/", {"files": file}, headers={"Accept-Language": "de"}, follow=True)

    assert "etwa 20000 Zeilen" in words(page.text)


@pytest.mark.parametrize(("language", "expected"), [("ro", "Locul 1 din 1 scor"), ("cs", "1. místo z 1")])
def test_the_claimed_rank_is_part_of_its_sentence(contest, client, language, expected):
    page = client.get(send(edi()).entry.private_path, headers={"Accept-Language": language})

    assert expected in words(page.text)


@pytest.mark.parametrize(("language", "expected"), [("de", "2,5 W"), ("en", "2.5 W")])
def test_a_power_has_no_zeros_that_read_as_thousands(contest, client, language, expected):
    entry = send(edi(), log0__power="2.5").entry
    publish_now(contest)

    for path in (entry.private_path, f"/contests/may/results/1/logs/{entry.pk}/"):
        assert expected in words(client.get(path, headers={"Accept-Language": language}).text)
