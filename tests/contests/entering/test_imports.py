from unittest import mock

import pytest

from contests.common.refusal import RefusedError
from contests.entering import door
from contests.entering.imports import actions as importing
from contests.models import Entry, Mail, Version
from tests.contests.helpers import edi, import_logs, publish_now, scores, send, zip_of

LOGS = {"logs/a.edi": edi(), "checklogs/b.edi": edi("S51BBB", ("S50AAA",))}


def test_imported_logs_are_in_time_and_unmailed(contest, pass_deadline):
    pass_deadline()
    job = import_logs(contest, LOGS)

    assert (job.taken, job.problems, bytes(job.archive)) == (2, [], b"")
    assert scores(publish_now(contest).run) == {"S50AAA": 112}
    borrowed = Version.objects.get(borrowed=True)
    assert bytes(borrowed.originals().get().data) == LOGS["checklogs/b.edi"]
    assert not Mail.objects.exists()


def test_all_can_be_taken_as_check_logs(contest):
    import_logs(contest, LOGS, borrowed=True)

    assert list(Version.objects.values_list("borrowed", "check_log")) == [(True, True)] * 2


def test_each_file_that_is_not_used_is_listed_with_its_reason(contest):
    own = send(edi())
    files = {"empty.edi": b"", "old.edi": edi("OE3CCC", day="230902"), "other.edi": edi(worked=("OK1DDD",))}
    job = import_logs(contest, files | {"checklogs/a.edi": edi()})

    reasons = dict(job.problems)
    words = {
        "empty.edi": "empty",
        "old.edi": "weekend",
        "other.edi": "waits",
        "checklogs/a.edi": "its own log",
    }
    assert reasons.keys() == words.keys()
    assert all(words[name] in reasons[name] for name in words)
    assert Entry.objects.get().current == own


def test_importing_twice_adds_nothing(contest):
    import_logs(contest, LOGS)

    assert import_logs(contest, LOGS).taken == 0
    assert Version.objects.count() == 2


def test_an_entered_log_takes_the_place_of_a_borrowed_one(contest):
    import_logs(contest, {"a.edi": edi()}, borrowed=True)
    import_logs(contest, {"a.edi": edi()})

    assert not Entry.objects.get().current.check_log


def test_an_import_resumes_after_a_crash(contest, organiser, monkeypatch):
    files = {"0.edi": b""} | {f"{call}.edi": edi(call) for call in ("S50AAA", "OE3CCC", "OK1DDD")}
    job = importing.start_import(contest, organiser, "logs.zip", zip_of(files))
    monkeypatch.setattr(importing, "_BATCH", 2)
    with (
        mock.patch.object(door, "note_change", side_effect=[None, SystemExit]),
        pytest.raises(SystemExit),
    ):
        importing.continue_import(job.pk)
    job.refresh_from_db()
    assert (job.done, job.total, Version.objects.count()) == (2, 4, 1)
    with pytest.raises(RefusedError, match="still being imported"):
        publish_now(contest)

    importing.continue_import(job.pk)
    job.refresh_from_db()
    assert (job.done, job.taken, len(job.problems), Version.objects.count()) == (4, 3, 1, 3)


def test_an_import_that_keeps_failing_stops_and_says_so(contest, organiser):
    job = importing.start_import(contest, organiser, "logs.zip", zip_of(LOGS))
    for _ in range(5):
        with mock.patch.object(importing, "read_files", side_effect=MemoryError), pytest.raises(MemoryError):
            importing.continue_import(job.pk)
    importing.continue_import(job.pk)

    job.refresh_from_db()
    assert job.finished_at
    assert "kept failing" in job.problems[0][1]


def test_a_log_imported_after_a_publication_is_held(contest):
    import_logs(contest, {"a.edi": edi()})
    publish_now(contest)
    job = import_logs(contest, {"b.edi": edi("S51BBB", ["S50AAA"])}, accept=False)
    entry = contest.entries.get(station="S51BBB")
    assert (job.taken, entry.current, entry.versions.get().hold) == (0, None, "published")
