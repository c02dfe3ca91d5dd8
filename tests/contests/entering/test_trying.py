"""The help page, and trying a log without sending it."""

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from contests.models import SharedValue
from tests.contests.helpers import edi, send, zip_of

THREE = ("S51BBB", "OE3CCC", "OK1DDD")  # 112 + 223 + 334 km.
SCORE = '<dd class="figure">669</dd>'
SEND = 'data-send="/contests/may/upload/"'
IARU = "rulebook:iaru-r1-145"
ADIF = b"<CALL:6>S51BBB<QSO_DATE:8>%s<TIME_ON:4>1500<BAND:2>2m<MODE:3>SSB<GRIDSQUARE:6>JN76AA"
ADIF += b"<RST_SENT:2>59<RST_RCVD:2>59<STX:1>1<SRX:1>1<EOR>\n"


def tried(client, *files, **data):
    named = [SimpleUploadedFile(f"log{number}.edi", file) for number, file in enumerate(files)]
    return client.post("/try/?contest=may", {"files": named, **data})


def rows():
    """All but the counter of uploads."""
    models = [model for model in apps.get_models() if model is not SharedValue]
    return {model: list(model.objects.values_list()) for model in models}


@pytest.mark.parametrize("rules", ["", "contest:may"])
def test_a_log_is_scored_and_nothing_is_stored_or_mailed(contest, client, mailoutbox, rules):
    before = rows()
    page = tried(client, zip_of({"a.edi": edi(worked=THREE)}), rules=rules)

    assert SCORE in page.text
    assert SEND in page.text
    assert "JN78AA" in page.text
    assert (rows(), mailoutbox, dict(page.cookies)) == (before, [], {})
    assert list(SharedValue.objects.values_list("value", flat=True)) == ["1"]
    assert "no-store" in page["Cache-Control"]
    assert "Private" not in page.text


def test_other_logs_change_nothing_on_the_page(contest, client):
    alone = tried(client, edi(worked=THREE)).text
    send(edi(worked=["S51BBB"]))
    send(edi("S51BBB", ["OE3CCC"], PWWLo="JN66AA"))
    assert tried(client, edi(worked=THREE)).text == alone


def test_without_a_contest_a_log_is_read_and_any_rules_score_it(db, client):
    log = edi(worked=THREE, day="240907")
    read = tried(client, log.replace(b"JN78AA", b"J78")).text
    assert ("choose a contest or rules" in read, "J78" in read, "Claimed score" in read) == (
        True,
        True,
        False,
    )

    scored = tried(client, log, rules=IARU).text
    assert SCORE in scored
    assert "2024-09-07T14:00" in scored
    assert "data-send" not in scored


def test_last_years_log_is_scored_by_the_contests_rules_but_not_offered_to_it(contest, client):
    page = tried(client, edi(worked=THREE, day="230506"), rules="contest:may").text
    assert SCORE in page
    assert "not from the dates of this contest" in page
    assert SEND not in page


def test_a_logbook_is_cut_to_the_contest_and_what_it_lacks_can_be_given(contest, client):
    logbook = b"<EOH>\n" + b"".join(ADIF % b"2024%02d04" % month for month in range(1, 13))
    assert "Give the missing details" in tried(client, logbook).text
    page = tried(client, logbook, call="s50aaa", locator="jn75aa").text
    assert '<dd class="figure">112</dd>' in page
    assert SEND in page


def test_of_a_logbook_that_fits_no_contest_the_newest_qsos_are_tried(db, client):
    days = [b"2023%02d04" % month for month in range(1, 13)] + [b"20240907", b"20249999"]
    logbook = zip_of({"log.adi": b"<EOH>\n" + b"".join(ADIF % day for day in days)})
    page = tried(client, logbook, rules=IARU, call="S50AAA", locator="JN75AA").text
    assert '<dd class="figure">112</dd>' in page
    assert "2024-09-07T14:00" in page


@pytest.mark.parametrize(
    ("files", "data", "words"),
    [
        ([b"%PDF-1.4"], {"rules": IARU}, "Cannot be used"),
        ([edi(PBand="432 MHz")], {"rules": IARU}, "Cannot be used"),
        ([edi(day="xxxxxx")], {"rules": IARU}, "S50AAA"),
        ([], {}, "Choose a log file first"),
        ([edi() * 61], {}, "too many logs"),
        ([edi()] * 61, {}, "at most 60 files"),
        ([edi()], {"rules": "rulebook:pyproject.toml"}, "valid choice"),
        ([edi()], {"locator": "Paris"}, "not a valid locator"),
    ],
)
def test_bad_input_is_named(db, client, files, data, words):
    page = tried(client, *files, **data).text
    assert words in page
    assert "Claimed score" not in page


def test_tries_count_as_uploads(contest, client, settings):
    settings.UPLOADS_PER_HOUR = 2
    send(edi())
    assert tried(client, edi()).status_code == 200
    refused = tried(client, edi())
    assert (refused.status_code, "Too many uploads" in refused.text) == (429, True)
    assert int(refused["Retry-After"]) > 0


def test_the_link_from_a_contest_chooses_it(contest, client):
    assert 'value="contest:may" selected' in client.get("/try/?contest=may").text
    assert client.get("/try/?contest=%00").status_code == 200


def test_help_gives_a_source_for_each_logger_and_leads_to_trying(db, client):
    page = client.get("/help/")
    for logger in page.context["loggers"]:
        assert f'href="{logger.source}"' in page.text
    assert 'href="/try/"' in page.text


def test_a_contest_is_offered_with_its_days(contest, client):
    assert f"{contest.title} · 4–5 May 2024</option>" in client.get("/try/?contest=may").text
