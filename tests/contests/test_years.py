"""What must not grow with a site's years. `benchmarks.history` has the times."""

import zipfile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contests.common.memory import forget_everything
from contests.models import LogTrace
from contests.organising.series.actions import add_rounds, create_series
from contests.results.certificates.issuing import issue_missing
from contests.results.digests import prepare_missing
from contests.results.downloads.building import build_missing
from contests.tasks import sweep
from robot.backup import write_backup
from tests.contests.publishing import publish_small
from tests.contests.results.reading import words
from tests.contests.results.test_history import RULES, edition

WORKED = {"S50AAA": "S51BBB OK1DDD", "S51BBB": "S50AAA"}
PATHS = ("/", "/contests/", "/stations/S50AAA/", "/stations/OK1DDD/", "/records/", "/clubs/", "/organise/")


def add_year(organiser, year):
    series = create_series(organiser, slug=f"cup-{year}", title=f"Cup {year}", rulebook_text=RULES)
    add_rounds(series, organiser, contests=[edition(organiser, year, WORKED)])
    prepare_missing()
    issue_missing()
    return series


def test_queries_do_not_grow_with_the_years_even_in_a_new_process(organiser, client):
    def count(work, *arguments):
        work(*arguments)
        forget_everything()
        with CaptureQueriesContext(connection) as queries:
            work(*arguments)
        return len(queries)

    def visit(path):
        assert client.get(path).status_code == 200

    client.force_login(organiser)  # So that every page is drawn.
    counts = []
    for years in ([2020], [2021, 2022]):
        for year in years:
            add_year(organiser, year)
        counts.append({path: count(visit, path) for path in PATHS} | {"sweep": count(sweep)})

    assert counts[0] == counts[1]


def test_new_results_reach_year_places_and_records_without_reading_the_old_again(organiser, client):
    series = add_year(organiser, 2020)
    assert f"Cup 2020 145 MHz SO · Not final {112 + 334} " in words(client.get("/stations/S50AAA/").text)
    client.get("/records/")
    LogTrace.objects.update(score=999)  # Which no page may now see.

    later = edition(organiser, 2021, {"S50AAA": "OK1DDD", "OK1DDD": "S50AAA"})
    add_rounds(series, organiser, contests=[later])

    assert f"Cup 2020 145 MHz SO {112 + 334 + 334} " in words(client.get("/stations/S50AAA/").text)
    records = words(client.get("/records/").text)
    assert "May 2021" in records
    assert str(112 + 334) in records
    assert "999" not in records


@pytest.mark.django_db(transaction=True)
def test_a_backup_keeps_the_zips_and_leaves_the_lists_of_qsos_to_be_built_again(contest, tmp_path):
    publish_small(contest)
    build_missing()
    write_backup(tmp_path / "site.zip")

    with zipfile.ZipFile(tmp_path / "site.zip") as backup:
        rows = backup.read("contests_download.copy").decode().splitlines()
    assert sorted(row.split("\t")[1] for row in rows) == ["results.csv", "results.xlsx", "verify.zip"]
