from smtplib import SMTPRecipientsRefused
from unittest import mock

from django.utils import timezone
from kombu.exceptions import OperationalError

from contests import tasks
from contests.actions.organising import change_contest
from contests.models import Mail
from contests.outbox import send_due_mail
from contests.runs.working import working_run
from tests.contests.helpers import edi, scores, send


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


def test_mail_is_tried_again_later_and_sent_once(contest, mailoutbox):
    send(edi())
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=ConnectionRefusedError):
        send_due_mail()
    send_due_mail()
    assert mailoutbox == []

    Mail.objects.update(due_at=timezone.now())
    send_due_mail()
    send_due_mail()
    assert len(mailoutbox) == 1


def test_an_address_that_does_not_exist_is_given_up(contest):
    send(edi())
    refusal = SMTPRecipientsRefused({"sender@example.org": (550, b"No such user")})
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=refusal):
        send_due_mail()

    mail = Mail.objects.get()
    assert (mail.due_at, mail.sent_at) == (None, None)
    assert "No such user" in mail.error


def test_a_title_stays_text_in_the_subject(contest, mailoutbox):
    change_contest(contest, title="Cup & <Shield>\nBcc: x@example.org")
    send(edi())
    send_due_mail()

    assert mailoutbox[0].subject == "Receipt for S50AAA: Cup & <Shield> Bcc: x@example.org"
    assert mailoutbox[0].recipients() == ["sender@example.org"]
