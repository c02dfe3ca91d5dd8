"""Times a warm worker's preview of a ruling, and the pages around it: `python -m benchmarks.preview`.

It starts an embedded PostgreSQL of its own in a temporary folder, and imports a simulated contest.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable

from benchmarks.site import imported_contest, own_database


def measure(entrants: int, repeats: int) -> None:
    from django.conf import settings
    from django.test import Client

    from contests.desk.rulings.actions import apply_preview, start_preview
    from contests.desk.rulings.batches import preview_together, ready_corrections
    from contests.desk.rulings.forms import RulingForm
    from contests.desk.validation.reviewing import queue_for
    from contests.models import Preview
    from contests.runs.previewing import work_out_preview
    from contests.runs.working import bring_up_to_date
    from scoring.rulings import RulingKind
    from scoring.simulation import simulate_contest
    from scoring.warm_up import warm_up

    contest = imported_contest(simulate_contest(entrants=entrants).logs)
    organiser, entries = contest.organisers.get(), iter(contest.entries.order_by("pk"))
    warm_up()
    bring_up_to_date(contest.pk)

    def one(kind: RulingKind = RulingKind.SHIFT_CLOCK) -> Preview:
        entry = next(entries)
        form = RulingForm(
            {"reason": "Simulated.", "minutes": 60, "call": "S59ZZZZ"}, entry, entry.current, kind
        )
        assert form.is_valid()
        preview = start_preview(form.draft(), organiser)
        work_out_preview(preview.pk)
        return preview

    def every_correction() -> None:
        requests = ready_corrections(queue_for(organiser, contest))
        work_out_preview(preview_together(requests, organiser)[0].pk)

    def report(name: str, work: Callable[[], object], before: Callable[[], object] = lambda: None) -> None:
        times = []
        for _ in range(repeats):
            before()
            wall, cpu = time.perf_counter(), time.process_time()
            work()
            times.append((time.perf_counter() - wall, time.process_time() - cpu))
        wall, cpu = map(statistics.median, zip(*times, strict=True))
        print(f"{name:<34} median {wall:.2f} s, {cpu:.2f} s of this process's CPU", flush=True)

    def rule_and_run() -> None:
        apply_preview(one())
        bring_up_to_date(contest.pk)

    client, queue = Client(), f"/organise/contests/{contest.slug}/validation/"
    settings.ALLOWED_HOSTS = ["testserver"]
    client.force_login(organiser)
    report("A preview", one, rule_and_run)
    report("A preview of a call", lambda: one(RulingKind.SET_CALL))
    report("All ready corrections", every_correction)
    report("The queue, after a new run", lambda: client.get(queue).text, rule_and_run)
    report("The queue again", lambda: client.get(queue).text)
    report("A preview, before the next run", one, lambda: apply_preview(one()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder, own_database(folder):
        measure(options.logs, options.repeats)


if __name__ == "__main__":
    main()
