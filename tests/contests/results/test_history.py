"""Two years of one contest. Locators are a degree apart on one meridian, so QSOs score 112, 223 and 334."""

import io
from datetime import timedelta

import pytest
from django.utils import timezone
from PIL import Image

from contests.models import Contest, PublicationKind
from contests.organising.contests.actions import create_contest
from contests.organising.series.actions import add_rounds, create_series
from contests.results.certificates.issuing import issue_missing
from contests.results.editions import other_years, timeless
from scoring.rulebook import Period
from tests.contests.helpers import PERIOD, SUBREGIONAL, edi, import_logs, make_contest, publish_now
from tests.contests.results.reading import rows_of, words

RULES = f"{SUBREGIONAL}[series]\nbest = 2\n[clubs]\ntable = true\n"
RULES += '[[awards]]\ntitle = "Winner"\ntables = ["band"]\n'


def edition(organiser, year, worked, *, final=True):
    period = Period(PERIOD.start.replace(year=year), PERIOD.end.replace(year=year))
    contest = create_contest(
        organiser, slug=f"may-{year}", title=f"May {year}", rulebook_text=RULES, period=period
    )
    clubs = {"S50AAA": "Radio Club", "S51BBB": "RADIO-club"}
    logs = {
        f"{call}.edi": edi(call, others.split(), day=f"{year % 100}0504", PClub=clubs.get(call, ""))
        for call, others in worked.items()
    }
    import_logs(contest, logs)
    publish_now(contest)
    if final:
        publish_now(contest, PublicationKind.FINAL)
    return contest


@pytest.fixture
def years(organiser):
    return [
        edition(organiser, 2022, {"S50AAA": "OE3CCC OK1DDD", "OE3CCC": "S50AAA"}),
        edition(organiser, 2023, {"S50AAA": "S51BBB", "S51BBB": "S50AAA OK1DDD"}),
        edition(organiser, 2024, {"S50AAA": "OK1DDD", "OK1DDD": "S50AAA"}, final=False),
    ]


def test_a_station_has_its_awards_bests_trend_squares_and_year_results(years, organiser, client):
    add_rounds(
        create_series(organiser, slug="cup", title="Cup", rulebook_text=RULES), organiser, contests=years[:2]
    )
    issue_missing()
    page = client.get("/stations/S50AAA/")
    text = words(page.text)

    assert "Awards 1 1 Winner May 2022" in text
    assert rows_of(page, "results") == ["145 MHz 557 May 2022 2 May 2022 2 May 2022 334 May 2022"]
    trend = ["May 2022, 145 MHz 100", "May 2023, 145 MHz 33", "May 2024, 145 MHz 100"]  # 112 of 335.
    assert [row for row in rows_of(page) if row.startswith("May")] == trend
    assert "JN76 JN77 JN78" in text
    assert f"Year results Cup 145 MHz SO {557 + 112} 1 Rank 1 of 3" in text
    assert "Certificates 2 May 2023" in text


def test_records_are_from_final_results_and_qsos_that_both_logs_confirm(years, client):
    def records(query=""):
        page = client.get(f"/records/{query}")
        return [" ".join(row.split()[-7:]) for row in rows_of(page, "results")], rows_of(page, "results even")

    assert records() == (
        ["223 OE3CCC JN77AA S50AAA JN75AA May 2022", "112 S50AAA JN75AA S51BBB JN76AA May 2023"],
        ["SO S50AAA 557 May 2022"],
    )
    assert records("?country=oe") == (
        ["223 OE3CCC JN77AA S50AAA JN75AA May 2022"],
        ["SO OE3CCC 223 May 2022"],
    )
    assert records("?section=MO") == records("?band=70cm&country=OK") == ([], [])
    publish_now(years[2], PublicationKind.FINAL)
    assert records()[0][0].startswith("334 ")


def test_a_club_has_a_page_under_any_spelling(years, client):
    page = client.get("/clubs/radio club/", follow=True)

    assert page.redirect_chain == [("/clubs/RADIOCLUB/", 302)]
    assert rows_of(page, "results") == ["S50AAA 3 4", "S51BBB 1 2"]
    assert f"Club rank 1 of 1 · {112 + 335}" in words(page.text)
    assert "Radio Club 2 stations · 6 QSOs" in words(client.get("/clubs/?name=dio-cl").text)
    assert 'href="/clubs/RADIOCLUB/"' in client.get("/contests/may-2023/results/").text
    assert client.get("/clubs/none/").status_code == 404


def test_the_home_page_and_the_results_open_with_the_winners_and_the_odx(years, client):
    home, results = (words(client.get(path).text) for path in ("/", "/contests/may-2022/results/"))

    assert "May 2024 OK1DDD 334 1 S50AAA 334 1 145 MHz SO" in home
    assert "Confirmed ODX 334 km OK1DDD – S50AAA" in home
    assert "145 MHz SO S50AAA 557 Clubs Radio Club 557 Confirmed ODX 223 km" in results
    assert "Longest unconfirmed QSO: 334 km" in results


def test_shared_links_have_a_description_and_a_picture(years, client, settings):
    entry = years[0].entries.get(station="S50AAA").pk
    pages = {
        "/contests/may-2022/results/2/": "First in 145 MHz SO: S50AAA.",
        f"/contests/may-2022/results/2/logs/{entry}/": "Score: 557. QSOs: 2. ODX: OK1DDD, 334 km.",
        "/stations/S50AAA/": "Contest results, 2022–2024. Contests: 3. QSOs: 4.",
    }
    for path, description in pages.items():
        head = client.get(path).text.split("</head>")[0]
        picture = Image.open(io.BytesIO(client.get(f"{path}picture.png").content))

        assert description in head
        assert f'property="og:image" content="{settings.SITE_URL}{path}picture.png"' in head
        assert (picture.format, picture.size) == ("PNG", (1200, 630))
        assert picture.getpixel((1195, 5)) != picture.getpixel((5, 5))  # The map is there.
    assert client.get("/stations/S59ZZZ/picture.png").status_code == 404


def test_the_list_opens_with_what_is_open_and_recent_and_can_be_searched(organiser, client):
    now = timezone.now()
    for days, slug in (
        (-400, "old-cup"),
        (-30, "recent"),
        (-2, "current"),
        *((30 + n, f"plan-{n}") for n in range(7)),
    ):
        start = now + timedelta(days=days)
        dates = {
            "starts_at": start,
            "ends_at": start + timedelta(days=1),
            "logs_due": start + timedelta(days=8),
        }
        Contest.objects.filter(pk=make_contest(organiser, slug).pk).update(**dates)

    def listed(query=""):
        text = client.get(f"/contests/{query}").text
        slugs = [
            slug for slug in Contest.objects.values_list("slug", flat=True) if f"/contests/{slug}/" in text
        ]
        return sorted(slugs, key=lambda slug: text.index(f"/contests/{slug}/"))

    assert listed() == ["current", "recent", "old-cup", *(f"plan-{n}" for n in range(5))]
    assert listed("?q=CUP+old") == ["old-cup"]
    old = Contest.objects.get(slug="old-cup").starts_at.year
    assert "old-cup" in listed(f"?year={old}")
    assert "plan-0" not in listed(f"?year={old}")
    assert listed("?year=99999999999") == listed("?q=%00x%25") == []


@pytest.mark.parametrize(
    ("title", "without_date", "any_round"),
    [
        ("Cupa Napoca 2016", "Cupa Napoca", "Cupa Napoca"),
        ("2024 March Subregional", "March Subregional", "Subregional"),
        ("UKAC 2025, 145 MHz, 7 January", "UKAC, 145 MHz, January", "UKAC, 145 MHz"),
        ("Winter Cup 2024/25, round 3", "Winter Cup, round 3", "Winter Cup"),
        ("2024", "2024", "2024"),
    ],
)
def test_a_title_without_its_date(title, without_date, any_round):
    assert (timeless(title), timeless(title, any_round=True)) == (without_date, any_round)


def test_a_contest_links_to_its_other_years_even_when_renamed(years, organiser, client):
    Contest.objects.filter(pk=years[0].pk).update(title="Spring")
    Contest.objects.filter(pk=years[1].pk).update(previous=years[0])
    make_contest(organiser, "june")

    assert other_years(years[2]) == [years[1], years[0]]
    assert 'href="/contests/may-2022/"' in client.get("/contests/may-2024/").text
