"""Each thread has its own connection, and transactions really commit."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest
from django.core.cache import cache
from django.db import connection

from contests.actions import RefusedError
from contests.actions.publishing import publish
from contests.actions.ruling import StalePreviewError, apply_preview
from contests.models import Ruling
from contests.runs import working
from contests.runs.previewing import work_out_preview
from tests.contests.desk.scenes import FULL, POINTS
from tests.contests.helpers import publish_now, scores

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _no_workers(monkeypatch):
    """The tests say when a run happens."""
    monkeypatch.setattr("celery.app.task.Task.apply_async", lambda *args, **kwargs: None)


def in_thread(pool, action):
    def run():
        try:
            return action()
        except RefusedError as refusal:
            return refusal
        finally:
            connection.close()

    return pool.submit(run)


def at_once(*actions):
    start = Barrier(len(actions))
    with ThreadPoolExecutor(len(actions)) as pool:
        futures = [in_thread(pool, lambda action=action: (start.wait(), action())[1]) for action in actions]
        return [future.result(60) for future in futures]


def test_two_managers_ruling_at_once_lose_nothing(scene):
    previews = [
        scene.preview("S50AAA", "strike", scene.slovene, line=scene.line("S50AAA", "S51BBB")),
        scene.preview("OE3CCC", "strike", scene.austrian, line=scene.line("OE3CCC", "S50AAA")),
    ]
    results = at_once(*(lambda preview=preview: apply_preview(preview) for preview in previews))

    assert {type(result) for result in results} == {Ruling, StalePreviewError}
    (second,) = (
        preview for preview, result in zip(previews, results, strict=True) if type(result) is not Ruling
    )
    work_out_preview(second.pk)
    apply_preview(second)
    assert scene.scores() == FULL | {
        "S50AAA": FULL["S50AAA"] - POINTS[1],
        "OE3CCC": FULL["OE3CCC"] - POINTS[2],
    }


def test_the_same_correction_from_two_people_is_made_once(scene):
    scene.replace("S50AAA", swapped=True)
    previews = [scene.preview("S50AAA", "swap_serials", by) for by in (scene.slovene, scene.organiser)]

    at_once(*(lambda preview=preview: apply_preview(preview) for preview in previews * 2))

    assert (Ruling.objects.count(), scene.scores()) == (1, FULL)


def test_a_publication_during_a_run_loses_nothing(scene, monkeypatch):
    scene.rule("S50AAA", "deduct", points=100)
    computed, go_on, store_run = Event(), Event(), working.store_run

    def slowly(*arguments):
        computed.set()
        assert go_on.wait(60)
        return store_run(*arguments)

    monkeypatch.setattr(working, "store_run", slowly)
    with ThreadPoolExecutor(1) as pool:
        run = in_thread(pool, lambda: working.bring_up_to_date(scene.contest.pk))
        try:
            assert computed.wait(60)
            with pytest.raises(RefusedError, match="being worked out"):
                publish(scene.contest, scene.organiser, "preliminary")
            scene.rule("S51BBB", "deduct", points=10)
        finally:
            go_on.set()
        run.result(60)

    with pytest.raises(RefusedError, match="being worked out"):  # That run lacks the second ruling.
        publish(scene.contest, scene.organiser, "preliminary")
    assert scores(publish_now(scene.contest).run) == FULL | {
        "S50AAA": FULL["S50AAA"] - 100,
        "S51BBB": FULL["S51BBB"] - 10,
    }


def test_only_one_connection_gets_a_rate_limits_lock():
    assert sorted(at_once(*[lambda: cache.add("allauth:rl:lock", True, 10)] * 4)) == [
        False,
        False,
        False,
        True,
    ]
