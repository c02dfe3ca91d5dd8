"""What matters first, and nothing unsettled is passed unseen."""

import re

import pytest

from contests.common.refusal import RefusedError
from contests.desk.progress import warnings_before_final
from contests.desk.unsettled import awards_at_stake, unsettled
from contests.desk.validation.actions import dismiss_doubt, validate_versions
from contests.desk.validation.reviewing import Group, queue_of
from contests.desk.validation.stakes import Reach, stakes_in
from contests.models import Preview, Ruling
from contests.models.desk import Dismissal
from contests.runs.previewing import work_out_preview
from tests.contests.helpers import import_logs
from tests.contests.scenes import FULL, POINTS, client_of, log_of

# S50AAA and S52FFF share first place on 1671, S51BBB and DL1EEE third on 1226, and the others have 1004.


def validated(scene):
    return {entry.station for entry in scene.contest.entries.all() if entry.is_validated}


def apply(client, address):
    work_out_preview(Preview.objects.filter(part_of=None).last().pk)
    return client.post(address, client.get(address).context["form"].initial, follow=True)


def test_points_reach_as_far_as_the_nearest_award_or_place(scene):
    scene.rule("S52FFF", "deduct", points=400)  # To 1271: second, and 45 ahead of S51BBB.
    stakes = stakes_in(scene.run())

    for call, gain, loss, reach in [
        ("S50AAA", 0, 399, Reach.POINTS),
        ("S50AAA", 0, 400, Reach.AWARD),
        ("S50AAA", 900, 0, Reach.POINTS),
        ("S52FFF", 399, 44, Reach.POINTS),
        ("S52FFF", 400, 0, Reach.AWARD),
        ("S52FFF", 0, 45, Reach.NATIONAL_PLACE),
        ("OE3CCC", 1, 0, Reach.PLACE),  # It ends a tie.
        ("OE3CCC", 666, 0, Reach.PLACE),
        ("OE3CCC", 667, 0, Reach.AWARD),
    ]:
        assert stakes.reach(scene.entry(call).pk, gain=gain, loss=loss) == reach, (call, gain, loss)


def test_the_queue_goes_by_what_a_doubt_could_change_and_then_has_the_winners(scene):
    scene.replace("S52FFF", ahead=1)  # Last now, and first once corrected.
    scene.replace("OE3CCC", swapped=True)

    cases = queue_of(scene.contest.entries.all(), scene.run())

    assert [(case.call, Group.of(case).name) for case in cases[:3]] == [
        ("S52FFF", "AWARD"),
        ("OE3CCC", "PLACE"),
        ("S50AAA", "WINNER"),
    ]
    assert {Group.of(case) for case in cases[3:]} == {Group.CLEAR}
    assert awards_at_stake(scene.contest) == {
        "award_doubt": "A doubt could change an award: S52FFF (145 MHz)."
    }


def test_a_manager_gets_ranks_margins_and_stakes_and_their_own_rows_of_the_tables(scene):
    scene.replace("S52FFF", ahead=1)
    scene.close_logs()

    last, first, _ = scene.api(scene.slovene, "get", "entries")["results"]

    names = ("call", "rank", "national_rank", "margin", "behind")
    assert [first[name] for name in names] == ["S50AAA", 1, 1, FULL["S50AAA"] - FULL["S51BBB"], None]
    assert [last[name] for name in names] == ["S52FFF", 6, 3, None, FULL["OE3CCC"]]
    assert [(one["at_stake"], one["could_change"]) for one in last["doubts"]] == [
        (2 * FULL["S52FFF"], "award")
    ]  # Both sides.
    assert [(row["call"], row["rank"]) for row in scene.api(scene.austrian, "get", "tables")["results"]] == [
        ("OE3CCC", 4)
    ]
    page = client_of(scene.austrian).get(f"{scene.desk}/tables/").text
    assert f'/entries/{scene.entry("OE3CCC").pk}/">OE3CCC' in page
    assert "OK1DDD" not in page


def test_validating_all_leaves_out_doubts_and_winners_and_whatever_changed_meanwhile(scene):
    scene.replace("S52FFF", ahead=1)
    client, address = client_of(scene.organiser), f"{scene.desk}/validation/"
    seen = client.get(address).context["versions"]
    scene.replace("S51BBB", SPowe="50")
    import_logs(scene.contest, {"held.edi": log_of("OK1DDD", SPowe="1")})

    page = client.post(address, {"versions": f"{seen},{scene.entry('S52FFF').current_id}"}, follow=True)

    assert validated(scene) == {"OE3CCC", "DL1EEE"}
    assert "the log has changed or is not yours: 1" in page.text
    assert "a doubt to settle first: 2" in page.text
    scene.replace("OE3CCC", SPowe="50")
    assert "Changed since it was validated" in client.get(address).text


def test_a_doubt_outlives_a_blind_validation_until_it_is_dismissed_with_a_note(scene):
    scene.replace("S52FFF", ahead=1)
    scene.close_logs()
    entry = scene.entry("S52FFF")
    answer = scene.api(scene.slovene, "post", "validations", {"versions": [entry.current_id]})
    assert answer == {"validated": 1, "unsettled": 1}
    assert "S52FFF" in warnings_before_final(scene.contest)["unsettled"]

    with pytest.raises(RefusedError, match="say why"):
        dismiss_doubt(entry, scene.slovene, "clock", " ")
    scene.api(
        scene.slovene, "post", f"entries/{entry.pk}/dismissals", {"key": "clock", "note": "He insists."}
    )
    assert unsettled(scene.contest) == []
    assert "He insists." in client_of(scene.organiser).get(f"{scene.desk}/validation/").text

    Dismissal.objects.update(at_stake=1000)  # As if it had grown since.
    assert len(unsettled(scene.contest)) == 1
    dismiss_doubt(entry, scene.slovene, "clock", "He still insists.")
    scene.replace("S52FFF", ahead=1, SPowe="50")
    assert [item.code for item in unsettled(scene.contest)] == ["clock"]


def test_validating_dismisses_only_the_doubts_on_show_and_keeps_the_place(scene):
    scene.replace("S51BBB", PSect="SO-LP", SPowe="700")
    client, address = client_of(scene.organiser), f"{scene.desk}/validation/?society=ZRS&page=1"
    first, second, third = client.get(address).context["page"]
    data = {"versions": first.entry.current_id, "note": "A slip of the pen."}

    client.post(address, data | {"seen": ""})
    assert validated(scene) == set()
    back = client.post(address, data | {"seen": first.tokens}).url
    assert (validated(scene), back) == ({"S51BBB"}, f"{address}#entry-{second.entry.pk}")

    page = f"{scene.desk}/entries/{second.entry.pk}/?society=ZRS"
    onward = client.post(page, {"versions": second.entry.current_id, "seen": "", "next": ""}).url
    assert onward == f"{scene.desk}/entries/{third.entry.pk}/?society=ZRS"


def test_slight_doubts_are_dismissed_together_but_never_one_that_could_change_an_award(scene):
    for call in ("S50AAA", "OE3CCC", "OK1DDD", "DL1EEE"):
        scene.replace(call, PSect="SO-LP", SPowe="700")
    cases = queue_of(scene.contest.entries.all(), scene.run())
    assert not any(case.is_slight for case in cases if case.doubts)  # Each leads its own country.
    client, address = client_of(scene.organiser), f"{scene.desk}/validation/"
    winner, one, other, unseen = cases[:4]

    def post(*some):
        versions = ",".join(str(case.entry.current_id) for case in some)
        client.post(address, {"versions": versions, "seen": winner.tokens + one.tokens + other.tokens})
        return validated(scene)

    assert post(winner, one) == set()  # It needs a note.
    assert post(one, other, unseen) == {one.call, other.call}


def test_an_entry_leads_with_its_lost_qsos_and_filters_the_rest(scene):
    scene.replace("S50AAA", miscopied=["OE3CCC", "DL1EEE"])
    client, address = client_of(scene.organiser), f"{scene.desk}/entries/{scene.entry('S50AAA').pk}/"

    def calls(name, query=""):
        return [qso.record.call for qso, _ in client.get(address + query).context[name]]

    assert calls("lost") == ["DL1EEE", "OE3CCC"]
    assert calls("qsos", "?show=lost") == ["OE3CCC", "DL1EEE"]
    assert calls("qsos", "?call=s5") == ["S51BBB", "S52FFF"]


def test_all_ready_corrections_have_one_preview_from_which_one_can_be_left_out(scene):
    scene.replace("S52FFF", ahead=1)
    scene.replace("S51BBB", ahead=2)
    scene.replace("OE3CCC", swapped=True)
    client = client_of(scene.organiser)
    whole = client.post(f"{scene.desk}/previews/").url
    (left,) = (part for part in Preview.objects.all() if part.entry.station == "S51BBB")

    page = apply(client, client.post(whole, {"without": left.pk}).url)

    assert "Rulings applied: 2." in page.text
    assert scene.scores() == FULL | {"S51BBB": 0}


def test_one_section_goes_to_all_of_a_managers_logs_that_say_the_same(scene):
    for call, says in (
        ("S50AAA", "Ω. Posamezniki"),
        ("S51BBB", "ω.  posamezniki"),
        ("OE3CCC", "Ω. Posamezniki"),
    ):
        scene.replace(call, PSect=says)
    scene.replace("S52FFF", PSect="?")
    scene.close_logs()
    client = client_of(scene.slovene)

    address = client.post(f"{scene.desk}/previews/", {"says": "Ω. Posamezniki", "sections": "MO"}).url
    apply(client, address)

    assert {(ruling.entry.station, ruling.text) for ruling in Ruling.objects.all()} == {
        ("S50AAA", "MO"),
        ("S51BBB", "MO"),
    }


def test_a_batch_in_the_api_names_what_it_leaves_out_and_is_applied_whole_or_not_at_all(scene):
    scene.replace("S52FFF", ahead=1)
    scene.replace("S51BBB", swapped=True)
    scene.close_logs()
    entry = {"entry": scene.entry("S50AAA").pk, "reason": "Why."}
    rulings = [
        entry | more for more in ({"kind": "deduct", "points": 5}, {"kind": "exclude"}, {"kind": "exclude"})
    ]

    started = scene.api(scene.slovene, "post", "batches", {"rulings": rulings, "corrections": True})

    preview = started["preview"]
    assert [part["kind"] for part in (preview, *preview["others"])] == [
        "exclude",
        "shift_clock",
        "swap_serials",
    ]
    assert ["penalty" in started["left_out"][0], "same point" in started["left_out"][1]] == [True, True]
    work_out_preview(preview["id"])
    scene.replace("S51BBB", SPowe="50")
    refusal = scene.api(scene.slovene, "post", f"previews/{preview['id']}/apply")["error"]["message"]
    assert ("S51BBB, 145 MHz: The entrant has sent a new log" in refusal, Ruling.objects.count()) == (True, 0)


def test_before_the_deadline_a_manager_learns_nothing_from_the_partners_logs(scene):
    """Whatever the manager can ask for reads the same, whatever the cross-check finds."""
    scene.replace("S50AAA", PSect="SO-LP", SPowe="700", swapped=True)
    import_logs(scene.contest, {"held.edi": log_of("S50AAA", without=["OK1DDD"])})
    entry, client = scene.entry("S50AAA"), client_of(scene.slovene)
    held, line = entry.versions.last().pk, scene.line("S50AAA", "OE3CCC")
    validate_versions(scene.contest, scene.slovene, [entry.current_id])
    preview = scene.preview("S50AAA", "shift_clock", scene.slovene, minutes=-60)
    pages = ["validation/", "entries/", "tables/", "held/", "rulings/", f"previews/{preview.pk}/"]
    pages += [f"entries/{entry.pk}/{more}" for more in ("", "?show=all", f"rule/strike/?line={line}")]

    def all_it_can_read():
        Preview.objects.update(revision=None)
        work_out_preview(preview.pk)
        texts = [client.get(f"{scene.desk}/{page}").text for page in pages] + [client.get("/organise/").text]
        paths = ("entries", "tables", f"versions/{held}", f"previews/{preview.pk}", "/api/v1/desk/inbox/")
        answers = [scene.api(scene.slovene, "get", path) | {"revision": 0} for path in paths]
        return [
            re.sub(r'name="(csrfmiddlewaretoken|revision)" value="\w+"', "", text) for text in texts
        ], answers

    before, shown = scene.scores()["S50AAA"], all_it_can_read()
    assert "allows 100 W" in shown[0][0]
    for call in ("OE3CCC", "OK1DDD", "DL1EEE"):
        scene.rule(call, "exclude")
    assert (before, scene.scores()["S50AAA"]) == (0, POINTS[2] + POINTS[3] + POINTS[4])

    assert all_it_can_read() == shown
    scene.close_logs()
    assert all_it_can_read()[1][0]["results"][0]["score"] == scene.scores()["S50AAA"]
