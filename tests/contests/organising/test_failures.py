from unittest import mock

from contests import tasks
from contests.models import Mail, TaskFailure
from contests.runs.working import working_run
from tests.contests.helpers import edi, make_contest, scores, send

PAGE = "/organise/contests/may/failures/"


def test_a_failed_run_is_shown_until_a_retry_succeeds(
    contest, organiser, client, django_capture_on_commit_callbacks
):
    send(edi())
    make_contest(organiser, "june")
    with mock.patch("contests.runs.working.store_run", side_effect=MemoryError("Private Name")):
        tasks.run_contest.apply([contest.pk], throw=False)
    tasks.run_contest.apply([contest.pk])  # Too soon, so it does nothing.

    client.force_login(organiser)
    page = client.get(PAGE).text
    assert "MemoryError" in page
    assert "Private Name" not in page
    assert "MemoryError" not in client.get("/organise/contests/june/failures/").text

    with django_capture_on_commit_callbacks(execute=True):
        client.post(PAGE)
    assert scores(working_run(contest)) == {"S50AAA": 112}
    assert "No work is failing" in client.get(PAGE).text
    assert not TaskFailure.objects.exists()


def test_repeated_failures_are_counted_and_a_success_ends_them(db):
    with mock.patch("contests.common.outbox.send_due_mail", side_effect=KeyError):
        for _ in range(3):
            tasks.send_mail.apply(throw=False)
    assert list(TaskFailure.objects.values_list("task", "error", "count")) == [("send_mail", "KeyError", 3)]

    tasks.send_mail.apply()
    assert not TaskFailure.objects.exists()


def test_another_contests_mail_is_neither_shown_nor_retried(contest, organiser, client):
    june = make_contest(organiser, "june")
    mail = Mail.objects.create(contest=june, to="june@example.org", body="Text", due_at=None, error="550")
    client.force_login(organiser)

    assert mail.to not in client.post(f"{PAGE}mail/{mail.pk}/", follow=True).text
    assert Mail.objects.get().due_at is None
    client.post(f"/organise/contests/june/failures/mail/{mail.pk}/")
    assert Mail.objects.get().due_at is not None
