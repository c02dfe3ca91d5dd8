"""Everything that the public can get, for the real logs, in each phase of a contest."""

import io
import re
from datetime import UTC, datetime, timedelta
from math import inf

import pytest
from django.http import HttpResponse
from django.urls import include, path
from django.utils import timezone
from reportlab.pdfgen.canvas import Canvas

from contests.common.memory import local_cache
from contests.entering.uploads.actions import store_upload
from contests.models import Channel, Contest, Entry, News, Phase, PublicationKind, Upload
from contests.organising.contests.actions import change_contest, create_contest
from contests.organising.series.actions import add_rounds, create_series
from contests.organising.site.actions import logo_from, save_settings
from contests.results.soapbox.actions import write
from contests.results.soapbox.photos import photo_from
from contests.runs.working import bring_up_to_date
from contests.tasks import sweep
from scoring.calls import base_call, is_call
from scoring.log import Log
from scoring.rulebook import Period
from scoring.writers.edi import write_edi
from scoring.writers.workbook import write_workbook
from tests.contests.crawling import MARKERS
from tests.contests.helpers import SUBREGIONAL, import_logs, make_contest, publish_now, zip_of
from tests.contests.publishing import rule
from tests.contests.results.photos import from_a_phone
from tests.contests.visiting import guess, routes, text_of, visit_all
from tests.shared_data import shared

RULES = f"{SUBREGIONAL}[series]\nbest = 1\n"
PERIOD = Period(datetime(2016, 5, 7, 14, tzinfo=UTC), datetime(2016, 5, 8, 14, tzinfo=UTC))
# Only a link that was mailed or given to one sender opens these.
NOT_PUBLIC = re.compile(r"<(\w+:)?(token|key|secret|packed)>")
TOKEN = re.compile(r"(?<![\w-])[\w-]{32}")
WORD = re.compile(r"[A-Z0-9]+(?:,[0-9]{3})*")


class Site:
    def __init__(self, organiser, run_tasks):
        self.organiser, self.run_tasks, self.visits = organiser, run_tasks, []
        save_settings(name="A society", logo=logo_from(from_a_phone((60, 40))), colour="#8b1a1a")
        News.objects.create(title="News", text="Text")
        self.contest = create_contest(
            organiser, slug="napoca", title="Napoca", rulebook_text=RULES, period=PERIOD
        )
        series = create_series(organiser, slug="napoca", title="Year", rulebook_text=RULES)
        add_rounds(series, organiser, contests=[self.contest])
        for folder, borrowed in (("logs", False), ("checklogs", True)):
            # People name files after themselves.
            files = sorted(shared(f"data/napoca-2016/{folder}").iterdir())
            import_logs(
                self.contest, {f"Private {file.name}": file.read_bytes() for file in files}, borrowed=borrowed
            )
        bring_up_to_date(self.contest.pk)
        run = self.contest.runs.first()
        results = sorted(run.logs.select_related("version", "entry"), key=lambda log: -log.summary.score)
        self.winner = results[0].entry
        write(self.winner, "SOAPBOX", photo_from(from_a_phone((60, 40))))
        logs = [result.version.log for result in results]
        worked = {base_call(call.decode()) for log in logs for call in log.records["call"]}
        named = WORD.findall(" ".join(f"{log.call} {' '.join(log.operators)} {log.club}" for log in logs))
        self.without_log = {call for call in worked if is_call(call)} - set(named)
        claimed = {score for r in results for score in (r.version.claimed_score, r.summary.claimed_score)}
        self.claimed = _spellings(claimed)
        self.checked = _spellings({result.summary.score for result in results} - claimed)
        most_worked = (base_call(call.decode()) for call in logs[0].records["call"])
        known = {"slug": "napoca", "table": run.tables.first().slug, "app_label": "contests"}
        known |= {"digits": "8b1a1a"}
        known |= {"entry": self.winner.pk, "entry_id": self.winner.pk, "call": self.winner.station}
        absent = next(call for call in most_worked if call in self.without_log)
        # What to guess for the parameters of routes. The other contest is there for the ATV template.
        self.values = [known | {"name": "results.csv"}, known | {"name": "verify.zip", "call": absent}]
        self.values.append(known | {"call": f"{self.winner.station}/P"})
        self.values.append({"slug": make_contest(organiser, "atv", 'extends = "iaru-r1-atv"').slug})
        store_upload([("sample.edi", write_edi(Log(call="S50AAA")))], channel=Channel.SAMPLE)

    def crawl(self, phase, secrets=frozenset(), most_a_route=lambda path: 3):
        with self.run_tasks(execute=True):
            sweep()
        local_cache.clear()
        assert Contest.objects.get(slug="napoca").phase == phase
        guesses = dict.fromkeys(guess(route, values) for route in routes() for values in self.values)
        visits = list(visit_all(list(guesses), most_a_route=most_a_route))
        tokens = [
            *Entry.objects.values_list("token", flat=True),
            *Upload.objects.values_list("token", flat=True),
        ]
        own = set(tokens)
        assert all(map(TOKEN.fullmatch, own))
        for visit in visits:
            where = f"{phase}: {visit.path}"
            assert visit.status < 500, where
            assert visit.status != 404 or visit.path in guesses, f"{where} is a broken link"
            assert not (found := MARKERS.search(visit.text)), (where, visit.text[found.start() - 80 :][:200])
            assert own.isdisjoint(TOKEN.findall(visit.text)), where
            assert self.organiser.email not in visit.text, where
            if secrets:
                assert not secrets & set(WORD.findall(visit.text)) - set(WORD.findall(visit.path)), where
        self.visits += visits
        return visits


def _spellings(scores):
    """Shorter numbers turn up by chance."""
    return {text for score in scores if score > 10_000 for text in (str(score), f"{score:,}")}


def unvisited(visits):
    """The routes that neither showed the visitor anything nor asked for a sign-in."""
    seen = {visit.route for visit in visits if visit.status < 400 or visit.refused}
    return [route for route in routes() if route not in seen and not NOT_PUBLIC.search(route)]


def test_no_personal_data_and_nothing_under_embargo(organiser, settings, django_capture_on_commit_callbacks):
    settings.DEMO = True
    site = Site(organiser, django_capture_on_commit_callbacks)
    contest, soon = site.contest, timezone.now() + timedelta(days=9)
    embargoed = site.without_log | site.checked | {"SOAPBOX"}
    assert min(map(len, (site.without_log, site.checked, site.claimed))) > 20

    napoca = Contest.objects.filter(slug="napoca")
    # Logs do not come before a contest, but an organiser can mistype its date.
    napoca.update(starts_at=soon, ends_at=soon + timedelta(days=1), logs_due=soon + timedelta(days=8))
    site.crawl(Phase.UPCOMING, embargoed | site.claimed)
    napoca.update(starts_at=PERIOD.start, ends_at=PERIOD.end)
    site.crawl(Phase.OPEN, embargoed | site.claimed)
    change_contest(contest, logs_due=timezone.now() - timedelta(days=1))
    checking = site.crawl(Phase.CHECKING, embargoed)
    publish_now(contest)
    rule(site.winner, "deduct", "UNPUBLISHED", number=1)
    rule(site.winner, "yellow_card", "UNPUBLISHED")
    site.crawl(Phase.PRELIMINARY, {"UNPUBLISHED"})
    publish_now(contest, PublicationKind.FINAL)
    # Every log's report, QSOs and EDI file; of the pages for stations and the like, a dozen each.
    sampled = re.compile(r"/results/1/|publication=1|/stations/|/certificates/|/clubs/|/compare/|/reach/")
    final = site.crawl(Phase.FINAL, most_a_route=lambda path: 12 if sampled.search(path) else inf)

    assert not (missed := unvisited(site.visits)), " ".join(missed)
    # What was looked for does show once it may, so the search can find it.
    assert site.claimed & set(WORD.findall(" ".join(visit.text for visit in checking)))
    shown = set(WORD.findall(" ".join(visit.text for visit in final)))
    assert {"UNPUBLISHED", "SOAPBOX", *filter(str.isdigit, site.checked)} <= shown
    assert len(site.without_log & shown) > 0.9 * len(site.without_log)
    assert sum(visit.path.endswith(".edi") for visit in final) >= contest.runs.first().log_count


urlpatterns = [
    path("", include("robot.urls")),
    path("new/<int:unknown>/", lambda request, unknown: HttpResponse(status=200 if unknown == 7 else 404)),
]


@pytest.mark.urls(__name__)
def test_a_route_that_the_crawl_cannot_reach_is_noticed(db):
    visits = visit_all([guess("new/<int:unknown>/", {})], most_a_route=lambda path: 0)

    assert "new/<int:unknown>/" in unvisited(visits)


def test_markers_are_found_inside_downloads():
    pdf = Canvas(stream := io.BytesIO())
    pdf.drawString(10, 10, "Private Name")
    pdf.save()

    for data in (stream.getvalue(), write_workbook("Sheet", ["name"], [["Private Name"]])):
        assert MARKERS.search(text_of(zip_of({"inner": data})))
