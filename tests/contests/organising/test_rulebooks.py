"""The library, a contest's own copy of its rules, and their public pages."""

import re
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import escape

from contests.models import Contest, User
from contests.runs.working import bring_up_to_date, working_run
from scoring.rulebook import builtin_names, load_rulebook, loading, parse_rulebook
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, publish_now, scores

CUP = 'extends = "iaru-r1-145"\ntitle = "Cup"\n[checking]\ntime_tolerance = 5\n'
RULES = "/organise/contests/may/rules/"


@pytest.fixture
def desk(client, organiser):
    client.force_login(organiser)
    return client


def save(desk, address, text, **more):
    return desk.post(address, {"text": text, "save": "", **more})


def box(page):
    return page.context["form"]["text"].value()


def two_logs(contest):
    import_logs(contest, {"a.edi": edi(), "b.edi": edi("S51BBB", ["S50AAA"], PSect="MO")})


@pytest.mark.parametrize("name", builtin_names())
def test_a_built_in_rulebook_can_be_read_downloaded_and_copied(desk, organiser, name):
    original = load_rulebook(name)
    assert f"/rulebooks/{name}/" in desk.get("/rulebooks/").text
    assert escape(original.declaration[0]) in desk.get(f"/rulebooks/{name}/").text
    assert parse_rulebook(desk.get(f"/rulebooks/{name}.toml").text).scoring == original.scoring

    save(desk, "/organise/rulebooks/new/", box(desk.get(f"/organise/rulebooks/new/?copy={name}")))
    assert parse_rulebook(organiser.rulebooks.get().text).sections == original.sections


def test_a_mistake_is_named_and_the_text_is_kept(desk, organiser):
    text = CUP + '[scoring]\nrounding = "<up>"\n'
    page = save(desk, "/organise/rulebooks/new/", text)

    assert re.search("scoring.rounding: .*&lt;up&gt;.*truncate_plus_one.*commenced", page.text)
    assert box(page) == text
    assert not organiser.rulebooks.exists()


def test_a_preview_saves_nothing_and_inherited_settings_can_be_written_out(desk, organiser):
    assert "5 minutes" in desk.post("/organise/rulebooks/new/", {"text": CUP, "check": ""}).text
    text = box(desk.post("/organise/rulebooks/new/", {"text": CUP, "expand": ""}))

    assert "extends" not in text
    assert "[sections.SO-LP]" in text
    assert parse_rulebook(text).checking.time_tolerance == 5
    assert not organiser.rulebooks.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_uploaded_rulebook(desk, organiser, encoding):
    file = SimpleUploadedFile("cup.toml", CUP.replace("Cup", "Kup Čačka").encode(encoding))
    save(desk, "/organise/rulebooks/new/", "", file=file)
    assert organiser.rulebooks.get().title == "Kup Čačka"


def test_an_empty_file_does_not_replace_the_typed_text(desk):
    page = save(desk, "/organise/rulebooks/new/", CUP, file=SimpleUploadedFile("cup.toml", b" "))
    assert "cup.toml is not a rulebook" in page.text
    assert box(page) == CUP


def test_a_library_is_its_owners_alone(desk, organiser, contest):
    save(desk, "/organise/rulebooks/new/", CUP)
    own = organiser.rulebooks.get()
    desk.force_login(User.objects.create_user("other@example.net", is_organiser=True))

    assert desk.get(own.get_absolute_url()).status_code == 404
    assert desk.post(f"{own.get_absolute_url()}delete/").status_code == 404
    assert desk.get(f"/organise/rulebooks/new/?copy={own.pk}").status_code == 404
    assert "valid choice" in desk.get(f"/organise/new/?rulebook={own.pk}&year=2024").text
    assert save(desk, RULES, CUP).status_code == 403
    assert desk.get("/organise/contests/may/settings/").status_code == 403


def test_neither_the_library_nor_a_later_release_changes_a_contest(desk, organiser, monkeypatch):
    save(desk, "/organise/rulebooks/new/", CUP)
    own = organiser.rulebooks.get()
    desk.post(f"/organise/new/?rulebook={own.pk}&year=2024", {"round": "0"})
    before = desk.get("/contests/cup-2024/rules.toml").text

    save(desk, own.get_absolute_url(), CUP.replace("= 5", "= 1"))
    assert "= 1" in organiser.rulebooks.get().text
    desk.post(f"{own.get_absolute_url()}delete/")
    text = loading.builtin_text
    monkeypatch.setattr(loading, "builtin_text", lambda name: text(name).replace('Hz" = 1 }', 'Hz" = 7 }'))
    assert parse_rulebook(CUP).bands == {"145 MHz": 7}
    assert desk.get("/contests/cup-2024/rules.toml").text == before

    # Nor does opening the editor and saving bring the release in.
    address = "/organise/contests/cup-2024/rules/"
    assert save(desk, address, box(desk.get(address))).status_code == 302
    rules = Contest.objects.get().rulebook
    assert (rules.bands, rules.checking.time_tolerance) == ({"145 MHz": 1}, 5)


def test_rsgb_dates_bands_and_multipliers_need_no_toml(desk):
    given = {"starts_at": "2024-07-06T14:00", "ends_at": "2024-07-07T14:00", "multipliers": "M1"}
    desk.post("/organise/new/?rulebook=rsgb-general&year=2024", given | {"bands": ["145 MHz", "47 GHz"]})

    contest = Contest.objects.get()
    assert contest.rulebook.bands == {"145 MHz": 1, "47 GHz": 2}
    assert contest.rulebook.scoring.multipliers == ("postcodes", "countries")
    assert contest.logs_due == datetime(2024, 7, 14, 23, 59, 59, tzinfo=UTC)


def test_new_rules_change_the_working_results_and_not_the_published_ones(desk, contest):
    two_logs(contest)
    publication = publish_now(contest)
    assert "have changed since" not in desk.get("/contests/may/rules/").text
    save(desk, RULES, SUBREGIONAL + 'bands = { "2m" = 3 }')
    bring_up_to_date(contest.pk)

    assert scores(working_run(contest)) == {"S50AAA": 336, "S51BBB": 336}
    assert scores(publication.run) == {"S50AAA": 112, "S51BBB": 112}
    assert "have changed since" in desk.get("/contests/may/rules/").text


@pytest.mark.parametrize(
    ("change", "named"),
    [('without = ["sections.MO"]', ["S51BBB"]), ('bands = ["70cm"]', ["S50AAA", "S51BBB"])],
)
def test_stranded_entries_are_named_first(desk, contest, change, named):
    two_logs(contest)
    page = save(desk, RULES, SUBREGIONAL + change)
    assert [line.split(",")[0] for line in page.context["stranded"]] == named
    assert Contest.objects.get().rulebook == contest.rulebook

    save(desk, RULES, SUBREGIONAL + change, strand=page.context["strand"])
    assert Contest.objects.get().rulebook != contest.rulebook


def test_a_correction_finds_its_entry_after_regional_calls_become_one(desk, contest):
    import_logs(contest, {"a.edi": edi("GW4ABC")})
    save(desk, RULES, SUBREGIONAL + "[checking]\nuk_regions = true")
    import_logs(contest, {"a.edi": edi("GW4ABC", ["OE3CCC"])})
    assert contest.entries.get().versions.count() == 2


def test_one_organiser_does_not_silently_undo_another(desk, contest):
    seen = desk.get(RULES).context["seen"]
    save(desk, RULES, SUBREGIONAL + "[checking]\ntime_tolerance = 3", seen=seen)
    page = save(desk, RULES, CUP, seen=seen)

    assert "changed after you opened" in page.text
    assert (box(page), Contest.objects.get().rulebook.checking.time_tolerance) == (CUP, 3)


def test_moving_the_dates_names_the_entries_and_can_move_the_deadlines(desk, contest):
    two_logs(contest)
    data = {"title": "May", "starts_at": "2024-05-11T14:00", "ends_at": "2024-05-12T14:00"}
    data |= {"logs_due": "2024-05-08T23:59", "by_the_rules": "on", "complaint_days": "3"}
    page = desk.post("/organise/contests/may/settings/", data)
    assert len(page.context["stranded"]) == 2

    desk.post("/organise/contests/may/settings/", data | {"strand": page.context["strand"]})
    rules = desk.get("/contests/may/rules/").text
    assert "20 May 2024, 23:59" in rules  # The second Monday.
    assert "complaint for 3 days" in rules
    assert "first Saturday" not in rules


def test_a_written_out_reading_goes_when_its_setting_changes(desk, contest):
    text = desk.get("/contests/may/rules.toml").text
    save(desk, RULES, text)
    assert "We allow 10 minutes" in desk.get("/contests/may/rules/").text

    save(desk, RULES, text + "\n[checking]\ntime_tolerance = 5\n")
    page = desk.get("/contests/may/rules/").text
    assert "We allow 10 minutes" not in page
    assert "only for the side that made it" in page


def test_a_title_that_cannot_be_stored_is_a_mistake(desk):
    page = save(desk, "/organise/rulebooks/new/", CUP.replace("Cup", r"C\u0000p"))
    assert "Take it out" in page.text
