"""Deadline night's speed is mostly the number of queries for a station's first log."""

from unittest import mock

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contests.entering import submission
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
        assert counts == [5, 4, 25, 10]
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
