"""What nobody can do under another's call. A manager's view before the deadline is tested with the desk."""

from datetime import timedelta

import pytest
from django.utils import timezone

from contests.desk.held.actions import accept_version, refuse_version
from contests.desk.validation.actions import validate_versions
from contests.entering.mailbox.answering import handle
from contests.entering.senders.known import known_address, set_known_address
from contests.entering.senders.parties import join_parties, keep_apart, kept_apart
from contests.exchange.borrowing.actions import answer_loan, ask_for_logs, continue_loan
from contests.models import Contest, Entry, LoanTerms, PublicationKind, Upload, Version
from contests.results.downloads.files import FILES, VERIFY
from contests.runs.working import bring_up_to_date, working_run
from scoring.verification import verify_zip
from tests.contests.entering.mailbox.letters import letter
from tests.contests.entering.people import Person, subjects_to
from tests.contests.helpers import SUBREGIONAL, confirm, drop, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import rule
from tests.contests.scenes import client_of, manager_of

REAL, FAKE = edi(worked=("S51BBB", "OK1DDD")), edi(worked=("OE3CCC",))
TWO_BANDS = """
title = "Two bands"
bands = { "145 MHz" = 1, "435 MHz" = 1 }
sections.SO = { title = "Single" }
sections.D = { title = "All bands", combine = "sum" }
operating.own_operators = false
entrants.groups = true
"""


@pytest.fixture
def owner(db):
    return Person("owner@example.org")


@pytest.fixture
def impostor(db):
    return Person("impostor@example.org")


def standing(band="145 MHz", slug="may"):
    return Entry.objects.get(station="S50AAA", band=band, contest__slug=slug).current


def working(contest):
    bring_up_to_date(contest.pk)
    return working_run(contest)


def summary_of(contest, version):
    return working(contest).logs.get(entry=version.entry_id).summary


def rows(contest, section):
    return sorted((row.call, row.score) for row in working(contest).rows.filter(table__section=section))


def make_known(organiser, person):
    """By an entry of an earlier contest that was validated."""
    april = make_contest(organiser, "april")
    version = person.send(edi(), to="/contests/april/upload/")
    validate_versions(april, organiser, [version.pk])
    return person.prove()


def test_an_impostor_who_came_first_loses_the_link_with_the_entry(contest, organiser, owner, impostor):
    fake = impostor.send(FAKE)
    link = fake.entry.private_path
    real = owner.send(REAL)
    assert real.status == "held"
    assert "OE3CCC" not in owner.receipt.text + owner.station()
    assert "OK1DDD" not in impostor.get(link).text + impostor.station()

    accept_version(real, organiser)

    for path in (link, f"{link}type/"):
        assert impostor.get(path).status_code == 404
    assert impostor.post(f"{link}withdraw/").status_code == 404
    seen = impostor.station() + impostor.get(fake.upload.get_absolute_url()).text
    assert standing().entry.token not in seen
    assert "OK1DDD" not in seen
    assert impostor.send(FAKE).status == "held"
    assert owner.send(REAL) == standing()


def test_an_imported_log_also_ends_the_impostors_link(contest, organiser, impostor):
    link = impostor.send(FAKE).entry.private_path
    import_logs(contest, {"real.edi": edi(RHBBS="")})
    accept_version(Version.objects.last(), organiser)

    assert impostor.get(link).status_code == 404
    assert standing().entry.email == ""


@pytest.mark.parametrize("through_link", [False, True])
def test_typing_the_owners_address_gains_nothing(contest, owner, impostor, through_link):
    link = impostor.send(FAKE, email=owner.email).entry.private_path
    owner.prove()
    assert "If you did not send it" in owner.station()

    real = owner.send(REAL, to=link) if through_link else owner.send(REAL)
    owner.send(edi("S51BBB"))

    assert standing() == real
    assert impostor.get(link).status_code == 404
    assert "S51BBB" not in impostor.station()
    assert impostor.send(FAKE, email=owner.email).status == "held"


def test_another_countrys_prefix_does_not_choose_the_manager(contest, organiser, owner, impostor):
    slovene = client_of(manager_of("ZRS"))
    impostor.send(edi("EA/S50AAA"))
    assert Entry.objects.get().society.code == "URE"
    real = owner.send(REAL)

    assert owner.email in slovene.get("/organise/contests/may/held/").text
    refuse_version(real, organiser)
    assert Entry.objects.get().society.code == "URE"


def test_when_the_impostor_withdraws_the_real_log_stands(contest, owner, impostor):
    link = impostor.send(edi("EA/S50AAA")).entry.private_path
    owner.send(FAKE)
    real = owner.send(REAL)
    impostor.post(f"{link}withdraw/")

    entry = Entry.objects.get()
    assert (entry.current, entry.society.code, entry.email) == (real, "ZRS", owner.email)
    assert not entry.versions.filter(status="held").exists()
    assert entry.private_path in owner.station()
    assert "accepted" in subjects_to(owner.email)


def test_the_known_sender_is_told_and_replaces_a_stranger_at_once(contest, organiser, owner, impostor):
    make_known(organiser, owner)
    link = impostor.send(FAKE).entry.private_path
    assert "Somebody has sent a log for S50AAA" in subjects_to(owner.email)
    assert owner.email not in impostor.receipt.text

    assert owner.send(REAL) == standing()
    assert impostor.get(link).status_code == 404
    assert "replaced" in subjects_to(impostor.email)
    assert impostor.prove().send(FAKE).status == "held"


def test_on_a_new_device_the_known_sender_needs_only_the_receipts_link(contest, organiser, owner, impostor):
    make_known(organiser, owner)
    impostor.send(FAKE)
    laptop = Person(owner.email)
    real = laptop.send(REAL)
    planted = impostor.send(edi(PBand="432"), email=owner.email)
    assert real.status == "held"

    laptop.prove()

    assert standing() == real
    assert Version.objects.get(pk=planted.pk).sender.email == ""


def test_a_call_is_known_by_its_first_proved_address_unless_a_manager_says_otherwise(
    contest, organiser, owner, impostor
):
    april = make_contest(organiser, "april")
    Contest.objects.filter(slug="april").update(starts_at=april.starts_at - timedelta(minutes=1))
    owner.send(edi(), to="/contests/april/upload/")
    publish_now(april)
    assert known_address("S50AAA") == ""
    publish_now(april, PublicationKind.FINAL)
    assert known_address("S50AAA") == ""
    owner.prove()
    validate_versions(contest, organiser, [impostor.prove().send(FAKE).pk])
    assert known_address("S50AAA") == owner.email

    set_known_address("S50AAA", "New@example.org", organiser)
    assert known_address("S50AAA") == "new@example.org"


@pytest.mark.parametrize("address", ["impostor@example.org", "owner@example.org"])
def test_a_strangers_operators_cost_me_nothing(organiser, owner, impostor, address):
    contest = make_contest(organiser, rulebook_text=TWO_BANDS)
    mine = owner.send(REAL)
    Contest.objects.update(logs_due=timezone.now() - timedelta(hours=2))
    theirs = impostor.send(edi(PBand="432", MOpe1="S51BBB;OK1DDD"), email=address, join="on")
    assert summary_of(contest, mine).score == 112 + 334

    (waiting,) = kept_apart(contest.entries.all())
    assert (waiting.entry, waiting.others, waiting.asked) == (theirs.entry, [mine.entry], True)
    publication = publish_now(contest)
    join_parties(theirs.entry, mine.entry)
    assert summary_of(contest, mine).score == 0
    assert verify_zip(FILES[VERIFY].write(publication)).differences == ()
    keep_apart(theirs.entry)
    assert summary_of(contest, mine).score == 112 + 334


def test_an_impostor_who_came_first_cannot_pull_my_log_in(organiser, owner, impostor):
    contest = make_contest(organiser, rulebook_text=TWO_BANDS)
    theirs = impostor.send(edi(PBand="432", MOpe1="S51BBB;OK1DDD"), email=owner.email)
    assert "only if both senders agree" in owner.prove().review(REAL).text
    mine = owner.send(REAL)
    impostor.post(f"{theirs.entry.private_path}join/{mine.entry_id}/")

    assert summary_of(contest, mine).score == 112 + 334


def test_a_stranger_joins_my_group_only_if_i_agree(organiser, owner, impostor):
    contest = make_contest(organiser, rulebook_text=TWO_BANDS)
    mine = owner.send(REAL, group="Hill", log0__also="D")
    other = impostor.send(edi("S51BBB", ["OE3CCC"], PBand="432"), group="hill", log0__also="D", join="on")
    owner.send(REAL, group="Hill", log0__also="D")  # A correction is no agreement.
    assert rows(contest, "D") == [("HILL", 112), ("HILL", 446)]
    assert "Is S51BBB, 435 MHz yours too?" in subjects_to(owner.email)
    assert "S50AAA" not in impostor.get(other.entry.private_path).text

    owner.post(f"{mine.entry.private_path}join/{other.entry_id}/")
    assert rows(contest, "D") == [("HILL", 558)]


@pytest.mark.parametrize(("call", "group"), [("S51BBB", "S50AAA"), ("S50AAA", "")])
def test_a_strangers_disqualification_does_not_take_my_bands(organiser, owner, impostor, call, group):
    contest = make_contest(organiser, rulebook_text=TWO_BANDS)
    mine = owner.send(REAL)
    other = impostor.send(edi(call, ["OE3CCC"], PBand="432"), group=group)
    rule(other.entry, "disqualify", "By rule 1.")

    assert [summary_of(contest, one).standing for one in (mine, other)] == ["entered", "disqualified"]


def test_a_stranger_adds_no_place_to_my_rover_entry(organiser, owner, impostor):
    contest = make_contest(organiser, rulebook_text=f"{SUBREGIONAL}checking.rover_km = 5")
    first = owner.send(edi())
    second = owner.send(edi(worked=["OE3CCC"], PWWLo="JN76AA"))
    theirs = impostor.send(edi(worked=["OK1DDD"], PWWLo="JN77AA"))

    rows = working(contest).rows.filter(table__kind="band")
    assert sorted(sorted(row.entries) for row in rows) == [
        [first.entry_id, second.entry_id],
        [theirs.entry_id],
    ]


def test_one_senders_bands_count_together_however_they_come(organiser, owner):
    contest = make_contest(organiser, rulebook_text=TWO_BANDS)
    owner.send(edi())
    owner.send(edi(PBand="432"))
    link = Person("b@example.org").send(edi("S51BBB", ["S50AAA"])).entry.private_path
    Person("b@example.org").send(edi("S51BBB", ["S50AAA"], PBand="432"), to=link)
    Person("c@example.org").send(edi("OE3CCC"))
    Person("c@example.org").prove().send(edi("OE3CCC", PBand="432"), join="on")
    for band in ("144", "432"):
        handle(letter(edi("OK1DDD", PBand=band)).as_bytes(), timezone.now())
    import_logs(contest, {"a.edi": edi("S52FFF", RHBBS=""), "b.edi": edi("S52FFF", PBand="432")})

    assert contest.entries.exclude(current=None).count() == 10
    assert kept_apart(contest.entries.all()) == []
    assert {entry.email for entry in contest.entries.filter(station="S52FFF")} == {"private@example.org"}


@pytest.mark.parametrize("borrowed_first", [True, False])
def test_sending_and_withdrawing_leaves_the_borrowed_log(contest, impostor, borrowed_first):
    if borrowed_first:
        import_logs(contest, {"a.edi": REAL}, borrowed=True)
    link = impostor.send(FAKE).entry.private_path
    if not borrowed_first:
        import_logs(contest, {"a.edi": REAL}, borrowed=True)
    assert not standing().borrowed
    impostor.post(f"{link}withdraw/")

    assert (standing().borrowed, standing().qsos) == (True, 2)
    assert impostor.get(link).status_code == 404


def test_a_loan_fills_the_gap_that_a_withdrawal_leaves(contest, organiser, impostor):
    lender = make_contest(organiser, "cup")
    import_logs(lender, {"a.edi": REAL})
    Contest.objects.filter(slug="cup").update(logs_due=timezone.now() - timedelta(hours=2))
    link = impostor.send(FAKE).entry.private_path
    loan = ask_for_logs(contest, lender, organiser)
    answer_loan(loan, organiser, LoanTerms.AFTER_DEADLINE)
    continue_loan(loan.pk)
    impostor.post(f"{link}withdraw/")
    continue_loan(loan.pk)

    assert (standing().borrowed, standing().qsos) == (True, 2)


@pytest.mark.parametrize("to", ["/contests/may/upload/", "/upload/"])
def test_claims_stay_hidden_while_a_timely_file_can_still_be_sent(contest, client, pass_deadline, to):
    def claims():
        return [log["claimed_score"] for log in client.get("/api/v1/contests/may/logs/").json()["results"]]

    Person("rival@example.org").send(edi("S51BBB", ["OK1DDD"]))
    address = drop(edi(), to=to)
    Upload.objects.update(received_at=timezone.now() - timedelta(minutes=10))
    pass_deadline()
    assert claims() == [None]

    confirm(address, log0__section="MO")
    assert not standing().late
    assert claims() == [223, 112]


def test_files_parked_in_another_contest_are_late_once_the_claims_show(
    contest, organiser, pass_deadline, client
):
    make_contest(organiser, "cup")
    address = drop(edi(), to="/contests/cup/upload/")
    Upload.objects.update(received_at=timezone.now() - timedelta(minutes=10))
    pass_deadline()
    client.post(address, {"contest": "may"})
    confirm(address)

    assert standing().late


def test_a_mailed_log_that_is_finished_after_the_claims_show_waits(contest, pass_deadline):
    handle(letter(edi(PSect="Gold")).as_bytes(), timezone.now() - timedelta(minutes=10))
    pass_deadline()
    confirm(Upload.objects.get().get_absolute_url())

    assert (Version.objects.get().hold, Version.objects.get().late) == ("answered_late", False)


def test_after_the_deadline_nobody_chooses_between_two_logs_of_their_own(contest, owner, pass_deadline):
    first = owner.send(edi())
    second = Person(owner.email).send(edi(PSect="MO"), log0__section="MO")
    pass_deadline()
    owner.prove().post(f"/entry/my-station/logs/{second.pk}/use/")

    assert standing() == first
