"""A clock that tests set, and what the workers do as it moves."""

from datetime import UTC, datetime
from unittest import mock

from contests.common import outbox
from contests.models import Mail
from contests.organising.autopilot.actions import take_step
from contests.organising.autopilot.plan import contests_due
from contests.organising.mailings.letters import send_mailings
from contests.runs.working import bring_up_to_date, contests_to_run
from tests.contests.helpers import edi, import_logs


def at(*parts):
    return datetime(*parts, tzinfo=UTC)


class Clock:
    """Stands in for the `datetime` that Django asks for the time."""

    def __init__(self, time):
        self.time = time

    def now(self, tz):
        return self.time

    def __instancecheck__(self, value):
        return isinstance(value, datetime)

    def go_to(self, time):
        self.time = time
        sweep()


def clock_at(time):
    """Fields hold `timezone.now` itself as their default, so what that calls is replaced."""
    return mock.patch("django.utils.timezone.datetime", Clock(time))


def sweep():
    for contest in contests_to_run():
        bring_up_to_date(contest.pk)
    for contest in contests_due():
        take_step(contest.pk)
    while Mail.objects.exclude(due_at=None).filter(error="").exists():
        outbox.send_due_mail()
        send_mailings()


def log_in(contest, call, worked, band=None, **header):
    """Its QSOs are at the contest's start."""
    start = contest.starts_at
    header = {
        "PBand": band or next(iter(contest.rulebook.bands)),
        "RHBBS": f"{call.lower()}@example.org",
    } | header
    return edi(call, worked, day=f"{start:%y%m%d}", **header).replace(b";1500;", f";{start:%H%M};".encode())


def all_work_all(contest, calls, bands=(None,), **headers):
    """`headers` are by call."""
    logs = {
        f"{call}-{number}.edi": log_in(
            contest, call, [other for other in calls if other != call], band, **headers.get(call, {})
        )
        for call in calls
        for number, band in enumerate(bands)
    }
    import_logs(contest, logs, accept=False)


def as_offered(client, address, **changes):
    """Sends a form back as it came."""
    form = client.get(address).context["form"]
    return client.post(address, {field.name: field.value() for field in form if field.value()} | changes)
