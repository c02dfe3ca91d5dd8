"""Imported results on the site."""

import html
import re
from datetime import date
from io import StringIO

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client

from contests.entering.uploads.actions import contests_during
from contests.models import Certificate, Contest, Download, LogTrace, Mail, Publication, ResultRow, Run
from contests.organising.archive.actions import Details, import_results
from contests.organising.archive.reading import read_results
from contests.results.downloads import building
from contests.tasks import sweep
from scoring.readers import read_file
from tests.contests.helpers import edi
from tests.contests.publishing import body
from tests.contests.visiting import guess, routes, visit_all

TABLE = """Section,Band,Rank,Call,Name,Locator,QSOs,Score,Club,ODX,ODX km
SO,144,1,S50AAA/P,Private Name,JN75AA,12,5000,Radio <b>club,OK9ZZZ,700
SO,144,2,OK1DDD,Private Name,,,"900,5",,,
SO,144,2,S51BBB,Private Name,JN76AA,3,900,,,
6H,144,1,S50AAA/P,Private Name,JN75AA,12,5000,,,
Check log,144,,OE3CCC,Private Name,JN77AA,,,Other club,,
SO,Overall,1,S50AAA/P,Private Name,JN75AA,12,5000,,,
SO,Overall,2,OK1-12345,Private Name,,,40,,,
"""
API = "/api/v1/contests/old/"


@pytest.fixture
def imported(organiser):
    details = Details(slug="old", title="Old cup 2024", start=date(2024, 5, 4), source="The old robot")
    return import_results(details, read_results("old.csv", TABLE.encode()).logs, organiser)


@pytest.fixture
def command(db, tmp_path):
    def run(text=TABLE, *more, slug="old", start="2009-09-05"):
        (file := tmp_path / "old.csv").write_text(text)
        options = (f"--slug={slug}", "--title=Old cup", f"--start={start}", *more)
        call_command("import_results", file, *options, stdout=(out := StringIO()))
        return out.getvalue()

    return run


def answers(client, path):
    return client.get(path).json()["results"]


def test_the_api_gives_them_as_given_with_null_for_the_unknown(imported, client):
    results = answers(client, f"{API}results/?section=SO&band=2m")
    assert [(r["rank"], r["national_rank"], r["call"], r["score"], r["qsos"]) for r in results] == [
        (1, 1, "S50AAA/P", 5000, 12),
        (2, 1, "OK1DDD", 901, None),
        (2, 2, "S51BBB", 900, 3),
    ]
    assert {(r["claimed_score"], r["deleted_qsos"], r["unique_qsos"]) for r in results} == {(None,) * 3}
    contest = client.get(API).json()
    assert (contest["phase"], contest["imported"], contest["bands"]) == ("final", True, ["145 MHz"])
    assert contest["publication"]["source"] == "The old robot"
    (check_log,) = answers(client, f"{API}entries/?section=checklog")
    assert (check_log["call"], check_log["score"], check_log["edi_url"]) == ("OE3CCC", None, None)
    assert [one["call"] for one in answers(client, "/api/v1/stations/?prefix=S5")] == ["S50AAA", "S51BBB"]
    history = answers(client, "/api/v1/stations/S50AAA/results/")
    assert [(one["section"], one["rank"], one["imported"]) for one in history] == [
        ("SO", 1, True),
        ("6H", 1, True),
    ]


def test_pages_say_where_they_come_from_and_claim_nothing_more(imported, client):
    page = client.get("/contests/old/").text
    assert all(words in page for words in ("Imported from: The old robot", ">900.5<", "OE3CCC", "Check log"))
    assert not re.search(r"/logs/|verify|Deleted QSOs|Uniques|None", page)
    station = client.get("/stations/S50AAA/").text
    assert "Rank 1 of 3" in station
    assert "Trend" not in station  # Two bars, but of one contest.
    assert "QSOs that count</dt><dd><b>12<" in station  # One log, in three tables.
    assert "QSOs that count</dt><dd><b>–<" in client.get("/stations/OK1DDD/").text
    records = client.get("/records/").text
    assert all(words in records for words in ("Old cup", "S50AAA/P", "Imported"))
    assert "Longest confirmed" not in records
    lines = body(client.get("/contests/old/results/1/downloads/results.csv")).decode().splitlines()
    assert lines[2] == "145 MHz SO,145 MHz,SO,2,OK1DDD,,901,,,,,,,,,OK,1"


def test_no_route_fails_and_no_link_is_dead(imported, admin_user):
    known = {"slug": "old", "table": "145-mhz-so", "call": "S50AAA", "name": "results.xlsx"}
    guesses = [guess(route, known) for route in routes() if "<slug:slug>" in route]
    start = ["/", "/contests/", "/records/", "/clubs/", "/api/v1/stations/", f"{API}results/?sort=qsos"]
    start += [f"/contests/old/results/?sort={name}" for name in ("qsos", "deleted", "errors", "uniques")]
    for visit in visit_all(start + guesses, most_a_route=lambda path: 8):
        assert visit.status < 500, visit.path
        assert visit.status != 404 or visit.path in guesses, visit.path
        assert "Private Name" not in visit.text

    (signed_in := Client()).force_login(admin_user)
    own = [path for path in guesses if not path.startswith(("/api/", "/organise/past-results/"))]
    assert {signed_in.post(path).status_code for path in own} <= {404, 405}
    assert {signed_in.get(path).status_code for path in own if "/organise/" in path} <= {404, 405}
    assert "Old cup" not in signed_in.get("/organise/?show=finished").text


def test_it_takes_no_logs_and_workers_only_build_its_two_files(
    imported, client, django_capture_on_commit_callbacks
):
    assert contests_during(read_file("a.edi", edi())[0].log) == []
    refused = client.post(f"{API}logs/", {"files": SimpleUploadedFile("a.edi", edi())})
    assert "takes no logs" in refused.json()["error"]["message"]

    with django_capture_on_commit_callbacks(execute=True):
        sweep()

    assert (Run.objects.count(), Certificate.objects.count(), Mail.objects.count(), mail.outbox) == (
        1,
        0,
        0,
        [],
    )
    assert {one.name for one in Download.objects.all()} == {"results.csv", "results.xlsx"}


def test_the_command_imports_replaces_and_removes(command, client):
    assert "Nothing was stored" in command(TABLE, "--dry-run")
    assert not Contest.objects.exists()
    assert "Imported 7 rows" in command()
    pages = ("/contests/old/results/", "/records/", f"{API}results/", "/")
    assert all("S50AAA" in client.get(path).text for path in pages)

    assert "Replaced" in command("Call,Punkte,X\nS59ZZZ,1,77\n", "--column=X=score", "--band=2m")
    for path in pages:
        assert ("S50AAA" in (text := client.get(path).text), "S59ZZZ" in text) == (False, True), path
    assert ResultRow.objects.get().score == 77
    assert client.get("/contests/old/results/1/").url == "/contests/old/results/"

    call_command("remove_import", "old", stdout=StringIO())
    assert not any(model.objects.exists() for model in (Contest, Publication, Run, ResultRow, LogTrace))
    assert [client.get(path).status_code for path in pages] == [404, 200, 404, 200]
    assert "S59ZZZ" not in client.get("/records/").text


def test_a_bad_row_or_option_changes_nothing(command):
    command()
    with pytest.raises(CommandError, match="Line 3: “many” in the column “Score”"):
        command("Call,Score\nS59ZZZ,1\nS58YYY,many\n")
    for options in ({"start": "5/9/09"}, {"start": "2999-01-01"}, {"slug": "two words"}):
        with pytest.raises(CommandError, match=f"--{next(iter(options))}: "):
            command(**options)
    assert (Publication.objects.get().number, ResultRow.objects.count()) == (1, 6)


def test_a_real_contest_is_never_replaced_or_removed(contest, command):
    with pytest.raises(CommandError, match="a contest that this site runs"):
        command(slug="may")
    with pytest.raises(CommandError, match="a contest that this site runs"):
        call_command("remove_import", "may")
    assert (Contest.objects.get().title, Publication.objects.exists()) == ("May", False)


def test_an_organiser_corrects_the_preview_and_imports(contest, organiser, client):
    client.force_login(organiser)
    file = SimpleUploadedFile("cup.csv", b"Call;Name;Body;X\nS50AAA;Private Name;10;70\nS51BBB;;oops;80\n")
    preview = client.post("/organise/past-results/", {"file": file}).text
    assert "Line 3:" in preview
    assert 'name="import"' not in preview
    assert "Private Name" not in preview

    form = {
        name: html.unescape(value)
        for name, value in re.findall(r'hidden" name="(\w+)" value="(.*?)"', preview)
    }
    form |= {"title": "Cup", "start": "2009-09-05", "source": "Our magazine", "import": "", "band": "50 MHz"}
    assert "Line 3:" in client.post("/organise/past-results/", form).text
    form |= {"role:x": "score", "role:body": ""}
    assert "already a contest" in client.post("/organise/past-results/", form | {"slug": "may"}).text
    assert not Publication.objects.exists()

    assert client.post("/organise/past-results/", form).url == "/contests/cup/results/"
    assert list(ResultRow.objects.values_list("table__band", "rank", "call", "score")) == [
        ("50 MHz", 1, "S51BBB", 80),
        ("50 MHz", 2, "S50AAA", 70),
    ]


def test_only_its_own_organisers_change_or_remove_it(imported, organiser, client, django_user_model):
    change, remove = "/organise/past-results/old/change/", "/organise/past-results/old/remove/"
    details = {"details": "", "title": "Renamed", "start": "2008-01-05", "source": "A letter"}
    client.force_login(django_user_model.objects.create_user("other@example.net", "x", is_organiser=True))
    assert [client.post(change, details).status_code, client.post(remove, {"sure": ""}).status_code] == [
        403,
        403,
    ]

    client.force_login(organiser)
    client.post(change, details)
    page = Client().get("/contests/old/results/").text
    assert all(words in page for words in ("Renamed", "5 January 2008", "A letter", ">900.5<"))
    client.post(remove, {"sure": ""})
    assert not Contest.objects.exists()


def test_its_write_up_and_rules_show_and_outlast_a_replacement(imported, organiser, client, command):
    change, results = "/organise/past-results/old/change/", "/contests/old/results/"
    assert "Official rules" not in Client().get(results).text
    client.force_login(organiser)
    texts = {"write_up": "A **fine** opening", "rules_url": "https://example.org/rules"}
    assert "valid URL" in client.post(change, texts | {"rules_url": "javascript:alert(1)"}).text
    assert "<strong>fine</strong>" in client.post(change, texts | {"preview": ""}).text
    assert Contest.objects.get().write_up == ""

    client.post(change, texts)
    assert "<strong>fine</strong>" in Client().get(results).text
    command()
    page = Client().get(results).text
    assert all(part in page for part in ("<strong>fine</strong>", 'href="https://example.org/rules"'))
    assert client.get(API).json()["notes"]["write_up"] == texts["write_up"]


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("step", ["_attempt", "build"])
def test_a_replacement_just_before_a_workers_step_costs_no_file(imported, command, monkeypatch, caplog, step):
    real = getattr(building, step)

    def replace_first(*args):
        setattr(building, step, real)
        command("Call,Score\nS59ZZZ,77\n")
        return real(*args)

    monkeypatch.setattr(building, step, replace_first)
    building.build_missing()

    files = building.built(Publication.objects.get(number=2))
    assert (set(files), Download.objects.count()) == ({"results.csv", "results.xlsx"}, 2)
    assert [record for record in caplog.records if record.levelname == "ERROR"] == []
