"""Against a real dovecot."""

from datetime import timedelta
from datetime import timezone as zone
from uuid import uuid4

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from contests.entering.mailbox import answering, polling
from contests.models import Letter, Mail, Mailbox, Version
from robot import outside
from tests.contests.entering.mailbox.dovecot import PASSWORD, running_dovecot
from tests.contests.entering.mailbox.letters import letter
from tests.contests.helpers import edi

pytestmark = pytest.mark.django_db


class Crash(BaseException):
    """Nothing catches it, as nothing does a killed worker."""


@pytest.fixture(scope="module")
def dovecot():
    with running_dovecot() as server:
        yield server


@pytest.fixture
def imap(dovecot, settings, monkeypatch):
    user = uuid4().hex
    monkeypatch.setenv("MAILBOX_URL", f"imap+ssl://{user}:{PASSWORD}@127.0.0.1:{dovecot.port}/Logs")
    monkeypatch.setenv("MAILBOX_ADDRESS", "logs@example.net")
    monkeypatch.setenv("MAILBOX_CA_FILE", dovecot.ca_file)
    settings.MAILBOX = outside.mailbox()
    with dovecot.client(user) as client:
        client.normalise_times = False
        client.create_folder("Logs")
        yield client


def calls():
    return [version.header["call"] for version in Version.objects.all()]


def outcomes():
    return list(Letter.objects.order_by("id").values_list("outcome", flat=True))


@pytest.mark.parametrize("starttls", [False, True])
def test_a_log_is_entered_once_and_the_mailbox_is_left_as_it_was(contest, imap, dovecot, settings, starttls):
    if starttls:
        settings.MAILBOX |= {"starttls": True, "port": dovecot.plain_port}
    imap.append("Logs", letter(edi()).as_bytes())
    polling.read_mailbox()
    polling.read_mailbox()
    assert calls() == ["S50AAA"]
    assert Version.objects.get().entry.private_path in Mail.objects.get(to="ana@example.org").body
    imap.select_folder("Logs")
    assert imap.search(["UNSEEN", "UNDELETED"]) == [1]


def test_the_time_of_receipt_decides_lateness(contest, imap):
    contest.logs_due = due = timezone.now().replace(microsecond=0) - timedelta(days=2)
    contest.save(update_fields=["logs_due"])
    in_time = (due - timedelta(minutes=1)).astimezone(zone(timedelta(hours=3)))
    imap.append("Logs", letter(edi(), Date=timezone.now()).as_bytes(), msg_time=in_time)
    backdated = letter(edi("S51BBB", ["S50AAA"]), Date=due - timedelta(days=1))
    imap.append("Logs", backdated.as_bytes(), msg_time=due + timedelta(minutes=1))
    polling.read_mailbox()
    first, second = Version.objects.all()
    assert (first.late, first.check_log, first.received_at) == (False, False, in_time)
    assert (second.late, second.check_log) == (True, True)


def test_renumbered_messages_are_not_handled_again(contest, imap):
    old = [letter(edi()).as_bytes(), letter().as_bytes()]
    for message in old:
        imap.append("Logs", message)
    polling.read_mailbox()
    before = Mailbox.objects.get().uid_validity
    imap.delete_folder("Logs")
    imap.create_folder("Logs")
    for message in (letter(edi("S51BBB", ["S50AAA"])).as_bytes(), *old):
        imap.append("Logs", b"X-Migrated: yes\r\n" + message)
    polling.read_mailbox()
    assert Mailbox.objects.get().uid_validity != before
    assert calls() == ["S50AAA", "S51BBB"]
    assert Mail.objects.count() == 3


@pytest.mark.parametrize(("module", "step"), [(answering, "queue_mail"), (polling, "handle")])
def test_a_crash_before_or_after_the_commit_repeats_nothing(contest, imap, monkeypatch, module, step):
    imap.append("Logs", letter(edi()).as_bytes())
    real = getattr(module, step)

    def then_crash(*arguments, **keywords):
        real(*arguments, **keywords)
        raise Crash

    with monkeypatch.context() as patch:
        patch.setattr(module, step, then_crash)
        with pytest.raises(Crash):
            polling.read_mailbox()
    polling.read_mailbox()
    assert (calls(), Mail.objects.count()) == (["S50AAA"], 1)


def test_huge_broken_and_deadly_messages_do_not_block_the_rest(contest, imap, monkeypatch):
    real = answering.send_mailed_logs

    def enter(envelope, *rest):
        if fault := {"deadly": Crash, "faulty": KeyError}.get(envelope.subject):
            raise fault
        return real(envelope, *rest)

    monkeypatch.setattr(answering, "send_mailed_logs", enter)
    monkeypatch.setattr(polling, "MAX_BYTES", 100_000)
    imap.append("Logs", letter(("shack.jpg", bytes(100_000), "image/jpeg")).as_bytes())
    imap.append("Logs", b"\xff\xfe not a message")
    for message in (letter(subject="faulty"), letter(subject="deadly"), letter(edi())):
        imap.append("Logs", message.as_bytes())
    for _ in range(3):
        with pytest.raises(Crash):
            polling.read_mailbox()
    polling.read_mailbox()
    assert outcomes() == ["too_large", "ignored", "failed", "failed", "entered"]
    assert "larger than" in Mail.objects.order_by("id").first().body


@pytest.mark.parametrize(("empty_polls", "outcome"), [(2, "entered"), (10, "failed")])
def test_an_empty_answer_is_asked_for_again_and_never_passed_over_unseen(
    contest, imap, monkeypatch, empty_polls, outcome
):
    imap.append("Logs", letter(edi()).as_bytes())
    with monkeypatch.context() as patch:
        patch.setattr(polling.IMAPClient, "fetch", lambda *_: {})
        for _ in range(empty_polls):
            polling.read_mailbox()
    assert "gave nothing" in Mailbox.objects.get().error
    polling.read_mailbox()
    assert outcomes() == [outcome]


def test_a_mailboxs_past_is_not_answered(contest, imap):
    imap.append("Logs", letter().as_bytes(), msg_time=timezone.now() - timedelta(days=40))
    imap.append("Logs", letter(edi()).as_bytes(), msg_time=timezone.now() - timedelta(days=20))
    polling.read_mailbox()
    assert outcomes() == ["entered"]


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"ca_file": None}, "certificate"),
        ({"password": "wrong-horse"}, "password"),
        ({"folder": "x"}, "folder"),
    ],
)
def test_a_wrong_setting_is_explained_without_the_credentials(
    imap, settings, caplog, admin_client, wrong, said
):
    settings.MAILBOX |= wrong
    imap.append("Logs", letter().as_bytes())
    polling.read_mailbox()
    page = admin_client.get("/mailbox/").text
    assert said in caplog.text
    assert said in page
    assert "horse" not in caplog.text + page
    assert not Letter.objects.exists()


def test_it_is_off_unless_configured(contest, client):
    polling.read_mailbox()
    assert not Mailbox.objects.exists()
    assert "mailto:" not in client.get(contest.get_absolute_url()).text


@pytest.mark.parametrize(
    "url", ["imap://a%40b.org:horse@mail.example.org", "imaps://:horse@x", "imaps://a:horse@mail.example.org"]
)
def test_a_mailbox_needs_tls_a_user_and_an_address(monkeypatch, url):
    monkeypatch.setenv("MAILBOX_URL", url)
    monkeypatch.delenv("MAILBOX_ADDRESS", raising=False)
    with pytest.raises(ImproperlyConfigured, match="MAILBOX_") as problem:
        outside.mailbox()
    assert "horse" not in str(problem.value)
