"""Times issuing, drawing and mailing a simulated contest's certificates: `python -m benchmarks.certificates`.

It starts a PostgreSQL and a mail server of its own, on this machine.
"""

import argparse
import socket
import tempfile
import time
from collections.abc import Callable

from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink

from benchmarks.site import imported_contest, own_database, timed


def report(name: str, work: Callable[[], object]) -> None:
    used = time.process_time()
    print(f"{name:<20} {timed(work):6.1f} s, {time.process_time() - used:6.1f} s of processor", flush=True)


def measure(entrants: int) -> None:
    from django.db.models import Value
    from django.db.models.functions import Concat
    from django.test import override_settings

    from contests.models import PublicationKind
    from contests.organising.mailings.actions import progress_of, start_mailing
    from contests.organising.mailings.letters import send_mailings
    from contests.organising.publishing.actions import publish
    from contests.results.certificates.issuing import certificates_of, issue_missing
    from contests.results.certificates.pdf import pdf_of
    from contests.runs.working import bring_up_to_date
    from scoring.simulation import simulate_contest

    contest = imported_contest(simulate_contest(entrants=entrants).logs)
    contest.entries.update(email=Concat("station", Value("@example.org")))
    bring_up_to_date(contest.pk)
    organiser = contest.organisers.get()
    publish(contest, organiser, PublicationKind.PRELIMINARY)
    final = publish(contest, organiser, PublicationKind.FINAL)

    sizes: list[int] = []
    report("Issuing", issue_missing)
    report("Drawing", lambda: sizes.extend(len(pdf_of(each)) for each in certificates_of(final)))
    print(f"{len(sizes):,} certificates of {sum(sizes) / len(sizes) / 1000:.0f} kB")
    report("Starting the mailing", lambda: start_mailing(final, organiser))

    def send() -> None:
        while progress_of(final.mailing)["waiting"]:
            send_mailings()

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = Controller(Sink(), hostname="127.0.0.1", port=port)
    server.start()
    backend = "django.core.mail.backends.smtp.EmailBackend"
    with override_settings(EMAIL_BACKEND=backend, EMAIL_HOST="127.0.0.1", EMAIL_PORT=port):
        report("Sending", send)
    server.stop()
    print("{sent:,} of {total:,} mails sent".format_map(progress_of(final.mailing)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder, own_database(folder):
        measure(options.logs)


if __name__ == "__main__":
    main()
