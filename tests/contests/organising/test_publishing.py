from datetime import timedelta

import pytest
from django.template import Context, Template
from django.utils import timezone

from contests.common.refusal import RefusedError
from contests.desk.complaints.actions import answer_complaint, complain
from contests.models import Complaint, Mail, Publication
from contests.organising.contests.actions import change_contest
from contests.results.decisions.published import changes_in, rulings_in, yellow_cards_in
from contests.runs.inputs import inputs_of
from tests.contests.helpers import PERIOD, make_contest, publish_now, scores
from tests.contests.scenes import FULL, POINTS, Scene, client_of


def public(tags, **context):
    return Template("{% load desk results %}" + tags).render(Context(context))


def test_a_publication_lists_its_changes_and_no_later_ruling_alters_it(scene):
    old = scene.rule("S51BBB", "deduct", points=1)
    first = publish_now(scene.contest)
    scene.rule(
        "S50AAA", "strike", scene.slovene, line=scene.line("S50AAA", "S51BBB"), reason="Heard <b>no</b> QSO."
    )
    scene.rule("S51BBB", "revoke", revokes=old.pk)
    second = publish_now(scene.contest, "final")
    scene.rule("OE3CCC", "disqualify")
    scene.run()

    assert scores(first.run) == FULL | {"S51BBB": FULL["S51BBB"] - 1}
    assert (changes_in(first), [ruling.id for ruling in rulings_in(first.run)]) == (None, [old.pk])
    changes = changes_in(second)
    assert {row.call: row.score_after - row.score_before for row in changes.rows} == {
        "S50AAA": -POINTS[1],
        "S51BBB": 1,
    }
    assert ([new.kind for new in changes.rulings], [gone.id for gone in changes.withdrawn]) == (
        ["strike"],
        [old.pk],
    )
    html = public(
        "{% publication_changes it %}{% entry_rulings it id %}", it=second, id=scene.entry("S50AAA").pk
    )
    assert html.count("Heard &lt;b&gt;no&lt;/b&gt; QSO.") == 2
    assert "example.net" not in html


def test_final_results_warn_of_what_is_open(scene):
    publish_now(scene.contest)
    complain(scene.entry("S50AAA"), scene.line("S50AAA", "S51BBB"), "Why?")
    client, address = client_of(scene.organiser), f"{scene.desk}/publish/"
    final = {"kind": "final", "revision": scene.contest.revision}

    page = client.post(address, final).text
    assert "Not validated yet: Austria (OEVSV), Czechia (CRC), Germany (DARC), Slovenia (ZRS)." in page
    assert "Complaints without an answer: 1." in page
    assert Publication.objects.count() == 1

    client.post(address, final | {"despite_warnings": "on"})
    assert Publication.objects.first().kind == "final"


def test_two_yellow_cards_in_three_contests_disqualify(organiser):
    scenes = []
    for number in range(4):
        contest = make_contest(organiser, f"round-{number}", 'extends = "iaru-r1-145-2017"\n')
        change_contest(contest, starts_at=PERIOD.start + timedelta(minutes=number))
        scenes.append(Scene(contest, managers=False))
    first, second, third, fourth = scenes
    fourth.replace("S51BBB", PSect="MO", MOpe1="S57XX;S58YY")
    # S50AAA's cards are four contests apart, and S51BBB's three.
    for scene, call in ((first, "S50AAA"), (second, "S51BBB"), (fourth, "S50AAA"), (fourth, "S51BBB")):
        card = scene.rule(call, "yellow_card", reason="Self-spotting.")
    assert fourth.scores() == FULL  # The earlier cards are in no final results yet.

    for scene in scenes:
        assert yellow_cards_in(publish_now(scene.contest)) == []
        final = publish_now(scene.contest, "final")

    assert set(FULL) - set(scores(final.run)) == {"S51BBB"}
    assert scores(final.run) == {
        row.call: row.score for row in inputs_of(final.run).adjudicate().tables[0].rows
    }
    fourth.rule("S51BBB", "revoke", revokes=card.pk)
    assert (fourth.scores(), third.scores()) == (FULL, FULL)
    final.refresh_from_db()
    assert [(card.call, card.disqualified) for card in yellow_cards_in(final)] == [
        ("S50AAA", ()),
        ("S51BBB", ("S51BBB", "S57XX", "S58YY")),
    ]
    assert "Disqualified for repeated yellow cards: S51BBB, S57XX, S58YY." in public(
        "{% yellow_cards it %}", it=final
    )


def test_a_complaint_reaches_the_manager_with_its_evidence_and_is_answered(scene, client):
    scene.replace("S50AAA", miscopied=["OE3CCC"])
    publish_now(scene.contest)
    entry, line = scene.entry("S50AAA"), scene.line("S50AAA", "OE3CCC")
    Mail.objects.all().delete()
    for _ in range(2):
        client.post(f"{entry.private_path}complain/", {"line": line, "text": "I have a recording."})
    complaint = Complaint.objects.get()
    assert [(mail.to, "I have a recording." in mail.body) for mail in Mail.objects.all()] == [
        (scene.slovene.email, True)
    ]

    scene.replace("S50AAA", miscopied=["OE3CCC"], remarks=3)
    desk = client_of(scene.slovene)
    page = desk.get(complaint.get_absolute_url()).text
    assert "You logged serial number 521, but OE3CCC sent 021." in page
    assert f"rule/reinstate/?line={line + 2}" in page

    scene.rule("S50AAA", "reinstate", scene.slovene, line=line + 2)
    desk.post(complaint.get_absolute_url(), {"answer": "You are right."})
    assert scene.scores() == FULL
    assert "You are right." in Mail.objects.filter(to="s50aaa@example.org").latest("pk").body
    assert "You are right." in public("{% complaints entry %}", entry=scene.entry("S50AAA"))
    with pytest.raises(RefusedError, match="already been answered"):
        answer_complaint(complaint, scene.organiser, "You are wrong.")


def test_complaints_are_taken_only_within_the_period(scene):
    entry, line = scene.entry("OK1DDD"), scene.line("OK1DDD", "OE3CCC")

    def refused(line, match="cannot make a complaint", **options):
        with pytest.raises(RefusedError, match=match):
            complain(entry, line, "Why?", **options)

    refused(line)
    publish_now(scene.contest)
    refused(1, "no QSO")
    refused(line, "New results", number=7)
    Publication.objects.update(published_at=timezone.now() - timedelta(days=14, minutes=1))
    refused(line)

    Publication.objects.update(published_at=timezone.now() - timedelta(days=13, hours=23))
    complain(entry, line, "Why?")
    assert Mail.objects.latest("pk").to == scene.organiser.email  # Czechia has no manager.
    publish_now(scene.contest, "final")
    refused(line + 1)
