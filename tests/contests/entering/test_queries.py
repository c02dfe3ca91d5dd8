"""Deadline night's speed is mostly the number of queries for a station's first log."""

from unittest import mock

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contests.entering import submission
from contests.entering.uploads import remembered
from contests.organising.contests.actions import change_contest
from tests.contests.helpers import PERIOD, confirm, drop, edi, import_logs, send

ANSWERS = {"log0-section": "SO", "log0-power": "100", "log0-antenna": "Yagi", "declaration": "on"}


def test_the_four_requests_take_few_queries_however_many_logs_there_are(contest, client):
    def counted(request, *arguments):
        with CaptureQueriesContext(connection) as made:
            response = request(*arguments)
        counts.append(sum("SAVEPOINT" not in query["sql"] for query in made))
        return response

    for call in ("S50AAA", "OE3CCC"):
        counts = []
        client.cookies.clear()
        file = SimpleUploadedFile("log.edi", edi(call))
        page = counted(client.post, "/contests/may/upload/", {"files": file}).url
        counted(client.get, page)
        counted(client.post, page, ANSWERS | {"email": f"{call}@example.org"})
        assert "we have your log" in counted(client.get, page).text
        assert counts == [4, 3, 22, 7]
        import_logs(contest, {f"{n}.edi": edi(f"DL{n}{call[-3:]}") for n in range(5)})


def test_a_claim_is_worked_out_once_and_again_when_the_log_or_the_rules_differ(contest, client):
    submission.CLAIMS.clear()
    with mock.patch.object(submission, "claim", wraps=submission.claim) as claim:
        page = drop(edi())
        client.get(page)
        assert "we have your log" in confirm(page, by=client).text
        assert claim.call_count == 1
    assert send(edi(worked=("OE3CCC",))).claimed_score == 223
    assert send(edi(PWWLo="JN74AA")).claimed_score == 223
    assert send(edi(worked=("S51BBB", "OE3CCC"))).claimed_score == 112 + 223
    change_contest(contest, starts_at=PERIOD.start.replace(hour=16))
    assert send(edi()).claimed_score == 0


def test_a_file_is_read_once_and_another_of_the_same_name_is_read_for_itself(contest, client):
    remembered.READINGS.clear()
    with mock.patch.object(remembered, "read_files", wraps=remembered.read_files) as read:
        page = drop(edi(RHBBS="first@example.org"))
        assert "first@example.org" in client.get(page).text
        assert "we have your log" in confirm(page, by=client).text
        assert read.call_count == 1

    client.cookies.clear()
    text = client.get(drop(edi(RHBBS="other@example.org"))).text
    assert "other@example.org" in text
    assert "first@example.org" not in text


def test_bulky_remarks_count_against_the_room_for_readings():
    def file(number):
        return [(f"{number}.edi", edi().replace(b"[Remarks]", b"[Remarks]" + b"\r\nMany words." * 9000))]

    remembered.READINGS.clear()
    first = remembered.read_remembered(file(0))[0]
    assert remembered.read_remembered(file(0))[0] is first
    assert len(first.remarks) > 100_000
    for number in range(1, 90):
        remembered.read_remembered(file(number))

    assert remembered.read_remembered(file(0))[0] is not first
