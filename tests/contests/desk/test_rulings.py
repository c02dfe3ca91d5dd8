import pytest

from contests.common.formatting import number
from contests.common.refusal import RefusedError
from contests.desk.rulings.actions import apply_preview
from contests.desk.rulings.history import with_states
from contests.desk.validation.reviewing import queue_of
from contests.models import Mail, Preview, Proposal, Ruling
from contests.runs import previewing
from contests.runs.inputs import inputs_of
from contests.runs.previewing import work_out_preview
from tests.contests.helpers import edi, import_logs, publish_now
from tests.contests.scenes import FULL, POINTS, client_of


def states(scene):
    return [state for _, state in with_states(scene.contest.rulings.all(), scene.run())]


def test_each_kind_changes_the_scores_as_previewed_and_can_be_revoked(scene):
    line, full = scene.line("S50AAA", "OE3CCC"), FULL["S50AAA"]
    # The score of S50AAA afterwards; None when it leaves the tables.
    kinds = [
        ("shift_clock", {"minutes": -180}, 0),  # To before the start.
        ("set_locator", {"locator": "jn70aa"}, full - POINTS[1] + 668),  # A degree further from everybody.
        ("swap_serials", {}, 0),
        ("strike", {"line": line}, full - POINTS[2]),
        ("set_section", {"sections": ["MO"]}, full),
        ("check_log", {}, None),
        ("exclude", {}, full),
        ("deduct", {"points": 100}, full - 100),
        ("disqualify", {}, None),
    ]
    for kind, details, score in kinds:
        preview = scene.preview("S50AAA", kind, **details)
        assert scene.scores() == FULL
        ruling = apply_preview(preview)

        previewed = FULL | {row["call"]: row["score_after"] for row in reversed(preview.changes)}
        assert scene.scores() == {call: value for call, value in previewed.items() if value is not None}, kind
        assert scene.scores().get("S50AAA") == score, kind
        scene.rule("S50AAA", "revoke", revokes=ruling.pk)
    assert states(scene) == ["revoked", "revocation"] * len(kinds)


def test_a_preview_names_those_who_only_change_rank(scene):
    changes = scene.preview("S51BBB", "deduct", points=1000).changes

    # From 1226, shared third, to last; the two on 1004 move up from a shared fifth.
    assert {(row["call"], row["rank_before"], row["rank_after"]) for row in changes} == {
        ("S51BBB", 3, 6),
        ("OE3CCC", 5, 4),
        ("OK1DDD", 5, 4),
    }
    assert (changes[0]["call"], changes[0]["score_after"]) == ("S51BBB", 226)


def test_a_corrected_call_takes_the_entry_to_its_country(scene):
    ruling = scene.rule("S50AAA", "set_call", call="dl/s50aaa")
    assert (scene.entry("S50AAA").society.code, "DL/S50AAA" in scene.scores()) == ("DARC", True)

    scene.rule("S50AAA", "revoke", revokes=ruling.pk)
    assert scene.entry("S50AAA").society.code == "ZRS"


def test_a_manager_is_told_that_the_entry_leaves_and_lands_on_a_page_that_is_open(scene):
    scene.close_logs()
    preview, client = (
        scene.preview("S50AAA", "set_call", scene.slovene, call="DL/S50AAA"),
        client_of(scene.slovene),
    )
    assert "moves to Germany (DARC)" in client.get(preview.get_absolute_url()).text
    page = client.post(
        preview.get_absolute_url(), {"reason": "Abroad.", "revision": preview.revision}, follow=True
    )
    assert (page.status_code, "The ruling has been applied" in page.text) == (200, True)


def test_only_an_organiser_can_change_by_a_call_who_is_disqualified(scene):
    renamed = scene.rule("S51BBB", "set_call", scene.slovene, call="S51BBX")
    for call in ("S50AAA", "S51BBX"):
        import_logs(scene.contest, {"70.edi": edi(call, ["OE3CCC"], PBand="432")})
    scene.entry = lambda call: scene.contest.entries.filter(station=call).first()
    for call in ("S50AAA", "S51BBB"):
        scene.rule(call, "disqualify")

    for call, kind, details in (
        ("S50AAA", "set_call", {"call": "S50AAX"}),  # Its other band would be back.
        ("S51BBX", "set_call", {"call": "S51BBY"}),  # It would be back itself.
        ("S51BBB", "revoke", {"revokes": renamed.pk}),
    ):
        with pytest.raises(RefusedError, match="who is disqualified"):
            scene.rule(call, kind, scene.slovene, **details)
    scene.rule("S51BBX", "set_call", call="S51BBY")
    assert "S51BBY" in scene.scores()


def test_a_preview_whose_outcome_has_changed_is_shown_afresh_without_javascript(scene):
    scene.close_logs()
    client, entry = client_of(scene.slovene), scene.entry("S50AAA")
    form = f"{scene.desk}/entries/{entry.pk}/rule/swap_serials/"
    assert "public with the results" in client.get(form).text
    assert "required" in client.post(form, {"reason": " "}).text
    address = client.post(form, {"reason": "First words."}).url
    assert 'http-equiv="refresh"' in client.get(address).text
    work_out_preview(Preview.objects.get().pk)
    seen = client.get(address).context["form"].initial
    scene.rule("S50AAA", "strike", line=scene.line("S50AAA", "OE3CCC"))  # So there is less left to lose.

    again = client.post(address, seen | {"reason": "Better words."}).url
    assert entry.rulings.count() == 1
    page = client.get(again)
    assert "Nothing was applied" in page.text
    client.post(address, seen | {"reason": "Better words."})  # From a tab that still shows the old one.
    assert entry.rulings.count() == 1

    for _ in range(2):
        client.post(address, page.context["form"].initial)
    assert [ruling.reason for ruling in entry.rulings.all()] == ["By rule 1.", "Better words."]


@pytest.mark.parametrize("by_worker", [False, True])
def test_anothers_ruling_that_leaves_the_outcome_alone_does_not_void_a_preview(scene, monkeypatch, by_worker):
    scene.close_logs()
    preview = scene.preview("S51BBB", "strike", scene.slovene, line=scene.line("S51BBB", "S50AAA"))
    scene.rule("OE3CCC", "strike", scene.austrian, line=scene.line("OE3CCC", "OK1DDD"))
    if by_worker:  # As in a large contest. The worker answers while the web process waits.
        monkeypatch.setattr(previewing, "_SMALL", 0)
        monkeypatch.setattr(previewing.time, "sleep", lambda seconds: work_out_preview(preview.pk))

    apply_preview(preview, revision=preview.revision)

    assert scene.scores() == FULL | {call: FULL[call] - POINTS[1] for call in ("S51BBB", "OE3CCC")}


def test_a_change_of_section_is_the_same_whatever_the_score_has_become(scene):
    preview = scene.preview("OE3CCC", "set_section", sections=["MO"])
    scene.rule("OE3CCC", "deduct", points=1)

    assert apply_preview(preview).text == "MO"


def test_a_ruling_that_changes_who_would_win_voids_a_preview_of_the_same_points(scene):
    scene.rule("S52FFF", "deduct", points=100)
    preview = scene.preview("S50AAA", "deduct", points=50)  # It would stay first.
    scene.rule("S52FFF", "revoke", revokes=Ruling.objects.get().pk)

    with pytest.raises(RefusedError, match="not up to date"):
        apply_preview(preview)


def test_the_form_shows_the_qso_and_no_page_an_old_score_once_it_is_applied(scene):
    scene.close_logs()
    client, entry = client_of(scene.slovene), scene.entry("S50AAA")
    page, line = f"{scene.desk}/entries/{entry.pk}/", scene.line("S50AAA", "OE3CCC")
    form = client.get(f"{page}rule/strike/?line={line}").text
    assert all(words in form for words in ("OE3CCC", "15:10", "JN73AA"))

    scene.rule("S50AAA", "strike", scene.slovene, line=line)

    for address in (page, f"{scene.desk}/validation/"):
        text = client.get(address).text
        assert ("Score</dt>" in text, "points of" in text, "being worked out" in text) == (False, False, True)
    assert "points of" in client_of(scene.austrian).get(f"{scene.desk}/validation/").text
    scene.run()
    assert number(FULL["S50AAA"] - POINTS[2]) in client.get(page).text


def test_a_preview_that_keeps_failing_says_so(scene, monkeypatch):
    preview = scene.preview("S50AAA", "exclude")
    Preview.objects.update(revision=None)
    monkeypatch.setattr(previewing, "_scored", lambda inputs: 1 / 0)
    for _ in range(3):
        with pytest.raises(ZeroDivisionError):
            work_out_preview(preview.pk)
    work_out_preview(preview.pk)

    assert not previewing.previews_to_work_out().exists()
    assert "could not be worked out" in client_of(scene.organiser).get(preview.get_absolute_url()).text


def test_bad_details_are_named(scene):
    client, entry = client_of(scene.organiser), scene.entry("S50AAA")
    for kind, details, words in [
        ("shift_clock", {"minutes": 0}, "changes nothing"),
        ("set_locator", {"locator": "JN76"}, "all six characters"),
        ("set_locator", {"locator": "Paris"}, "not a locator"),
        ("set_call", {"call": "OE3CCC/P"}, "already has a log on this band"),
        ("set_call", {"call": "nobody"}, "not a valid call"),
        ("strike", {"line": 1}, "no QSO on this line"),
        ("set_section", {"sections": ["SO", "MO"]}, "cannot be in all"),
        ("deduct", {"points": -5}, "greater than or equal to 1"),
        ("revoke", {"revokes": 999_999}, "no such ruling"),
        ("yellow_card", {}, "no yellow cards"),
        ("exclude", {"version": 999_999}, "sent a new log"),
    ]:
        page = client.post(f"{scene.desk}/entries/{entry.pk}/rule/{kind}/", {"reason": "Why.", **details})
        assert words in page.text, kind
    assert not Preview.objects.exists()


def test_the_history_cannot_be_changed(scene):
    ruling = scene.rule("S50AAA", "exclude")

    for change in (ruling.save, ruling.delete, Ruling.objects.all().delete, scene.contest.rulings.update):
        with pytest.raises(TypeError, match="append-only"):
            change()


def test_a_manager_cannot_undo_the_organiser(scene):
    line = scene.line("S50AAA", "OE3CCC")
    ruling = scene.rule("S50AAA", "strike", line=line)

    for kind, details in (("revoke", {"revokes": ruling.pk}), ("reinstate", {"line": line})):
        with pytest.raises(RefusedError, match="only an organiser"):
            scene.rule("S50AAA", kind, scene.slovene, **details)
    scene.rule("S50AAA", "strike", scene.slovene, line=line + 1)
    assert scene.scores()["S50AAA"] == FULL["S50AAA"] - POINTS[2] - POINTS[3]


def test_a_qso_ruling_follows_its_qso_or_is_flagged(scene):
    scene.rule("S50AAA", "strike", line=scene.line("S50AAA", "OE3CCC"))

    scene.replace("S50AAA", remarks=4, without=["S51BBB"])
    assert scene.scores()["S50AAA"] == FULL["S50AAA"] - POINTS[1] - POINTS[2]
    assert states(scene) == ["in_force"]

    scene.replace("S50AAA", without=["OE3CCC"])
    assert states(scene) == ["lost"]
    assert queue_of(scene.contest.entries.all(), scene.run())[0].doubts[0].code == "lost_ruling"
    assert "QSO not found" in client_of(scene.slovene).get(f"{scene.desk}/rulings/").text


@pytest.mark.parametrize(
    ("fault", "kind", "details"),
    [
        ({"ahead": 1}, "shift_clock", {"minutes": -60}),
        ({"swapped": True}, "swap_serials", {}),
        ({"PWWLo": "JN70AA"}, "set_locator", {"locator": "JN71AA"}),
        ({"PCall": "S50AAA/P"}, "set_call", {"call": "S50AAA"}),
    ],
)
def test_a_correction_lasts_until_the_entrant_mends_the_log(scene, fault, kind, details):
    scene.replace("S50AAA", **fault)
    assert scene.scores() != FULL
    scene.rule("S50AAA", kind, scene.slovene, **details)
    with pytest.raises(RefusedError, match="already in force"):
        scene.rule("S50AAA", kind, **details)

    scene.replace("S50AAA", SPowe="50", **fault)
    assert (scene.scores(), states(scene)) == (FULL, ["in_force"])

    scene.replace("S50AAA", SPowe="60")
    assert (scene.scores(), states(scene)) == (FULL, ["mended"])
    assert inputs_of(scene.run()).rulings == ()


def test_a_preview_is_not_applied_to_a_newer_log(scene):
    preview = scene.preview("S50AAA", "swap_serials")
    scene.replace("S50AAA", SPowe="50")

    with pytest.raises(RefusedError, match="new log"):
        apply_preview(preview)


def test_a_managers_penalty_waits_for_the_organiser(scene):
    first, second = (scene.rule(call, "deduct", scene.slovene, points=100) for call in ("S50AAA", "S51BBB"))
    assert scene.scores() == FULL
    assert Mail.objects.filter(to=scene.organiser.email, subject__contains="proposed").count() == 2

    client = client_of(scene.organiser)
    assert "Points deducted: 100" in client.get(f"{scene.desk}/rulings/").text
    address = client.post(f"{scene.desk}/proposals/{first.pk}/", {"accept": ""}).url
    work_out_preview(Preview.objects.latest("pk").pk)
    client.post(address, client.get(address).context["form"].initial)
    client.post(f"{scene.desk}/proposals/{second.pk}/", {"note": "Too little evidence."})

    assert scene.scores() == FULL | {"S50AAA": FULL["S50AAA"] - 100}
    assert [proposal.status for proposal in Proposal.objects.all()] == ["accepted", "declined"]
    assert "Too little evidence." in Mail.objects.filter(to=scene.slovene.email).latest("pk").body
    late = client.post(f"{scene.desk}/proposals/{second.pk}/", {"accept": ""}, follow=True)
    assert "already been decided" in late.text


def test_from_a_suggestion_to_a_publication_through_the_api(scene):
    call = scene.api
    scene.replace("S51BBB", swapped=True)
    publish_now(scene.contest)
    entries = call(scene.slovene, "get", "entries")["results"]
    assert [entry["call"] for entry in entries] == ["S51BBB", "S50AAA", "S52FFF"]
    draft = entries[0]["suggestions"][0]["ruling"]
    assert (
        "minutes"
        in call(scene.slovene, "post", "previews", draft | {"kind": "shift_clock"})["error"]["fields"]
    )

    preview = call(scene.slovene, "post", "previews", draft)
    path = f"previews/{preview['id']}"
    assert call(scene.slovene, "post", f"{path}/apply")["error"]["code"] == "stale_preview"
    work_out_preview(preview["id"])
    change = call(scene.slovene, "get", path)["changes"][0]
    assert (change["call"], change["score_before"], change["score_after"]) == ("S51BBB", 0, FULL["S51BBB"])
    ruling = call(scene.slovene, "post", f"{path}/apply")["ruling"]
    assert [(row["id"], row["state"]) for row in call(scene.slovene, "get", "rulings")["results"]] == [
        (ruling, "in_force")
    ]
    versions = {"versions": [entry["version"] for entry in entries]}
    assert call(scene.slovene, "post", "validations", versions)["validated"] == 3

    assert scene.scores() == FULL
    assert "Austria" in call(scene.organiser, "get", "progress")["warnings"][0]["message"]
    assert call(scene.organiser, "post", "publications", {"kind": "final"})["error"]["code"] == "refused"
    assert (
        call(scene.organiser, "post", "publications", {"kind": "final", "despite_warnings": True})["number"]
        == 2
    )
