"""A small published contest, with figures that can be worked out in the head."""

from django.db import transaction

from contests.common.locks import lock_contest
from contests.models import Entry, Ruling
from contests.runs.working import note_change
from tests.contests.helpers import edi, import_logs, publish_now

API = "/api/v1/contests/may/"


def publish_small(contest, **header):
    """S50AAA has 112 + 223 points, and loses 334 since it is not in OK1DDD's log. OE3CCC sent no log."""
    logs = {
        "Private Name.edi": edi("S50AAA", ("S51BBB", "OE3CCC", "OK1DDD"), **header),
        "b.edi": edi("S51BBB", ("S50AAA",)),
        "d.edi": edi("OK1DDD", ("OE3CCC",), PSect="MO"),
    }
    import_logs(contest, logs)
    return publish_now(contest)


def entry_of(call):
    return Entry.objects.get(station=call, contest__slug="may").pk


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def rule(entry, kind, reason, **terms):
    """As the organiser. It skips the preview, which the desk's own tests cover."""
    with transaction.atomic():
        contest = lock_contest(entry.contest_id)
        author = contest.organisers.get()
        of = {"contest": contest, "entry": entry, "version": entry.current}
        Ruling.objects.create(**of, kind=kind, reason=reason, author=author, by_organiser=True, **terms)
        note_change(contest)
