from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django.utils.html import escape

from contests.models import Contest, User
from scoring.rulebook import builtin_names, load_rulebook
from scoring.simulation import plan_for, simulate_contest
from scoring.simulation.files import edi_file
from tests.contests.helpers import confirm, drop, edi, import_logs, make_contest, publish_now, send


@pytest.fixture
def desk(client, organiser):
    client.force_login(organiser)
    return client


def test_a_contest_is_made_from_a_rulebook_a_year_and_a_round(desk, organiser):
    desk.post("/organise/new/?rulebook=iaru-r1-subregional&year=2016", {"round": "1"})

    contest = organiser.contests.get()
    assert contest.slug == "iaru-region-1-subregional-contest-may-2016"
    # The first full weekend of May, and the second Monday after it.
    assert contest.starts_at == datetime(2016, 5, 7, 14, tzinfo=UTC)
    assert contest.logs_due == datetime(2016, 5, 16, 23, 59, 59, tzinfo=UTC)
    again = desk.post("/organise/new/?rulebook=iaru-r1-subregional&year=2016", {"round": "1"})
    assert "already a contest" in again.text


@pytest.mark.parametrize("name", builtin_names())
def test_every_rulebook_takes_a_contest_from_creation_to_results(desk, name):
    dates = {"round": "0", "starts_at": "2024-05-04T14:00", "ends_at": "2024-05-05T14:00"}
    desk.post(f"/organise/new/?rulebook={name}&year=2024", dates)

    contest, original = Contest.objects.get(), load_rulebook(name)
    assert (contest.rulebook, list(contest.rulebook.sections)) == (original, list(original.sections))
    assert "Send your log" in desk.get(contest.get_absolute_url()).text

    plan = plan_for(original, contest.period)
    own, *others = simulate_contest(replace(plan, bands=plan.bands[:2], median_qsos=8), entrants=4).logs
    address = drop(edi_file(own, ""), to=f"{contest.get_absolute_url()}upload/")
    form = desk.get(address).context["review"].ready[0].form
    offered = {field.html_name: field.value() for field in form if field.value()}
    assert "we have your log" in confirm(address, licence_class="full", **offered).text
    assert import_logs(contest, {log.file: edi_file(log, "") for log in others}).problems == []
    publication = publish_now(contest)
    page = desk.get(publication.get_absolute_url()).text
    assert publication.run.log_count == len(others) + 1
    assert all(escape(row.call) in page for row in publication.run.rows.all())


def test_changing_the_period_calls_for_a_new_run(desk, contest):
    dates = {"title": "May", "starts_at": "2024-05-04T16:00", "ends_at": "2024-05-04T15:00"}
    address = "/organise/contests/may/settings/"
    assert "must end after" in desk.post(address, dates | {"logs_due": "2024-05-08T23:59"}).text

    desk.post(address, dates | {"ends_at": "2024-05-05T14:00", "logs_due": "2024-05-08T23:59"})
    contest.refresh_from_db()
    assert contest.is_stale
    assert contest.logs_due == datetime(2024, 5, 8, 23, 59, 59, tzinfo=UTC)


def test_an_organiser_cannot_reach_another_contests_logs_through_their_own(contest, client):
    first, held = send(edi()), send(edi())
    other = User.objects.create_user("other@example.net")
    make_contest(other, "cup")
    client.force_login(other)

    for path in (f"entries/{first.entry_id}/", f"files/{first.originals().get().pk}/", f"held/{held.pk}/"):
        assert client.post(f"/organise/contests/cup/{path}", {"decision": "accept"}).status_code == 404
    assert client.get("/organise/new/").status_code == 403
