"""A suggested correction is previewed and applied for just the stretch that partners show to be wrong."""

import re

import pytest

from contests.desk.held.actions import accept_version
from contests.desk.rulings.actions import apply_preview
from contests.desk.rulings.forms import RulingForm, details_of
from contests.models import Preview, Status, Version
from contests.results.decisions.wording import describe_ruling
from contests.results.downloads import building
from contests.runs.previewing import work_out_preview
from scoring.evidence import qsos_of
from scoring.rulings import RulingKind
from scoring.verification import verify_zip
from tests.contests.helpers import import_logs, publish_now
from tests.contests.publishing import body
from tests.contests.scenes import CALLS, FULL, POINTS, client_of, log_of


def send(scene, data):
    import_logs(scene.contest, {"new.edi": data})
    accept_version(Version.objects.get(entry=scene.entry("S50AAA"), status=Status.HELD), scene.organiser)
    scene.run()


def with_late_qsos_an_hour_ahead(**options):
    return re.sub(rb";15(\d\d;(?:OK1DDD|DL1EEE|S52FFF))", rb";16\1", log_of("S50AAA", **options))


def faults(scene):
    return scene.run().logs.get(entry=scene.entry("S50AAA")).summary.faults


def apply_suggestion(scene):
    (fault,) = faults(scene)
    suggested = fault.correction(scene.entry("S50AAA").pk)
    return scene.rule("S50AAA", suggested.kind.value, **details_of(suggested))


def test_a_clock_step_is_mended_for_its_stretch_and_follows_a_new_upload(scene):
    send(scene, with_late_qsos_an_hour_ahead())
    assert scene.scores() == FULL | {"S50AAA": POINTS[1] + POINTS[2]}

    ruling = apply_suggestion(scene)
    assert (scene.scores(), faults(scene)) == (FULL, ())
    assert describe_ruling(ruling.for_engine()) == (
        "Times moved 60 min earlier (first QSO: OK1DDD at 16:15, last QSO: S52FFF at 16:25)"
    )
    send(scene, with_late_qsos_an_hour_ahead(remarks=4))  # Other lines, and the same fault.
    assert (scene.scores(), scene.run().mended_rulings) == (FULL, [])
    send(scene, log_of("S50AAA", remarks=2))
    assert (scene.scores(), scene.run().mended_rulings) == (FULL, [ruling.pk])


@pytest.mark.parametrize(
    ("wrong", "kind"),
    [(rb";1;59;1\1;", "shift_serials"), (rb";1;55;0\1;", "set_report")],
)
def test_what_was_sent_is_mended(scene, wrong, kind):
    send(scene, re.sub(rb";1;59;0(\d\d);", wrong, log_of("S50AAA")))
    assert (apply_suggestion(scene).kind, faults(scene), scene.scores()) == (kind, (), FULL)


def test_two_stretches_may_get_the_same_correction(scene):
    first, last = scene.line("S50AAA", "S51BBB"), scene.line("S50AAA", "S52FFF")
    scene.rule("S50AAA", "shift_clock", minutes=-180, last_line=first)
    scene.rule("S50AAA", "shift_clock", minutes=-180, first_line=last)
    assert scene.scores()["S50AAA"] == FULL["S50AAA"] - POINTS[1] - POINTS[5]


@pytest.mark.parametrize(
    ("kind", "details", "field"),
    [
        ("shift_clock", {"minutes": 60, "first_line": 2}, "first_line"),
        ("shift_serials", {"serials": 0}, "serials"),
        ("set_report", {"report": "good"}, "report"),
        ("set_exchange", {"exchange": "NN"}, "exchange"),
        ("set_band", {"band": "145 MHz"}, "band"),
        ("set_mode", {"mode": "loud"}, "mode"),
    ],
)
def test_a_correction_that_cannot_apply_is_refused(scene, kind, details, field):
    entry = scene.entry("S50AAA")
    assert list(RulingForm({"reason": "Why", **details}, entry, entry.current, RulingKind(kind)).errors) == [
        field
    ]


def test_a_stretch_on_the_wrong_band_is_moved_and_both_reports_show_it(scene, client):
    uhf = {call: log_of(call, ahead=3, PBand="432 MHz") for call in CALLS}
    misfiled = re.findall(rb"240504;\d+;(?:OK1DDD|DL1EEE|S52FFF).*\n", uhf["S50AAA"])
    uhf["S50AAA"] = log_of("S50AAA", ahead=3, PBand="432 MHz", without=CALLS[3:])
    send(scene, log_of("S50AAA").replace(b"Records;5", b"Records;8") + b"".join(misfiled))
    import_logs(scene.contest, {f"{call}.edi": data for call, data in uhf.items()})
    low, high = (scene.contest.entries.get(station="S50AAA", band=band) for band in ("145 MHz", "435 MHz"))

    (fault,) = scene.run().logs.get(entry=low).summary.faults
    asked = {
        "entry": low.pk,
        "kind": "set_band",
        "reason": "Misfiled",
        **details_of(fault.correction(low.pk)),
    }
    preview = Preview.objects.get(pk=scene.api(scene.organiser, "post", "previews", asked)["id"])
    work_out_preview(preview.pk)
    preview.refresh_from_db()
    apply_preview(preview)

    source, target = (scene.run().logs.get(entry=entry).judged() for entry in (low, high))
    assert (source.summary.score, target.summary.score) == (FULL["S50AAA"], FULL["S50AAA"])
    assert [qso.record.unclaimed.code for qso in qsos_of(source)] == [""] * 5 + ["moved"] * 3
    assert [(qso.record.call, qso.verdict.code) for qso in qsos_of(target)] == [
        (call, "confirmed") for call in CALLS[1:]
    ]

    publish_now(scene.contest)
    pages = [client.get(f"/contests/may/results/1/logs/{entry.pk}/").text for entry in (low, high)]
    assert ("moved this QSO to another band" in pages[0], "S52FFF" in pages[1]) == (True, True)
    assert "S52FFF" in client_of(scene.organiser).get(f"{scene.desk}/entries/{high.pk}/?show=all").text
    building.build_missing()
    assert verify_zip(body(client.get("/contests/may/results/1/downloads/verify.zip"))).differences == ()
