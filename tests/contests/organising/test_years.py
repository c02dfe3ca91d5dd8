"""A whole year and a cup, from the forms to the year tables and their certificates."""

from collections import Counter
from datetime import timedelta

from contests.models import Contest, Publication, PublicationKind, Series
from contests.organising.mailings.year_awards import mail_year_awards
from contests.organising.publishing.actions import close_contest, publish
from contests.organising.series.actions import create_series
from contests.results.certificates.issuing import year_certificates_of
from contests.results.series.standings import standings_of
from scoring.rulebook import load_rulebook
from tests.contests.helpers import publish_now
from tests.contests.organising.years import all_work_all, as_offered, at, clock_at, sweep
from tests.contests.scenes import client_of

WINNER = '[[awards]]\ntitle = "Winner of the year"\ntables = ["year"]\n'
CLUB = '[[awards]]\ntitle = "Club of the year"\ntables = ["year_club"]\n'


def year_rows(client, slug):
    rows = client.get(f"/api/v1/series/{slug}/results/").json()["results"]
    return {(row["table"], row["call"]): row for row in rows}


def finish(contest):
    publish_now(contest)
    publish_now(contest, PublicationKind.FINAL)


def test_a_nac_year_runs_on_autopilot(organiser, client, mailoutbox):
    """Two stations enter 145 MHz all year, with OE3CCC until October, and all but 70 MHz in January."""
    own = organiser.rulebooks.create(title="NAC", text='extends = "example-nac"\n' + WINNER)
    with clock_at(at(2026, 1, 1)) as clock:
        address = f"/organise/new-series/?rulebook={own.pk}&year=2026"
        as_offered(client_of(organiser), address, title="NAC", autopilot="on")
        rounds = standings_of(Series.objects.get()).rounds
        # The first Tuesday at 19:00 in Copenhagen, and the fourth of December.
        assert (len(rounds), rounds[0].starts_at, rounds[-1].starts_at) == (
            *(72, at(2026, 1, 6, 18), at(2026, 12, 22, 18)),
        )
        for contest in rounds:
            clock.go_to(contest.ends_at + timedelta(hours=4))
            band = next(iter(contest.rulebook.bands))
            third = ["OE3CCC"] if band == "145 MHz" and contest.starts_at.month <= 10 else []
            if band == "145 MHz" or (contest.starts_at.month == 1 and band != "70 MHz"):
                all_work_all(contest, ["S50AAA", "S51BBB", *third])
        assert not standings_of(Series.objects.get()).is_final
        for day in (at(2026, 12, 31), at(2027, 1, 15), at(2027, 3, 1)):
            clock.go_to(day)

    assert Counter(contest.phase for contest in Contest.objects.all()) == {"final": 16, "closed": 56}
    for first in Publication.objects.filter(number=1).select_related("contest__publication"):
        assert first.published_at > first.contest.logs_due
        assert first.contest.publication.published_at > first.published_at + timedelta(days=14)
    # A degree is 112 kilometres begun, two are 223, and a square is worth 500. The best 9 rounds count.
    rows = year_rows(client, "nac")
    scores = {key: row["score"] for key, row in rows.items() if key[1] == "S50AAA"}
    assert scores == {
        ("50 MHz OPEN", "S50AAA"): 612,
        ("145 MHz OPEN", "S50AAA"): 9 * (612 + 723),
        ("435 MHz OPEN", "S50AAA"): 612,
        ("1.3 GHz OPEN", "S50AAA"): 612,
        ("Microwaves OPEN", "S50AAA"): 2 * 112 + 500,
    }
    assert (rows["145 MHz OPEN", "S51BBB"]["rank"], rows["145 MHz OPEN", "S51BBB"]["awards"]) == (3, [])
    assert rows["145 MHz OPEN", "OE3CCC"]["awards"] == [{"title": "Winner of the year", "place": 1}]
    assert "<strong>Final results</strong>" in client.get("/series/nac/").text

    subjects = Counter(mail.subject.split()[0] for mail in mailoutbox)
    assert subjects == {"Preliminary": 2 * 16 + 10, "Final": 2 * 16 + 10, "Your": 3}
    awards = {mail.to[0][:6]: len(mail.attachments) for mail in mailoutbox if mail.subject.startswith("Your")}
    assert awards == {"s50aaa": 5, "s51bbb": 4, "oe3ccc": 1}  # Equal scores share a place.


def test_a_cup_adds_up_rounds_under_different_rulebooks(organiser, client, mailoutbox):
    """A result gives F × B × (W − P + 1) / W, for band weight F, B entries on it, W in the class, place P."""
    text = 'extends = "example-darc-cup"\n[series]\nrounds = 2\n' + WINNER + CLUB
    own, desk = organiser.rulebooks.create(title="Cup", text=text), client_of(organiser)
    as_offered(desk, f"/organise/new-series/?rulebook={own.pk}&year=2025", title="Cup")
    for name in ("iaru-r1-145-2024", "iaru-r1-uhf-2024"):
        desk.post(f"/organise/new/?rulebook={name}&year=2025&series=cup", {"round": 0})
    cup = Series.objects.get()
    september, october = standings_of(cup).rounds
    club = {"PClub": "S59DEM"}
    multi = {"PSect": "MO", "MOpe1": "OE3XX;OE3YY", "RCall": "OE3XX"}
    all_work_all(september, ["S50AAA", "S51BBB", "OE3CCC"], S50AAA=club, S51BBB=club, OE3CCC=multi)
    all_work_all(october, ["S51BBB", "OK1DDD", "OE3CCC"], ["435 MHz"], S51BBB=club, OE3CCC=multi)
    finish(september)
    publish_now(october)
    publish(october, organiser, PublicationKind.FINAL, mail=True)

    # On 145 MHz, S50AAA leads two single operators with 1 × 3 × 2/2, and S51BBB has 1.5. On 435 MHz,
    # S51BBB and OK1DDD share the lead with 2 × 3 × 2/2.
    rows = year_rows(client, "cup")
    assert {key: (row["rank"], row["score"]) for key, row in rows.items()} == {
        ("SO", "S51BBB"): (1, 8),
        ("SO", "OK1DDD"): (2, 6),
        ("SO", "S50AAA"): (3, 3),
        ("MO", "OE3CCC"): (1, 9),
        ("Clubs", "S59DEM"): (1, 11),
    }
    assert rows["SO", "S51BBB"]["rounds"][0]["results"] == [
        {"table": "145 MHz SO", "place": 2, "out_of": 2, "score": 224, "points": 1.5}
    ]
    assert 'href="?of=S51BBB"' in client.get("/series/cup/").text
    assert "2 / 2" in client.get("/series/cup/?of=S51BBB").text
    assert client.get("/series/cup/?of=nobody").status_code == 404
    won = [(each.wording.heading, each.wording.name) for each in year_certificates_of(cup)]
    assert won[2:] == [("Club of the year", "S59DEM")]

    # S50AAA missed the last round, and gets the club's award. Nobody gets one twice.
    sweep()
    awards = {mail.to[0][:6]: len(mail.attachments) for mail in mailoutbox if mail.subject.startswith("Your")}
    assert awards == {"s51bbb": 2, "oe3ccc": 1, "s50aaa": 1}
    publish(october, organiser, PublicationKind.FINAL, note="A typing error is mended.")
    assert mail_year_awards(cup, organiser) == 0

    # The cup's rules are not for its rounds.
    later = desk.post(
        "/organise/series/cup/rules/", {"text": text, "save": "", "rounds_too": "on"}, follow=True
    )
    assert "keep a rulebook of their own" in later.text


def test_nobody_has_missed_a_round_that_closed(organiser):
    text = 'extends = "iaru-r1-subregional"\n[series]\nrounds = 2\n'
    text += '[[awards]]\ntitle = "Faithful"\ntables = ["year"]\nall_rounds = true\n'
    sessions = load_rulebook("iaru-r1-subregional").calendar(2025)[:2]
    series = create_series(organiser, slug="two", title="Two", rulebook_text=text, sessions=sessions)
    held, empty = standings_of(series).rounds
    all_work_all(held, ["S50AAA", "S51BBB"])
    finish(held)
    assert not year_certificates_of(series)

    close_contest(empty, organiser)
    assert [each.station for each in year_certificates_of(series)] == ["S50AAA", "S51BBB"]
    desk = client_of(organiser)
    assert "mailed to 2 winners" in desk.get("/organise/series/two/").text
    assert "can be mailed" not in desk.post("/organise/series/two/mail-awards/", follow=True).text


def test_teams_have_a_year_table_and_a_certificate(organiser, client):
    text = 'extends = "iaru-r1-subregional"\n[clubs]\ntable = true\nteam_size = 2\n' + CLUB
    sessions = load_rulebook("iaru-r1-subregional").calendar(2025)[:2]
    series = create_series(organiser, slug="teams", title="Teams", rulebook_text=text, sessions=sessions)
    calls = ["S50AAA", "S51BBB", "OE3CCC"]
    for contest in standings_of(series).rounds:
        all_work_all(contest, calls, **{call: {"PClub": "S59DEM"} for call in calls})
        finish(contest)
    # The outer stations score 112 + 223 and make the first team. The middle one has 2 × 112.
    teams = {
        key: row["score"] for key, row in year_rows(client, "teams").items() if row["table_kind"] == "club"
    }
    assert sorted(teams.values())[:2] == [2 * 224, 2 * 670]
    table, name = next(key for key, score in teams.items() if score == 2 * 670)
    assert name in client.get("/series/teams/").text
    assert (table, name) in [(each.table, each.wording.name) for each in year_certificates_of(series)]
