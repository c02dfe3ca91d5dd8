"""Runs and publications."""

from dataclasses import replace
from datetime import timedelta
from unittest import mock

import pytest
from celery.exceptions import Retry
from django.db import OperationalError
from django.utils import timezone

from contests import tasks
from contests.common import waking
from contests.common.refusal import RefusedError
from contests.desk.held.actions import accept_version
from contests.models import Contest, LogResult, PackedOutcomes, PublicationKind, Run
from contests.organising.contests.actions import change_contest
from contests.organising.publishing.actions import publish
from contests.runs import working
from contests.runs.inputs import current_inputs, inputs_of
from contests.runs.storing import store_run
from contests.runs.working import bring_up_to_date, contests_to_run, working_run
from scoring.rulings import Ruling, RulingKind
from tests.contests.helpers import PERIOD, edi, publish_now, scores, send

PRELIMINARY, FINAL = PublicationKind


def test_a_run_cross_checks(contest):
    send(edi("S50AAA", ("S51BBB", "OE3CCC")))
    send(edi("S51BBB", ("S50AAA",)))
    send(edi("OE3CCC", ("OK1DDD",)))
    bring_up_to_date(contest.pk)

    run = working_run(contest)
    assert scores(run) == {"S50AAA": 112, "S51BBB": 112, "OE3CCC": 112}
    row = run.rows.get(call="S50AAA", table__kind="band")
    assert (row.claimed_score, row.deleted_qsos, row.deleted_points_percent) == (335, 1, 66.57)


def test_a_burst_of_uploads_asks_for_one_run(contest, django_capture_on_commit_callbacks):
    with mock.patch.object(tasks.run_contest, "apply_async") as asked:
        with django_capture_on_commit_callbacks(execute=True):
            for call in ("S50AAA", "OE3CCC", "OK1DDD"):
                send(edi(call))
        assert asked.call_count == 1


def test_a_large_contest_rests_while_it_keeps_changing_but_not_for_ever(contest):
    send(edi())
    bring_up_to_date(contest.pk)
    Run.objects.update(log_count=2000)
    seen = Contest.objects.get().revision
    send(edi("OE3CCC"))

    with mock.patch.object(tasks.run_contest, "retry", side_effect=Retry) as again, pytest.raises(Retry):
        tasks.run_contest(contest.pk, seen)
    assert Contest.objects.get().is_stale
    tasks.run_contest(contest.pk, **again.call_args.kwargs["kwargs"])  # Nothing has changed since that look.
    assert set(scores(working_run(contest))) == {"S50AAA", "OE3CCC"}

    send(edi("OK1DDD"))
    Run.objects.update(log_count=2000, created_at=timezone.now() - timedelta(minutes=2))
    tasks.run_contest(contest.pk, seen)
    assert not Contest.objects.get().is_stale


def test_a_burst_of_mail_asks_for_one_task(contest, django_capture_on_commit_callbacks, monkeypatch):
    monkeypatch.setattr(waking, "_gathering_until", {})
    monkeypatch.setattr(waking, "time", clock := mock.Mock())
    with mock.patch.object(tasks.send_mail, "apply_async") as asked:
        for second, messages in ((0, 1), (0.9, 1), (1, 2)):
            clock.monotonic.return_value = second
            with django_capture_on_commit_callbacks(execute=True):
                waking.wake_soon("send_mail")
            assert asked.call_count == messages
    assert asked.call_args.kwargs == {"countdown": 1}


def test_an_older_run_never_replaces_a_newer_one(contest):
    send(edi())
    slow = current_inputs(contest.pk)
    send(edi("OE3CCC"))
    bring_up_to_date(contest.pk)

    assert store_run(contest.pk, slow, slow.adjudicate()) is None
    assert set(scores(working_run(contest))) == {"S50AAA", "OE3CCC"}


def test_a_change_during_a_run_leaves_the_contest_stale(contest, organiser):
    send(edi())
    inputs = current_inputs(contest.pk)
    send(edi("OE3CCC"))
    store_run(contest.pk, inputs, inputs.adjudicate())

    assert list(contests_to_run()) == [contest]
    with pytest.raises(RefusedError, match="being worked out"):
        publish(contest, organiser, PRELIMINARY)


def test_a_failed_run_leaves_nothing_and_is_shown(contest, organiser, client):
    send(edi())
    with (
        mock.patch("contests.runs.storing.store_tables", side_effect=MemoryError),
        pytest.raises(MemoryError),
    ):
        bring_up_to_date(contest.pk)

    assert not Run.objects.exists()
    assert not LogResult.objects.exists()
    client.force_login(organiser)
    assert "could not be worked out" in client.get("/organise/contests/may/").text


def test_old_runs_go_and_unchanged_outcomes_are_shared(contest):
    send(edi("OK1DDD", ("OE3CCC",)))
    path = send(edi()).entry.private_path
    for locator in ("JN75AB", "JN74AA", "JN73AA", "JN72AA"):
        send(edi(PWWLo=locator), to=path)
        bring_up_to_date(contest.pk)

    assert (Run.objects.count(), LogResult.objects.count(), PackedOutcomes.objects.count()) == (2, 4, 3)


def test_a_publication_is_frozen_and_can_be_recomputed(contest, organiser, client):
    path = send(edi()).entry.private_path
    first = publish_now(contest)
    for worked in (("OE3CCC",), ("OK1DDD",), ("OE3CCC", "OK1DDD")):
        accept_version(send(edi(worked=worked), to=path), organiser)
        bring_up_to_date(contest.pk)
    change_contest(contest, ends_at=PERIOD.end.replace(hour=13))
    final = publish_now(contest, FINAL)

    assert (scores(first.run), scores(final.run)) == ({"S50AAA": 112}, {"S50AAA": 223 + 334})
    assert first.run.period == PERIOD
    (again,), stored = inputs_of(first.run).adjudicate().logs, first.run.logs.get().judged()
    assert (again.summary, again.outcomes.tobytes()) == (stored.summary, stored.outcomes.tobytes())
    assert "not the newest results" in client.get("/contests/may/results/1/").text
    assert "Final results" in client.get("/contests/may/results/").text


def test_a_run_keeps_its_rulings(contest):
    entry = send(edi()).entry
    ruling = Ruling(1, entry.pk, RulingKind.SET_LOCATOR, text="JN74AA")
    inputs = replace(current_inputs(contest.pk), rulings=(ruling,))
    run = Run.objects.get(pk=store_run(contest.pk, inputs, inputs.adjudicate()).pk)

    assert inputs_of(run).rulings == (ruling,)
    assert (run.logs.get().judged().log.locator, scores(run)) == ("JN74AA", {"S50AAA": 223})


def test_what_cannot_be_published(contest, organiser):
    with pytest.raises(RefusedError, match="no logs"):
        publish_now(contest)
    send(edi())
    with pytest.raises(RefusedError, match="come first"):
        publish_now(contest, FINAL)
    seen = Contest.objects.get().revision
    send(edi("OE3CCC"))
    bring_up_to_date(contest.pk)
    with pytest.raises(RefusedError, match="have changed"):
        publish(contest, organiser, PRELIMINARY, revision=seen)


def test_publishing_twice_makes_one_publication(contest):
    send(edi())

    assert publish_now(contest) == publish_now(contest)


def test_a_run_that_loses_its_connection_is_tried_again_at_the_next_sweep(contest):
    send(edi())
    with (
        mock.patch.object(working, "store_run", side_effect=OperationalError),
        pytest.raises(OperationalError),
    ):
        bring_up_to_date(contest.pk)
    assert list(working.contests_to_run()) == [contest]
