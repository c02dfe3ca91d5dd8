from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from unittest import mock

import pytest
from django.db import connection

from contests import tasks
from contests.desk.complaints.actions import answer_complaint, complain
from contests.desk.held.actions import accept_version
from contests.desk.unsettled import unsettled
from contests.models import Contest, Mail, Publication, Status, User, Version
from contests.models.desk import Dismissal
from contests.organising.autopilot.actions import set_autopilot, take_step
from contests.organising.contests.actions import change_contest, create_contest
from contests.organising.series.actions import create_series
from contests.results.series.standings import standings_of
from contests.runs.working import bring_up_to_date
from scoring.rulebook import load_rulebook
from tests.contests.helpers import PERIOD, SUBREGIONAL, import_logs, send
from tests.contests.organising.years import all_work_all, at, clock_at, log_in, sweep
from tests.contests.scenes import client_of

DESK = "/organise/contests/may/"
CALLS = ("S50AAA", "S51BBB", "OE3CCC")
# The contest ends on Sunday 5 May 2024. By the IARU rules of 2018, preliminary results are due on the third
# Sunday after it, and validation ends on the fifth.
PRELIMINARY, VALIDATED = at(2024, 5, 27), at(2024, 6, 10)
MINUTE = timedelta(minutes=1)


@pytest.fixture
def clock():
    with clock_at(PERIOD.end) as clock:
        yield clock


@pytest.fixture
def empty(organiser, clock):
    return create_contest(
        organiser, slug="may", title="May", rulebook_text=SUBREGIONAL, period=PERIOD, autopilot=True
    )


@pytest.fixture
def contest(empty):
    all_work_all(empty, CALLS)
    bring_up_to_date(empty.pk)
    return empty


def published():
    return list(Publication.objects.order_by("id").values_list("kind", flat=True))


def stops(mailoutbox):
    return [mail for mail in mailoutbox if "autopilot has stopped" in mail.subject]


def test_a_routine_contest_needs_nobody(contest, clock, mailoutbox):
    clock.go_to(PRELIMINARY - MINUTE)
    assert published() == []
    clock.go_to(PRELIMINARY)
    assert published() == ["preliminary"]
    assert sorted(mail.to[0] for mail in mailoutbox) == sorted(
        f"{call.lower()}@example.org" for call in CALLS
    )
    assert "You can complain until 10 Jun 2024, 00:00 UTC." in mailoutbox[0].body
    assert "Complain about a QSO" in mailoutbox[0].body

    clock.go_to(VALIDATED)
    assert published() == ["preliminary"]
    clock.go_to(VALIDATED + MINUTE)
    clock.go_to(VALIDATED + timedelta(days=200))
    assert published() == ["preliminary", "final"]
    assert [(bool(mail.attachments), "complain" in mail.body) for mail in mailoutbox[3:]] == [
        (True, False)
    ] * 3


def test_final_results_wait_for_validation_and_for_a_new_complaint_period(contest, clock, organiser):
    change_contest(contest, validation_due=at(2024, 7, 1))
    clock.go_to(PRELIMINARY)
    clock.go_to(at(2024, 6, 30))
    corrected = {"kind": "preliminary", "note": "Corrected", "revision": Contest.objects.get().revision}
    client_of(organiser).post(f"{DESK}publish/", corrected)
    clock.go_to(at(2024, 7, 13))
    assert published() == ["preliminary"] * 2
    clock.go_to(at(2024, 7, 14, 1))
    assert published()[-1] == "final"


def test_it_does_nothing_unless_chosen(contest, clock, organiser):
    client = client_of(organiser)
    client.post(f"{DESK}autopilot/")
    clock.go_to(PRELIMINARY)
    take_step(contest.pk)  # A message that was already on its way.
    assert published() == []

    client = client_of(organiser)
    assert "As soon as you turn it on" in client.get(DESK).text
    client.post(f"{DESK}autopilot/", {"on": ""})
    sweep()
    assert published() == ["preliminary"]


def test_it_stops_for_a_held_log_tells_once_and_goes_on(contest, clock, organiser, mailoutbox):
    partner = User.objects.create_user("partner@example.net")
    create_series(partner, slug="year", title="Year", rulebook_text=SUBREGIONAL).contests.add(contest)
    import_logs(contest, {"again.edi": log_in(contest, "S50AAA", ["S51BBB"])})
    for days in range(3):
        clock.go_to(PRELIMINARY + timedelta(days=days))
    assert published() == []
    assert sorted(mail.to[0] for mail in stops(mailoutbox)) == [organiser.email, partner.email]
    assert "S50AAA" in stops(mailoutbox)[0].body
    assert "A held log could change an award" in client_of(organiser).get(DESK).text

    accept_version(Version.objects.get(status=Status.HELD), organiser)
    clock.go_to(clock.time + MINUTE)
    assert published() == ["preliminary"]
    assert Contest.objects.get().autopilot_stop == {}


def test_a_complaint_holds_final_results_until_it_is_answered(contest, clock, organiser, mailoutbox):
    clock.go_to(PRELIMINARY)
    entry = contest.entries.get(station="S50AAA")
    complaint = complain(entry, int(entry.current.log.records["line"][0]), "Look again.")
    clock.go_to(VALIDATED + MINUTE)
    assert (published(), len(stops(mailoutbox))) == (["preliminary"], 1)
    answer_complaint(complaint, organiser, "It stands.")
    clock.go_to(clock.time + MINUTE)
    assert published() == ["preliminary", "final"]


def test_it_waits_for_a_run_and_stops_for_one_that_fails(contest, clock):
    clock.time = PRELIMINARY
    import_logs(contest, {"d.edi": log_in(contest, "OK1DDD", ["S50AAA"])})
    take_step(contest.pk)
    assert (published(), Contest.objects.get().autopilot_stop) == ([], {})
    Contest.objects.update(run_failed_at=clock.time)
    take_step(contest.pk)
    assert list(Contest.objects.get().autopilot_stop) == ["failed"]


def test_a_crash_leaves_nothing_half_done(contest, clock, mailoutbox):
    clock.time = PRELIMINARY
    with mock.patch.object(Mail.objects, "bulk_create", side_effect=SystemExit), pytest.raises(SystemExit):
        take_step(contest.pk)
    assert (published(), Contest.objects.get().publication) == ([], None)
    clock.go_to(PRELIMINARY + MINUTE)
    assert (published(), len(mailoutbox)) == (["preliminary"], 3)


@pytest.mark.django_db(transaction=True)
def test_four_workers_at_once_publish_and_mail_once(contest, clock):
    def worker(_number):
        take_step(contest.pk)
        connection.close()

    clock.time = PRELIMINARY
    with mock.patch("celery.canvas.Signature.apply_async"), ThreadPoolExecutor(4) as pool:
        list(pool.map(worker, range(4)))
    assert (published(), Mail.objects.exclude(mailing=None).count()) == (["preliminary"], 3)


def test_a_round_without_logs_closes_and_only_a_ranked_log_reopens_it(empty, clock):
    import_logs(empty, {"checklogs/a.edi": log_in(empty, "OK1DDD", ["S50AAA"])})
    clock.go_to(PRELIMINARY)
    assert Contest.objects.get().phase == "closed"

    send(log_in(empty, "S51BBB", ["S50AAA"]))  # Late, and so a check log.
    clock.go_to(PRELIMINARY + MINUTE)
    assert Contest.objects.get().phase == "closed"

    all_work_all(empty, ["S50AAA", "OE3CCC"])
    clock.go_to(PRELIMINARY + 2 * MINUTE)
    assert (Contest.objects.get().phase, Contest.objects.get().closed_at) == ("preliminary", None)


def test_an_organiser_closes_only_an_empty_contest_after_its_deadline(empty, clock, organiser):
    set_autopilot(Contest.objects.all(), False)
    assert "Only a contest that" in client_of(organiser).post(f"{DESK}close/", follow=True).text
    clock.go_to(PRELIMINARY)
    client = client_of(organiser)
    assert "Close without results" in client.get(f"{DESK}publish/").text
    client.post(f"{DESK}close/")
    assert Contest.objects.get().phase == "closed"
    change_contest(empty, logs_due=at(2024, 6, 1))
    assert Contest.objects.get().phase == "open"


def test_publish_and_mail_is_one_step_that_leads_to_the_desk(contest, organiser):
    client, form = client_of(organiser), {"kind": "preliminary", "revision": Contest.objects.get().revision}
    answers = [client.post(f"{DESK}publish/", form | {"mail": ""}) for _click in range(2)]
    assert [answer.url for answer in answers] == [DESK] * 2
    assert (published(), Mail.objects.exclude(mailing=None).count()) == (["preliminary"], 3)


def test_publishing_warns_of_what_is_unsettled_before_preliminary_results_too(contest, organiser):
    import_logs(contest, {"again.edi": log_in(contest, "S50AAA", ["S51BBB"])})
    assert "A held log could change an award: S50AAA" in client_of(organiser).get(f"{DESK}publish/").text


def test_the_sweep_wakes_it(contest, clock):
    with mock.patch("contests.tasks.wake") as wake:
        tasks.sweep()
        assert mock.call("run_autopilot", contest.pk) not in wake.mock_calls
        clock.time = PRELIMINARY
        tasks.sweep()
        assert mock.call("run_autopilot", contest.pk) in wake.mock_calls
    tasks.run_autopilot(contest.pk)
    assert published() == ["preliminary"]


def test_a_habit_that_was_dismissed_stops_no_later_round_unless_it_grows(organiser, clock):
    sessions = [(PERIOD, ()), *load_rulebook("iaru-r1-subregional").calendar(2025)[:3]]
    series = create_series(
        organiser, slug="year", title="Year", rulebook_text=SUBREGIONAL, sessions=sessions, autopilot=True
    )
    first, same, dearer, other_sender = standings_of(series).rounds
    for contest, count, sender in (
        (first, 6, "a"),
        (same, 7, "a"),
        (dearer, 12, "a"),
        (other_sender, 6, "b"),
    ):
        all_work_all(contest, ["S51BBB", "OE3CCC"])
        log = log_in(contest, "S50AAA", ["OK1DDD"] * count, RHBBS=f"{sender}@example.org")
        for letter in "ABCDEFGHIJKL":
            log = log.replace(b"OK1DDD", f"OK2{letter * 3}".encode(), 1)
        import_logs(contest, {"uniques.edi": log})
    clock.go_to(PRELIMINARY)
    for doubt in unsettled(first):
        Dismissal.objects.create(
            version=doubt.entry.current, key=doubt.code, at_stake=doubt.at_stake, author=organiser
        )
    clock.go_to(at(2025, 12, 1))
    assert [bool(contest.publication) for contest in standings_of(series).rounds] == [
        True,
        True,
        False,
        False,
    ]
    assert "many_uniques" in [doubt.code for doubt in unsettled(same)]
