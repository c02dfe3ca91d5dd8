from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone
from kombu.exceptions import OperationalError

from contests import tasks
from contests.common.mail_messages import message_for
from contests.common.outbox import MAILS_A_DAY, queue_mail, send_due_in_mailings, send_due_mail, sweep
from contests.models import Mail, Mailing
from contests.organising.contests.actions import change_contest
from contests.runs.working import working_run
from tests.contests.helpers import edi, import_logs, publish_now, scores, send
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


@pytest.mark.parametrize(
    "reply",
    [
        "550 5.4.5 Daily user sending limit exceeded",
        "554 5.7.1 <a@example.org>: Relay access denied",
        "550 5.7.64 TenantAttribution; Relay Access Denied",
        "550 relay not permitted",
        "530 5.7.0 Authentication required",
        "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException",
        "550 Domain has exceeded the max emails per hour",
        "553 5.7.1 <robot@example.org>: Sender address rejected: not owned by user",
    ],
)
def test_the_servers_own_trouble_pauses_all_mail_and_loses_none(db, smtp, client, reply):
    for to in ("a@example.org", "b@example.org"):
        Mail.objects.create(to=to, subject="Hello", body="Text")
    smtp.refusals["a@example.org"] = reply
    send_due_mail()
    assert (smtp.recipients, client.get("/health/mail").status_code) == ([], 503)
    assert Mail.objects.filter(due_at__gt=timezone.now()).count() == 2

    smtp.refusals.clear()
    Mail.objects.update(due_at=timezone.now())
    send_due_mail()
    assert (len(smtp.recipients), client.get("/health/mail").status_code) == (2, 200)


@pytest.mark.parametrize(
    "reply",
    [
        "552 5.2.2 Mailbox is over its daily quota",
        "550 5.1.1 User unknown in relay recipient table",
        "550 <relay.daily-limit@example.org> is unknown",
    ],
)
def test_one_recipients_trouble_pauses_nothing(db, smtp, reply):
    for to in ("a@example.org", "b@example.org"):
        Mail.objects.create(to=to, subject="Hello", body="Text")
    smtp.refusals["a@example.org"] = reply
    send_due_mail()
    assert smtp.recipients == ["b@example.org"]
    assert not Mail.objects.exclude(due_at=None).exists()


def test_a_daily_allowance_keeps_a_fifth_for_receipts(contest, organiser, smtp, settings):
    settings.MAILS_PER_DAY = 10
    import_logs(contest, {"a.edi": edi()})
    mailing = Mailing.objects.create(publication=publish_now(contest), started_by=organiser)
    for _ in range(12):
        Mail.objects.create(to="results@example.org", subject="Results", body="Text", mailing=mailing)
    while Mail.objects.filter(due_at__lte=timezone.now(), mailing=mailing).exists():
        send_due_in_mailings(message_for)
    for _ in range(3):
        Mail.objects.create(to="receipt@example.org", subject="Receipt", body="Text")
    send_due_mail()

    assert smtp.recipients == ["results@example.org"] * 8 + ["receipt@example.org"] * 2
    first = Mail.objects.earliest("sent_at").sent_at
    assert [mail.due_at - first for mail in Mail.objects.filter(sent_at=None)] == [timedelta(days=1)] * 5


def test_a_reply_to_a_receipt_goes_to_the_mailbox(contest, smtp, settings):
    settings.MAILBOX = {"address": "logs@example.net"}
    send(edi())
    send_due_mail()
    assert smtp.messages[0]["Reply-To"] == "logs@example.net"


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
    queue_mail(
        "a@example.org",
        "entering/private_page/links.txt",
        contest,
        in_reply_to=given,
        entries=[],
        link_days=7,
    )
    send_due_mail()
    (message,) = smtp.messages
    assert message["Auto-Submitted"] == automatic
    assert (message["In-Reply-To"], message["References"], message["Bcc"]) == (thread, thread, None)


def test_what_looks_like_an_encoded_word_stays_text(contest, smtp):
    contest.title = "Cup =?utf-8?q?=0ABcc?= " + "of the long winter evenings " * 3 + "2024"
    queue_mail("a@example.org", "entering/private_page/links.txt", contest, entries=[], link_days=7)
    send_due_mail()
    assert smtp.messages[0]["Subject"] == f"Your private link: {contest.title}"


def test_a_title_stays_text_in_the_subject(contest, mailoutbox):
    change_contest(contest, title="Cup & <Shield>\nBcc: x@example.org")
    send(edi())
    send_due_mail()

    assert mailoutbox[0].subject == "Receipt for S50AAA: Cup & <Shield> Bcc: x@example.org"
    assert mailoutbox[0].recipients() == ["sender@example.org"]
