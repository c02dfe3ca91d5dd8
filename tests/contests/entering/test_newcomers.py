from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from contests.entering import door
from contests.models import Entry, Version
from tests.contests.helpers import edi, import_logs, send

FILES = {
    "1.edi": edi("OE3CCC"),
    "2.edi": edi("S50AAA", worked=("OK1DDD",)),  # Has sent another.
    "3.edi": edi("DL/S52XYZ", RHBBS=""),
    "4.edi": edi("OK1DDD"),
    "5.edi": edi("OK1DDD/P", worked=("OE3CCC",)),
    "6.edi": edi("Q1ABC"),  # Of no country.
    "checklogs/7.edi": edi("S51BBB", ("S50AAA",)),
}


def stored_by_import(contest):
    """Every column but ids, tokens and times, in the order of the ids."""
    with transaction.atomic():
        job = import_logs(contest, FILES)
        entries = [
            {**entry, "id": None, "token": len(entry["token"]), "current_id": number}
            for entry in Entry.objects.order_by("id").values()
            for number in Version.objects.filter(pk=entry["current_id"], entry=entry["id"]).values("number")
        ]
        unstable = dict.fromkeys(("id", "entry_id", "upload_id", "received_at"))
        versions = [version | unstable for version in Version.objects.order_by("id").values()]
        transaction.set_rollback(True)
    return job.taken, job.problems, entries, versions


def test_logs_stored_together_are_as_if_stored_one_by_one(contest, monkeypatch):
    send(edi())
    together = stored_by_import(contest)
    monkeypatch.setattr(door, "alone_among", lambda contest, stations: set())

    assert together == stored_by_import(contest)
    assert [entry["station"] for entry in together[2]] == [
        *("S50AAA", "OE3CCC", "S52XYZ", "OK1DDD", "Q1ABC", "S51BBB")
    ]


def test_more_new_stations_take_no_more_queries(contest):
    def queries(calls):
        with CaptureQueriesContext(connection) as made:
            assert import_logs(contest, {f"{call}.edi": edi(call) for call in calls}).taken == len(calls)
        return len(made)

    assert queries(["DL1AA", "DL2AA"]) == queries([f"DL{digit}BB" for digit in range(10)])
