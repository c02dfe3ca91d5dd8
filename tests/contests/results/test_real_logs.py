"""A round of the Lithuanian activity contest through the site. The logs of 2016 go through `test_crawl`."""

from datetime import date

from contests.organising.contests.actions import create_contest
from contests.results.downloads import building
from scoring.rulebook import load_rulebook
from scoring.verification import verify_zip
from tests.contests.helpers import import_logs, publish_now
from tests.contests.publishing import body, entry_of
from tests.contests.results.reading import words
from tests.shared_data import shared


def test_a_miscopy_without_serials_is_explained_to_both_and_the_results_verify(organiser, client):
    period = load_rulebook("lyac").period.on(date(2015, 2, 10))
    contest = create_contest(
        organiser, slug="may", title="LYAC", rulebook_text='extends = "lyac"', period=period
    )
    files = {path.name: path.read_bytes() for path in shared("data/lyac-2015/2015-02-10").iterdir()}
    import_logs(contest, files)
    assert publish_now(contest).run.log_count == len(files)

    miscopier, victim = (
        words(client.get(f"/contests/may/results/1/logs/{entry_of(call)}/").text)
        for call in ("LY2NA", "LY1CR")
    )
    assert "You logged LY2CR, but LY1CR was in that locator." in miscopier
    assert "LY2CR" in victim
    building.build_missing()
    assert verify_zip(body(client.get("/contests/may/results/1/downloads/verify.zip"))).differences == ()
