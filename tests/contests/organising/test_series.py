from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contests.common.memory import local_cache
from contests.models import Contest, PublicationKind, User
from contests.models.series import Series
from contests.results.series.standings import one_round_each, standings_of
from contests.runs.working import bring_up_to_date
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.organising.years import as_offered

UKAC = "/organise/new-series/?rulebook=rsgb-ukac&year=2024"


@pytest.fixture
def desk(client, organiser):
    client.force_login(organiser)
    return client


@pytest.fixture
def cup(desk):
    """Three subregional contests, of which the best two count."""
    data = {"title": "Cup", "sessions": "2024-03-02\n2024-05-04\n2024-07-06", "best": "2"}
    desk.post("/organise/new-series/?rulebook=iaru-r1-subregional&year=2024", data)
    return Series.objects.get()


def play(contest, worked, call="S50AAA"):
    import_logs(contest, {"a.edi": edi(call, worked, day=f"{contest.starts_at:%y%m%d}")})


def test_zrs_has_its_ten_rounds_in_one_step(desk):
    address = "/organise/new-series/?rulebook=zrs-marathon&year=2010"
    as_offered(desk, address)

    starts = [contest.starts_at for contest in standings_of(Series.objects.get()).rounds]
    # Third Sundays at 09:00 in Ljubljana, which is 08:00 UTC in winter and 07:00 in summer.
    assert len(starts) == 10
    assert starts[:2] == [datetime(2010, 3, 21, 8, tzinfo=UTC), datetime(2010, 4, 18, 7, tzinfo=UTC)]
    assert "start when the first round" in desk.get("/series/zrs-marathon-2010/").text
    assert (
        "rules allow 10" in desk.post("/organise/series/zrs-marathon-2010/", {"sessions": "2010-01-03"}).text
    )
    assert Contest.objects.count() == 10


def test_ukac_rounds_have_their_own_dates_hours_and_bands(desk):
    sessions = "2024-07-02 2m\n2024-01-09 70cm\n\n2024-01-23 19:30-22:30 2,3 GHz, 10 GHz"
    desk.post(UKAC, {"title": "UKAC", "sessions": sessions})

    rounds = standings_of(Series.objects.get()).rounds
    assert [(f"{c.starts_at:%d %b %H:%M}-{c.ends_at:%H:%M}", *c.rulebook.bands) for c in rounds] == [
        ("09 Jan 20:00-22:30", "435 MHz"),
        ("23 Jan 19:30-22:30", "2.4 GHz", "10 GHz"),
        ("02 Jul 19:00-21:30", "145 MHz"),
    ]


@pytest.mark.parametrize(
    ("sessions", "message"),
    [
        ("2024-02-30", "does not start with a date"),
        ("2024-01-02 25:00-26:00", "does not start with a date"),
        ("2024-01-02 24 GHz", "not a band of this series"),
        ("2024-01-02 2m\n2024-01-02", "count twice"),
    ],
)
def test_a_bad_date_creates_nothing(desk, sessions, message):
    page = desk.post(UKAC, {"title": "UKAC", "sessions": sessions})
    assert message in page.text
    assert sessions in page.text
    assert not Series.objects.exists()
    assert not Contest.objects.exists()


def test_the_year_follows_each_rounds_newest_publication(cup, client):
    march, may, july = standings_of(cup).rounds
    for contest, partner in ((march, "S51BBB"), (may, "OE3CCC"), (july, "OK1DDD")):
        play(contest, [partner])
    publish_now(march)
    publish_now(march, PublicationKind.FINAL)
    publish_now(may)
    play(may, ["OK1DDD"], call="S51BBB")
    for contest in (may, july):
        bring_up_to_date(contest.pk)

    standings = standings_of(cup)
    assert [(row.call, row.score) for row in standings.tables[0].rows] == [("S50AAA", 112 + 223)]
    assert (standings.preliminary, standings.unpublished, standings.is_final) == ([may], [july], False)
    assert "S51BBB" not in client.get("/series/cup/").text

    publish_now(july)
    page = client.get("/series/cup/").text
    assert f">{223 + 334}<" in page
    assert "<s>(112)</s>" in page
    assert "rounds are preliminary" in page


def test_the_page_takes_as_many_queries_for_three_rounds_as_for_one(cup, client):
    counts = []
    for contest in standings_of(cup).rounds:
        play(contest, ["S51BBB"])
        publish_now(contest)
        local_cache.clear()
        with CaptureQueriesContext(connection) as queries:
            assert "S50AAA" in client.get("/series/cup/").text
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_existing_contests_are_added_and_taken_out(desk, organiser):
    other = User.objects.create_user("other@example.net", is_organiser=True)
    own, foreign = make_contest(organiser), make_contest(other, "foreign")
    desk.post("/organise/new-series/?rulebook=iaru-r1-subregional&year=2024", {"title": "Cup", "best": "2"})
    desk.post("/organise/series/cup/", {"contests": [foreign.pk]})
    desk.post("/organise/series/cup/", {"contests": [own.pk]})
    assert list(Series.objects.get().contests.all()) == [own]

    desk.post(f"/organise/series/cup/remove/{own.pk}/")
    assert not own.series.exists()
    desk.force_login(other)
    for path in ("", "rules/", "delete/", f"remove/{own.pk}/"):
        assert desk.post(f"/organise/series/cup/{path}").status_code == 403


def test_a_series_new_rules_reach_only_rounds_without_logs(desk, cup):
    play(standings_of(cup).rounds[0], ["S51BBB"])
    text = cup.rulebook_text + "\n[checking]\ntime_tolerance = 3\n"
    desk.post("/organise/series/cup/rules/", {"text": text, "save": "", "rounds_too": "on"})
    assert [c.rulebook.checking.time_tolerance for c in standings_of(cup).rounds] == [10, 3, 3]
    assert "3 minutes" in desk.get("/series/cup/rules/").text

    without = text.replace("best = 2", "")
    desk.post("/organise/series/cup/rules/", {"text": without, "save": ""})
    assert Series.objects.get().rulebook.series.best == 0  # All rounds count.


def test_a_list_can_show_one_round_of_each_series(cup, organiser):
    rounds, single = standings_of(cup).rounds, make_contest(organiser)
    assert one_round_each([rounds[1], single, rounds[0], rounds[2]]) == [rounds[1], single]


def test_a_round_on_bands_that_the_rules_cannot_scale_is_refused(desk):
    data = {"title": "Cup", "sessions": "2024-10-05 23cm, 13cm", "best": "1"}
    page = desk.post("/organise/new-series/?rulebook=iaru-r1-uhf&year=2024", data)
    assert "overall.reference_band" in page.text
    assert not Series.objects.exists()
