from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest
from django.db import connection
from django.utils import timezone

from contests.common import outbox
from contests.common.mail_messages import message_for
from contests.common.refusal import RefusedError
from contests.models import Entry, Mail, PublicationKind
from contests.organising.contests.actions import change_contest
from contests.organising.mailings import letters
from contests.organising.mailings.actions import progress_of, start_mailing
from tests.contests.helpers import edi, import_logs, publish_now
from tests.contests.smtp import mail_server

PAGE = "/organise/contests/may/mailings/"
# In the order of their calls, which is that of sending.
EVERYONE = ["oe3ccc@example.org", "s50aaa@example.org", "s51bbb@example.org"]


@pytest.fixture
def smtp(settings):
    with mail_server(settings) as server:
        yield server


@pytest.fixture
def published(contest):
    """S50AAA is not in OE3CCC's log, and has a second band. OK1DDD gave no address."""
    with mock.patch("celery.Task.apply_async"):
        logs = {
            "a.edi": edi("S50AAA", ["S51BBB", "OE3CCC"], RHBBS="s50aaa@example.org"),
            "a2.edi": edi("S50AAA", ["OK1DDD"], RHBBS="S50AAA@example.org", PBand="432 MHz"),
            "b.edi": edi("S51BBB", ["S50AAA"], RHBBS="s51bbb@example.org"),
            "c.edi": edi("OE3CCC", ["OK1DDD"], RHBBS="oe3ccc@example.org"),
            "d.edi": edi("OK1DDD", ["OE3CCC"], RHBBS=""),
            "checklogs/e.edi": edi("S52EEE", ["OK1DDD"], RHBBS="borrowed@example.org"),
        }
        import_logs(contest, logs)
        yield publish_now(contest)


def send_all():
    """As if every wait were over."""
    for _ in range(4):
        Mail.objects.exclude(due_at=None).update(due_at=timezone.now())
        letters.send_mailings()


def test_an_organiser_mails_results_and_certificates(published, contest, organiser, client, smtp):
    change_contest(contest, title="Pohár <&>\r\nBcc: x@example.org")
    publish_now(contest, PublicationKind.FINAL)
    client.force_login(organiser)
    assert "OK1DDD" in client.get(PAGE).text.partition("without an address")[2]

    client.post(f"{PAGE}2/")
    page = client.post(f"{PAGE}2/", follow=True).text
    assert "0 / 3" in page
    assert 'http-equiv="refresh"' in page
    send_all()

    assert smtp.recipients == EVERYONE
    assert "Mailing finished" in client.get(PAGE).text
    message = smtp.messages[1]
    body = message.get_body().get_content()
    assert message["Subject"].strip() == "Final results for S50AAA: Pohár <&> Bcc: x@example.org"
    for words in ("Score: 112 (before checking: 335)", "Rank in 145 MHz SO: 1 of 4", "Lost QSOs: 1"):
        assert words in body
    assert "- OE3CCC (line" in body
    assert "Score: 334" in body
    assert [entry.station for entry in Entry.objects.all() if entry.token in body] == ["S50AAA"] * 2
    report = next(word for word in body.partition("Your report")[2].split() if word.startswith("http"))
    assert "/results/2/logs/" in report
    assert "Download PDF" in client.get(report).text
    files = {part.get_filename(): part.get_content() for part in message.iter_attachments()}
    assert sum(name.startswith("certificate-s50aaa-") for name in files) >= 2
    assert all(data.startswith(b"%PDF") for data in files.values())


def test_preliminary_results_have_no_certificates(published, organiser, smtp):
    start_mailing(published, organiser)
    send_all()
    assert [message.is_multipart() for message in smtp.messages] == [False] * 3


def test_a_refused_address_stops_nobody_and_can_be_tried_again(published, organiser, client, smtp):
    smtp.refusals = {EVERYONE[0]: "550 No such user", EVERYONE[1]: "450 Mailbox busy"}
    mailing = start_mailing(published, organiser)
    letters.send_mailings()
    assert smtp.recipients == [EVERYONE[2]]
    assert [progress_of(mailing)[name] for name in ("sent", "failed", "delayed")] == [1, 1, 1]

    client.force_login(organiser)
    assert "550 No such user" in client.get("/organise/contests/may/failures/").text
    smtp.refusals = {}
    client.post("/organise/contests/may/failures/mail/")
    letters.send_mailings()
    assert sorted(smtp.recipients) == EVERYONE


def test_an_outage_repeats_only_the_mail_in_flight(published, organiser, smtp):
    smtp.drop_after = 1
    mailing = start_mailing(published, organiser)
    letters.send_mailings()
    smtp.stop()
    send_all()
    assert (progress_of(mailing)["sent"], progress_of(mailing)["delayed"]) == (1, 2)

    smtp.start()
    send_all()
    assert sorted(smtp.recipients) == sorted([*EVERYONE, EVERYONE[1]])
    assert len({message["Message-ID"] for message in smtp.messages}) == 3


def test_a_worker_that_dies_loses_nothing(published, organiser, smtp):
    start_mailing(published, organiser)
    with mock.patch.object(outbox, "update", side_effect=SystemExit), pytest.raises(SystemExit):
        letters.send_mailings()
    send_all()
    assert smtp.recipients == [EVERYONE[0], *EVERYONE]


@pytest.mark.django_db(transaction=True)
def test_a_mailing_takes_one_worker_and_receipts_pass_it(published, organiser, contest, smtp):
    start_mailing(published, organiser)
    Mail.objects.create(to="receipt@example.org", subject="Receipt", body="Thank you")

    def other_worker():
        letters.send_mailings()
        outbox.send_due_mail()
        connection.close()

    def meanwhile(mail, attachments):
        if mail.to == EVERYONE[0]:
            with ThreadPoolExecutor() as pool:
                pool.submit(other_worker).result()
        return message_for(mail, attachments)

    with mock.patch("contests.organising.mailings.letters.message_for", meanwhile):
        send_all()
    assert smtp.recipients == ["receipt@example.org", *EVERYONE]


def test_a_new_address_is_mailed_and_the_old_one_gets_no_private_link(published, organiser, smtp):
    start_mailing(published, organiser)
    Entry.objects.filter(station="S51BBB").update(email="new@example.org")
    start_mailing(published, organiser)
    send_all()

    token = Entry.objects.get(station="S51BBB").token
    assert smtp.recipients == [*EVERYONE, "new@example.org"]
    assert [token in message.get_content() for message in smtp.messages] == [False, False, False, True]


def test_newer_results_replace_a_mailing_that_is_under_way(published, contest, organiser, smtp):
    start_mailing(published, organiser)
    start_mailing(publish_now(contest, PublicationKind.FINAL), organiser)
    with pytest.raises(RefusedError, match="newer publication"):
        start_mailing(published, organiser)
    send_all()
    assert [message["Subject"].split()[0] for message in smtp.messages] == ["Final"] * 3


def test_only_the_contests_organisers_see_or_start_anything(published, client, django_user_model):
    client.force_login(django_user_model.objects.create_user("other@example.net", is_organiser=True))
    base = "/organise/contests/may/"
    answers = [client.get(base + path) for path in ("mailings/", "failures/")]
    answers += [client.post(base + path) for path in ("mailings/1/", "failures/", "failures/mail/")]
    assert {answer.status_code for answer in answers} == {403}
    assert not Mail.objects.exists()
