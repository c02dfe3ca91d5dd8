import re
from datetime import timedelta

import pytest

from contests.common.refusal import RefusedError
from contests.desk.held.actions import accept_version
from contests.exchange.borrowing.actions import answer_loan, ask_for_logs, continue_loan, loans_due
from contests.models import Contest, Loan, LoanTerms, Mail, Version
from contests.runs.working import bring_up_to_date
from tests.contests import helpers
from tests.contests.exchange.people import move
from tests.contests.helpers import edi, import_logs, make_contest, publish_now, scores, send

pytestmark = pytest.mark.django_db

THEIRS = edi("S51BBB", ["OE3CCC"])


@pytest.fixture
def lender(django_user_model):
    lender = make_contest(django_user_model.objects.create_user("lender@example.net"), "cup")
    import_logs(lender, {"a.edi": THEIRS})
    return lender


def lend(contest, lender, terms=LoanTerms.AFTER_DEADLINE):
    move(lender, logs_due=-1)
    loan = ask_for_logs(contest, lender, contest.organisers.get())
    answer_loan(loan, lender.organisers.get(), terms)
    return borrowed(contest)


def borrowed(contest):
    for loan in Loan.objects.all():
        continue_loan(loan.pk)
    assert not loans_due().exists()
    return sorted(contest.entries.filter(current__borrowed=True).values_list("station", flat=True))


def test_logs_are_lent_once_the_deadline_has_passed_and_the_organiser_agrees(
    contest, lender, organiser, client
):
    send(edi(worked=["S51BBB", "OK1DDD"]))
    client.force_login(organiser)
    client.post("/organise/may/borrow/", {"lender": lender.pk})
    assert "/organise/cup/borrow/" in Mail.objects.get(to="lender@example.net").body
    loan, yes = Loan.objects.get(), {"terms": "after_deadline"}
    assert client.post(f"/organise/cup/borrow/{loan.pk}/", yes).status_code == 403
    assert client.post(f"/organise/may/borrow/{loan.pk}/", yes).status_code == 404
    move(lender, logs_due=-1)
    assert borrowed(contest) == []
    move(lender, logs_due=1)
    client.force_login(lender.organisers.get())
    assert "public before ours" in client.get("/organise/cup/borrow/").text
    client.post(f"/organise/cup/borrow/{loan.pk}/", yes)
    assert borrowed(contest) == []
    move(lender, logs_due=-1)
    assert borrowed(contest) == ["S51BBB"]
    copy = Version.objects.get(borrowed=True)
    assert (copy.email, copy.entry.email, list(copy.upload.files.all())) == ("", "", [])
    client.force_login(organiser)
    assert "1 log borrowed" in client.get("/organise/may/borrow/").text


def test_otherwise_the_logs_wait_for_the_lenders_results_and_are_those_published(contest, lender):
    assert lend(contest, lender, LoanTerms.DECLINED) == []
    assert lend(contest, lender, LoanTerms.AFTER_RESULTS) == []
    publish_now(lender)
    import_logs(lender, {"b.edi": edi("OK1DDD")})
    assert borrowed(contest) == ["S51BBB"]
    publish_now(lender)
    assert borrowed(contest) == ["OK1DDD", "S51BBB"]
    with pytest.raises(RefusedError, match="already been lent"):
        lend(contest, lender, LoanTerms.DECLINED)


def test_a_borrowed_log_checks_qsos_and_follows_a_correction(contest, lender):
    send(edi())
    import_logs(lender, {"a.edi": edi("S51BBB", ["S50AAA"]).replace(b";59;001;59", b";59;007;59")})
    correction = Version.objects.last()
    lend(contest, lender)
    accept_version(correction, lender.organisers.get())
    borrowed(contest)
    assert contest.entries.get(station="S51BBB").current.number == 2
    assert scores(publish_now(contest).run) == {"S50AAA": 0}


def test_a_borrowed_log_never_displaces_or_blocks_a_stations_own(contest, lender):
    import_logs(lender, {"b.edi": edi(), "checklogs/c.edi": edi("OK1DDD")})
    send(edi(worked=["OE3CCC"]))
    assert lend(contest, lender) == ["S51BBB"]
    own = send(edi("S51BBB", ["S50AAA"]))
    assert (own.status, own.check_log, own.sender_has_link) == ("accepted", False, True)
    import_logs(lender, {"d.edi": edi("OE3CCC")})
    assert borrowed(contest) == ["OE3CCC"]


def test_a_held_log_that_takes_a_borrowed_ones_place_gives_its_sender_the_link(contest, lender, organiser):
    send(edi())
    lend(contest, lender)
    publish_now(contest)
    own = send(edi("S51BBB", ["S50AAA"]))
    accept_version(own, organiser)
    assert Version.objects.get(pk=own.pk).sender_has_link


def test_only_a_concurrent_contest_can_be_asked(contest, lender, organiser):
    week = timedelta(days=7)
    Contest.objects.filter(pk=lender.pk).update(
        starts_at=lender.starts_at + week, ends_at=lender.ends_at + week
    )
    with pytest.raises(RefusedError, match="same time"):
        ask_for_logs(contest, lender, organiser)


def test_the_public_list_shows_the_romanian_threshold(organiser, lender, client, monkeypatch):
    contest = make_contest(organiser, "yo", 'extends = "yo-championship"\n')
    romanians = ["YO2AAA", "YO3BBB", "YO5CCC"]
    for call in romanians:
        monkeypatch.setitem(helpers.LOCATORS, call, "KN16AA")
    import_logs(lender, {"b.edi": edi("OE3CCC", romanians), "c.edi": edi("OK1DDD", romanians[:2])})
    lend(contest, lender)
    bring_up_to_date(contest.pk)
    assert "OE3CCC" not in client.get("/contests/yo/borrowed/").text
    move(contest, logs_due=-1)
    text = " ".join(re.sub("<[^>]*>", " ", client.get("/contests/yo/borrowed/").text).split())
    assert "at least 3 stations in this area: Romania" in text
    assert "OE3CCC 145 MHz Used Cup OK1DDD 145 MHz Not used Cup" in text
