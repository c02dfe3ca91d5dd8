import json
from datetime import timedelta

import pytest

from contests.models import Contest, Series, User
from contests.organising.contests.actions import change_contest, create_contest
from contests.organising.series.actions import create_series
from contests.results.series.standings import standings_of
from scoring.rulebook import Period, builtin_names, builtin_text, example_names, load_rulebook, parse_rulebook
from tests.contests.helpers import publish_now
from tests.contests.organising.years import all_work_all, as_offered, at
from tests.contests.scenes import client_of

NEXT_YEAR = "/organise/next-year/?year=2026"
# First Tuesdays at 19:00 in Copenhagen.
MONTHLY = """extends = "example-nac"
bands = ["145 MHz"]
without = ["period.sessions", "band_groups"]
[period]
months = [1, 2, 3, 7]
"""


@pytest.fixture
def desk(organiser):
    return client_of(organiser)


def year_of(organiser, text, **options):
    sessions = parse_rulebook(text).calendar(2026)
    return create_series(
        organiser,
        slug="tuesdays-2026",
        title="Tuesdays 2026",
        rulebook_text=text,
        sessions=sessions,
        **options,
    )


def starts(series):
    return [f"{contest.starts_at:%d %b %H:%M}" for contest in standings_of(series).rounds]


def as_released(holder):
    """Takes out a setting that the first release did not have."""
    settings = json.loads(holder.rulebook_settings)
    del settings["checking"]["weigh_evidence"]
    type(holder).objects.filter(pk=holder.pk).update(rulebook_settings=json.dumps(settings))


def test_a_series_makes_its_calendar_for_the_ticked_bands(desk):
    address = "/organise/new-series/?rulebook=rsgb-ukac&year=2026"
    as_offered(desk, address, bands=["70 MHz", "10 GHz"], rounds=list(range(12)), sessions="2026-12-29 4m")
    rounds = standings_of(Series.objects.get()).rounds
    # Third Thursdays and fourth Tuesdays at 20:00 in London.
    assert [(f"{contest.starts_at:%d %b %H:%M}", *contest.rulebook.bands) for contest in rounds] == [
        ("15 Jan 20:00", "70 MHz"),
        ("27 Jan 20:00", "10 GHz"),
        ("19 Feb 20:00", "70 MHz"),
        ("24 Feb 20:00", "10 GHz"),
        ("29 Dec 20:00", "70 MHz"),
    ]


def test_one_round_of_a_calendar_has_only_its_bands(desk):
    desk.post("/organise/new/?rulebook=example-nac&year=2026", {"round": 0})
    contest = Contest.objects.get()
    assert (contest.starts_at, list(contest.rulebook.bands)) == (at(2026, 1, 6, 18), ["145 MHz"])


def test_todays_iaru_rules_come_first_and_examples_are_marked(desk):
    groups = desk.get("/organise/new/").context["form"].fields["rulebook"].choices
    assert all(name.endswith("-2024") for name, _title in groups[0][1])
    assert "compare them with your current rules" in groups[-1][0]
    assert {name for _heading, own in groups for name, _title in own} == {*builtin_names(), *example_names()}
    for address in ("/rulebooks/example-nac/", "/organise/new-series/?rulebook=example-nac&year=2026"):
        assert "Compare this with your current rules" in desk.get(address).text


def test_a_series_organiser_organises_its_rounds(organiser):
    series, partner = year_of(organiser, MONTHLY), User.objects.create_user("partner@example.net")
    address = "/organise/contests/tuesdays-2026-01-06/settings/"
    assert client_of(partner).get(address).status_code == 403
    series.organisers.add(partner)
    assert client_of(partner).get(address).status_code == 200


def test_only_a_series_organiser_adds_a_new_contest_to_it(organiser):
    year_of(organiser, MONTHLY)
    other = client_of(User.objects.create_user("other@example.net", is_organiser=True))
    address = "/organise/new/?rulebook=iaru-r1-145&year=2026&series=tuesdays-2026"
    assert other.post(address, {"round": 0}).status_code == 403
    for path in ("autopilot/", "mail-awards/", "rules/take-up/"):
        assert other.post(f"/organise/series/tuesdays-2026/{path}").status_code == 403
    other.post(NEXT_YEAR, {"series": [Series.objects.get().pk]})
    assert Contest.objects.count() == 4


def test_changed_hours_and_deadlines_reach_the_rounds_without_logs(organiser, desk):
    series = year_of(organiser, MONTHLY)
    january, _february, march, _july = standings_of(series).rounds
    all_work_all(january, ["S50AAA", "S51BBB"])
    change_contest(march, starts_at=at(2026, 3, 3, 17))
    text = MONTHLY + 'start = "20:00"\nweekday = "wednesday"\n[deadlines]\nlogs = { days = 2 }\n'
    form = {"text": text, "save": "", "rounds_too": "on"}
    page = desk.post("/organise/series/tuesdays-2026/rules/", form, follow=True).text

    assert starts(series) == ["06 Jan 18:00", "04 Feb 19:00", "03 Mar 17:00", "01 Jul 18:00"]
    rounds = standings_of(series).rounds
    assert [f"{contest.logs_due:%d %b}" for contest in rounds] == ["13 Jan", "06 Feb", "05 Mar", "03 Jul"]
    assert rounds[1].title == "Tuesdays 2026, 4 February"
    assert "set by hand: Tuesdays 2026, 3 March." in page
    assert "keep their rules and dates: Tuesdays 2026, 6 January." in page


def test_next_year_is_the_same(organiser, desk):
    series, partner = year_of(organiser, MONTHLY, autopilot=True), User.objects.create_user("p@example.net")
    series.organisers.add(partner)
    february = standings_of(series).rounds[1]
    change_contest(february, logs_due=february.logs_due + timedelta(days=3), claims_from="deadline")
    # On the fifth Sunday of March, for which the rulebook has no date.
    own = Period(at(2026, 3, 29, 7), at(2026, 3, 29, 11))
    spring = create_contest(
        organiser, slug="spring", title="Spring 2026", rulebook_text=builtin_text("iaru-r1-145"), period=own
    )
    spring.organisers.add(partner)
    as_released(spring)
    form = {"series": [series.pk], "contests": [spring.pk], "take_up": "on"}
    for _click in range(2):
        page = desk.post(NEXT_YEAR, form, follow=True).text
        assert "Ready for 2027" in page
    assert (Series.objects.count(), Contest.objects.count()) == (2, 10)

    new = Series.objects.get(previous=series)
    assert (new.slug, new.title, new.autopilot) == ("tuesdays-2027", "Tuesdays 2027", True)
    assert starts(new) == ["05 Jan 18:00", "02 Feb 18:00", "02 Mar 18:00", "06 Jul 17:00"]
    second = standings_of(new).rounds[1]
    assert (second.slug, second.title) == ("tuesdays-2027-02-02", "Tuesdays 2027, 2 February")
    assert (f"{second.logs_due:%d %b}", second.claims_from, second.autopilot) == ("12 Feb", "deadline", True)
    again = Contest.objects.get(previous=spring)
    assert (again.slug, again.title, again.starts_at) == ("spring-2027", "Spring 2027", at(2027, 3, 28, 7))
    assert again.rulebook.checking.weigh_evidence
    assert set(new.organisers.all()) == set(again.organisers.all()) == {organiser, partner}


def test_next_year_has_its_own_fifth_tuesdays(organiser, desk):
    series = year_of(organiser, builtin_text("example-nac-open-tuesday"))
    as_offered(desk, NEXT_YEAR, series=[series.pk])
    assert [day[:6] for day in starts(series.next)] == ["30 Mar", "29 Jun", "31 Aug", "30 Nov"]
    # 2028 is a leap year that starts on a Saturday.
    as_offered(desk, "/organise/next-year/?year=2027", series=[series.next.pk])
    assert [day[:6] for day in starts(Series.objects.first())] == ["29 Feb", "30 May", "29 Aug", "31 Oct"]


def test_a_stored_contest_takes_up_todays_checking(contest, desk, client):
    all_work_all(contest, ["S50AAA", "S51BBB"])
    assert "take-up" not in desk.get("/contests/may/rules/").text
    as_released(contest)
    publication = publish_now(contest)
    assert "take-up" in desk.get("/contests/may/rules/").text
    assert "take-up" not in client.get("/contests/may/rules/").text
    assert "checking.weigh_evidence" in desk.get("/organise/contests/may/rules/take-up/").text

    desk.post("/organise/contests/may/rules/take-up/")
    contest.refresh_from_db()
    assert (contest.rulebook, contest.is_stale) == (load_rulebook("iaru-r1-subregional"), True)
    assert not publication.run.rulebook.checking.weigh_evidence
