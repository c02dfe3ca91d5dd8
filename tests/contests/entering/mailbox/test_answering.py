import re
from datetime import timedelta

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from contests.entering.mailbox import answering
from contests.entering.mailbox.parsing import Envelope
from contests.models import Entry, Letter, Mail, Version
from scoring.readers import read_file
from scoring.writers.adif import write_adif
from scoring.writers.cabrillo import write_cabrillo
from scoring.writers.rsgb import write_rsgb_cover, write_rsgb_qsos
from tests.contests.entering.mailbox.letters import letter
from tests.contests.helpers import confirm, edi, make_contest, send, zip_of

pytestmark = pytest.mark.django_db

LOG = read_file("log.edi", edi())[0].log
TEXT = edi().decode()
PICTURE = ("logo.png", b"\x89PNG\r\n\x1a\n" + bytes(99), "image/png")


@pytest.fixture(autouse=True)
def _address(settings):
    settings.MAILBOX = {"address": "logs@example.net"}


def reply_to(message, received_at=None):
    before = list(Mail.objects.values_list("pk", flat=True))
    answering.handle(message.as_bytes(), received_at or timezone.now())
    return Mail.objects.exclude(pk__in=before).filter(to=message["From"]).first()


def link_to_finish(reply):
    return re.search(r"your e-mail arrived:\nhttp://[^/]+(\S+)", reply.body)[1]


def html_only():
    message = letter()
    message.set_content(
        f"<p>Hi &amp; 73</p><div>{'</div><div>'.join(TEXT.splitlines())}</div>", subtype="html"
    )
    return message


WAYS = {
    "attached": lambda: letter(edi(), PICTURE, ("smime.p7s", b"0\x82", "application/pkcs7-signature")),
    "as text": lambda: letter(("jurnal ș.txt", edi(), "text/plain")),
    "mislabelled": lambda: letter(("log", edi(), "image/x-edi")),
    "zipped": lambda: letter(("logs.zip", zip_of({"a/log.edi": edi()}), "application/zip")),
    "forwarded": lambda: letter(letter(edi(), sender="other@example.org")),
    "saved message": lambda: letter(("fwd.eml", letter(edi()).as_bytes(), "application/octet-stream")),
    "pasted": lambda: letter(PICTURE, text=f"Hello,\n\n{TEXT}\n73 de Ana\n-- \nSent from a phone"),
    "quoted": lambda: letter(text="See below\n" + "".join(f"> {line}\n" for line in TEXT.splitlines())),
    "pasted in HTML": html_only,
    "pasted and attached": lambda: letter(edi(), text=TEXT),
    "Cabrillo": lambda: letter(write_cabrillo(LOG), subject="Section: SO"),
    "pasted Cabrillo": lambda: letter(text=f"Hi\n{write_cabrillo(LOG).decode()}73", subject="Section: SO"),
    "ADIF": lambda: letter(write_adif(LOG), subject="Section: SO"),
    "RSGB": lambda: letter(
        ("a.log", write_rsgb_qsos(LOG), "text/plain"), ("a.cov", write_rsgb_cover(LOG), "text/plain")
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_mailing_a_log_gives_the_receipt(contest, way):
    message = WAYS[way]()
    reply = reply_to(message)
    version = Version.objects.get()
    assert (version.qsos, version.claimed_score, version.sections) == (1, 112, ["SO"])
    assert (reply.subject, reply.in_reply_to) == ("Receipt for S50AAA: May", message["Message-ID"])
    assert version.entry.private_path in reply.body
    assert (Letter.objects.get().outcome, Mail.objects.count()) == ("entered", 1)


def test_the_reply_says_what_to_correct_and_the_good_log_is_entered(contest):
    pdf = ("log.pdf", b"%PDF-1.4", "application/pdf")
    reply = reply_to(letter(pdf, edi(), ("old.edi", edi(day="230101"), "text/plain")))
    assert Version.objects.get().entry.private_path in reply.body
    assert re.search(r"- log.pdf: .*PDF", reply.body)
    assert "- old.edi: No contest here fits" in reply.body


@pytest.mark.parametrize(("header", "asked"), [({"PSect": ""}, "Section"), ({"PWWLo": ""}, "locator")])
def test_a_missing_answer_is_asked_for_on_the_site(contest, client, header, asked):
    reply = reply_to(letter(edi(**header)))
    assert asked.lower() in reply.body
    assert not Version.objects.exists()
    assert asked in client.get(link_to_finish(reply)).text


def test_a_log_finished_after_the_deadline_was_still_sent_in_time(contest, pass_deadline):
    pass_deadline()
    confirm(link_to_finish(reply_to(letter(edi(PSect="")), timezone.now() - timedelta(days=1))))
    assert not Version.objects.get().late


def test_two_logs_for_one_band_are_left_to_their_sender(contest):
    reply = reply_to(letter(edi(), edi(worked=["OE3CCC"])))
    assert "Send only one of them" in reply.body
    assert not Version.objects.exists()


def test_an_address_alone_replaces_nothing_and_learns_nothing(contest):
    first = send(edi(worked=["OK1DDD"]), email="ana@example.org")
    reply = reply_to(letter(edi()))
    entry = Entry.objects.get()
    assert (entry.current, Version.objects.last().hold) == (first, "no_link")
    for secret in (entry.token, Entry.objects.get().token, "Claimed score: 334", "Version"):
        assert secret not in reply.body


def test_quoting_the_private_link_replaces_the_log(contest):
    receipt = reply_to(letter(edi()))
    reply_to(letter(edi(worked=["OE3CCC"]), text=receipt.body))
    current = Entry.objects.get().current
    assert (current.number, current.claimed_score) == (2, 223)


def test_another_stations_link_replaces_nothing(contest):
    first = send(edi())
    own = reply_to(letter(edi("S51BBB", ["S50AAA"])))
    reply = reply_to(letter(edi(worked=["OE3CCC"]), text=own.body))
    assert Entry.objects.get(station="S50AAA").current == first
    assert first.entry.token not in reply.body


def test_of_two_contests_the_subject_or_the_sender_chooses(contest, organiser, client):
    other = make_contest(organiser, "may-cup")
    reply = reply_to(letter(edi()))
    assert "Several contests" in reply.body
    assert not Version.objects.exists()
    assert "May-Cup" in client.get(link_to_finish(reply)).text
    reply_to(letter(edi(), subject="S50AAA MAY-CUP"))
    assert Entry.objects.get().contest == other
    page = client.get(other.get_absolute_url()).text
    assert "mailto:logs@example.net?subject=may-cup" in page


def test_a_romanian_entry_takes_its_category_from_the_subject(organiser):
    make_contest(organiser, rulebook_text='extends = "yo-championship"\n')
    reply_to(letter(edi("YO5AAA", PSect=""), subject="YO5AAA categoria A, D"))
    version = Version.objects.get()
    assert (version.sections, version.declared["club_call"]) == (["A", "D"], None)


@pytest.mark.parametrize(
    "machine",
    [
        {"Auto_Submitted": "auto-replied"},
        {"Return_Path": "<>"},
        {"Precedence": "Bulk"},
        {"List_Id": "<vhf.example.org>"},
        {"X_Autoreply": "yes"},
        {"subject": "Automatic reply: Receipt"},
        {"sender": "MAILER-DAEMON@example.org"},
        {"sender": "no-reply@example.org"},
        {"sender": "Logs+may@example.net"},
        {"sender": "robot@localhost"},
        {"sender": "nobody"},
    ],
    ids=str,
)
def test_machines_are_not_answered(contest, machine):
    reply_to(letter(edi(), **machine))
    assert (Letter.objects.get().outcome, Mail.objects.count(), Version.objects.count()) == ("ignored", 0, 0)


def test_replies_to_one_sender_are_bounded_but_their_logs_are_taken(contest, monkeypatch):
    monkeypatch.setattr(answering, "REPLIES", 4)
    assert [bool(reply_to(letter(Auto_Submitted="no"))) for _ in range(4)] == [True, True, True, False]
    assert reply_to(letter(edi()))
    assert not reply_to(letter(edi("S51BBB", ["S50AAA"]), sender="ANA@example.org"))
    assert Entry.objects.count() == 2
    Letter.objects.update(handled_at=timezone.now() - timedelta(hours=25))
    assert reply_to(letter())


WHOLE = letter(edi(), letter(text=TEXT), subject="Șir", sender="Ană <ana@example.org>").as_bytes()


@given(st.integers(0, len(WHOLE)), st.integers(0, 40), st.binary(max_size=20))
def test_a_damaged_message_can_be_taken_apart_and_stored(start, length, noise):
    envelope = Envelope(WHOLE[:start] + noise + WHOLE[start + length :])
    envelope.is_from_a_person(())
    assert (envelope.subject + envelope.sender + envelope.fingerprint).isprintable()
    assert all(name.isprintable() for name, _ in envelope.contents().files)
