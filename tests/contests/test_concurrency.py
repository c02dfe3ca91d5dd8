"""Each thread has its own connection, and transactions really commit."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest
from django.core.cache import cache
from django.db import connection

from contests.common.refusal import RefusedError
from contests.desk.rulings.actions import apply_preview
from contests.entering.uploads import sending
from contests.models import Ruling, Version
from contests.organising.publishing.actions import publish
from contests.runs import working
from tests.contests.helpers import confirm, drop, edi, publish_now, scores, send
from tests.contests.scenes import FULL, POINTS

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

    assert [type(result) for result in results] == [Ruling, Ruling]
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


def test_of_logs_sent_at_once_for_one_station_one_stands_and_the_rest_wait(contest):
    addresses = [drop(edi(call)) for call in ("S50AAA", "S50AAA", "S50AAA", "OE3CCC", "OK1DDD")]

    at_once(*(lambda address=address: confirm(address) for address in addresses))

    assert sorted(Version.objects.values_list("entry__station", "number", "status")) == [
        ("OE3CCC", 1, "accepted"),
        ("OK1DDD", 1, "accepted"),
        ("S50AAA", 1, "accepted"),
        ("S50AAA", 2, "held"),
        ("S50AAA", 3, "held"),
    ]
    contest.refresh_from_db()
    assert contest.revision == 3


def test_a_log_on_its_way_in_holds_up_a_publication_but_no_other_station(contest, organiser, monkeypatch):
    inside, go_on, tell = Event(), Event(), sending.tell

    def slowly(*arguments, **context):
        if not inside.is_set():
            inside.set()
            assert go_on.wait(60)
        return tell(*arguments, **context)

    def somebody_waits():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()

    monkeypatch.setattr(sending, "tell", slowly)
    with ThreadPoolExecutor(3) as pool:
        slow = in_thread(pool, lambda: send(edi()))
        try:
            assert inside.wait(60)
            in_thread(pool, lambda: send(edi("OE3CCC"))).result(30)
            working.bring_up_to_date(contest.pk)
            publication = in_thread(pool, lambda: publish(contest, organiser, "preliminary"))
            while not somebody_waits():
                assert not publication.done()
        finally:
            go_on.set()
        slow.result(60)
        assert "being worked out" in str(publication.result(60))


def test_only_one_connection_gets_a_rate_limits_lock():
    assert sorted(at_once(*[lambda: cache.add("allauth:rl:lock", True, 10)] * 4)) == [
        False,
        False,
        False,
        True,
    ]
