from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone
from kombu.exceptions import OperationalError

from contests import tasks
from contests.common.outbox import MAILS_A_DAY, queue_mail, send_due_mail, sweep
from contests.models import Mail
from contests.organising.contests.actions import change_contest
from contests.runs.working import working_run
from tests.contests.helpers import edi, scores, send
from tests.contests.smtp import mail_server


@pytest.fixture
def smtp(settings):
    with mail_server(settings) as server:
        yield server


def test_uploads_go_on_without_the_broker_and_the_sweep_catches_up(
    contest, mailoutbox, django_capture_on_commit_callbacks
):
    broker_down = mock.patch("celery.Task.apply_async", side_effect=OperationalError)
    with broker_down, django_capture_on_commit_callbacks(execute=True):
        send(edi())
    assert (mailoutbox, working_run(contest)) == ([], None)

    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep()
    assert [mail.to for mail in mailoutbox] == [["sender@example.org"]]
    assert scores(working_run(contest)) == {"S50AAA": 112}


def test_mail_is_tried_again_later_and_sent_once(contest, smtp):
    send(edi())
    smtp.stop()
    send_due_mail()
    smtp.start()
    send_due_mail()
    assert smtp.messages == []

    Mail.objects.update(due_at=timezone.now())
    send_due_mail()
    send_due_mail()
    assert smtp.recipients == ["sender@example.org"]
    assert "/entry/" in smtp.messages[0].get_content()
    assert Mail.objects.get().body == ""


def test_an_address_that_does_not_exist_is_given_up_and_its_mail_emptied_later(contest, smtp):
    send(edi())
    smtp.refusals["sender@example.org"] = "550 No such user"
    send_due_mail()
    sweep()

    mail = Mail.objects.get()
    assert (mail.due_at, mail.sent_at, mail.error) == (None, None, "550 No such user")
    assert "/entry/" in mail.body
    Mail.objects.update(created_at=timezone.now() - timedelta(days=15))
    sweep()
    assert Mail.objects.get().body == ""


def test_an_address_that_cannot_be_written_stops_nobody(db, smtp):
    for to in ("a@example.org, b@example.org", "a@example.org\nBcc: b@example.org", "good@example.org"):
        Mail.objects.create(to=to, subject="Hello", body="Text")
    send_due_mail()
    assert smtp.recipients == ["good@example.org"]
    assert not Mail.objects.exclude(due_at=None).exists()


def test_mail_beyond_the_limit_waits_and_the_upload_does_not(contest, smtp):
    earlier = timezone.now() - timedelta(hours=23)
    Mail.objects.bulk_create(
        Mail(to="Sender@example.org", due_at=None, sent_at=earlier) for _ in range(MAILS_A_DAY - 1)
    )
    send(edi("S50AAA"))
    send(edi("OE3CCC"))
    send(edi("OK1DDD"), email="other@example.org")
    send_due_mail()

    assert smtp.recipients == ["sender@example.org", "other@example.org"]
    waiting = Mail.objects.get(sent_at=None)
    assert waiting.due_at == earlier + timedelta(hours=24)
    assert "in 24 hours" in waiting.error


@pytest.mark.parametrize(
    ("given", "automatic", "thread"),
    [
        (None, "auto-generated", None),
        ("", "auto-replied", None),
        (" <1@example.org>\r\nBcc: x@example.org", "auto-replied", "<1@example.org>"),
        ("<1\n@example.org>", "auto-replied", None),
    ],
)
def test_a_reply_says_what_it_answers(contest, smtp, given, automatic, thread):
    queue_mail("a@example.org", "entering/private_page/links.txt", contest, in_reply_to=given, entries=[])
    send_due_mail()
    (message,) = smtp.messages
    assert message["Auto-Submitted"] == automatic
    assert (message["In-Reply-To"], message["References"], message["Bcc"]) == (thread, thread, None)


def test_what_looks_like_an_encoded_word_stays_text(contest, smtp):
    contest.title = "Cup =?utf-8?q?=0ABcc?= " + "of the long winter evenings " * 3 + "2024"
    queue_mail("a@example.org", "entering/private_page/links.txt", contest, entries=[])
    send_due_mail()
    assert smtp.messages[0]["Subject"] == f"Your private link: {contest.title}"


def test_a_title_stays_text_in_the_subject(contest, mailoutbox):
    change_contest(contest, title="Cup & <Shield>\nBcc: x@example.org")
    send(edi())
    send_due_mail()

    assert mailoutbox[0].subject == "Receipt for S50AAA: Cup & <Shield> Bcc: x@example.org"
    assert mailoutbox[0].recipients() == ["sender@example.org"]
