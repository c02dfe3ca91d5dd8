"""An entrant's and a reader's whole path in a pseudo-language, which stands in for Czech."""

import re
from collections import defaultdict

import pytest
from django.apps import apps
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from contests.common.memory import forget_everything
from contests.desk.complaints.actions import answer_complaint
from contests.desk.held.actions import accept_version
from contests.entering.help import LOGGERS
from contests.entering.mailbox import answering
from contests.models import Mail, PublicationKind, Version
from contests.models.complaint import Complaint
from contests.organising.mailings.actions import start_mailing
from contests.organising.mailings.letters import send_mailings
from contests.organising.series.actions import add_rounds, create_series
from scoring.rulebook import example_names, load_rulebook
from tests.contests.entering.mailbox.letters import letter
from tests.contests.entering.people import MY_STATION, Person
from tests.contests.helpers import SUBREGIONAL, publish_now
from tests.contests.publishing import body, rule
from tests.contests.scenes import Scene, client_of, log_of
from tests.contests.visiting import visit_all
from tests.languages import Page, unmarked, write_pseudo

CZECH = {"Accept-Language": "cs-CZ,cs;q=0.9,en;q=0.5"}
ANA = "ana@example.org"
# What people typed, units, and names.
DATA = {"may", "yagi", "mhz", "ghz", "cabrillo", "english", "qsos"}


@pytest.fixture
def pseudo(settings, tmp_path):
    settings.LOCALE_PATHS = [tmp_path]
    settings.MAILBOX = {"address": "logs@example.net"}
    write_pseudo("cs")
    yield
    forget_everything()


def names_on(path):
    """What stays in English: loggers' names and menus, and the titles of the example rulebooks."""
    if path == "/help/":
        menus = {each.steps for each in LOGGERS if isinstance(each.steps, str)}
        return menus | {before + each.name for each in LOGGERS for before in ("", ": ")}
    return {load_rulebook(name).title for name in example_names()} if path == "/try/" else set()


class Walk:
    def __init__(self):
        self.english = defaultdict(list)

    def read(self, where, text):
        for line in unmarked(text.replace("Contest robot", ""), DATA):
            self.english[line].append(where)

    def see(self, response):
        path = response.request["PATH_INFO"]
        assert (response["Content-Language"], '<html lang="cs"' in response.text) == ("cs", True), path
        if path != "/rulebooks/":  # It lists the examples, which are like an organiser's own rulebooks.
            names = names_on(path)
            self.read(path, "\n".join(each for each in Page(response.text).words if each not in names))
        return response

    def upload(self, person, data):
        files = {"files": [SimpleUploadedFile("a.edi", data)]}
        return self.see(person.post("/contests/may/upload/", files, follow=True))


def entrants_path(walk, scene):
    contest = scene.contest
    ana, rival = Person(ANA, headers=CZECH), Person("rival@example.org", headers=CZECH)
    walk.upload(ana, b"nothing")
    faulty = log_of("S50AAA", miscopied=["OE3CCC"], SPowe="0,5").replace(b";JN75AA;", b";JN7;")
    review = walk.upload(ana, faulty)
    walk.see(ana.press_send(review, email="wrong"))
    walk.see(ana.press_send(review, email=ANA, declaration="on"))
    entry = scene.entry("S50AAA")
    walk.see(
        rival.press_send(walk.upload(rival, log_of("S51BBB", ahead=2)), email=rival.email, declaration="on")
    )
    accept_version(Version.objects.last(), scene.organiser)
    for files in ([log_of("S52FFF")], [log_of("S52FFF", PWWLo="")], []):
        answering.handle(letter(*files, sender=ANA).as_bytes(), timezone.now())
    ana.prove()
    for path in ("/", "/contests/may/", "/contests/may/type/", "/contests/may/lost-link/", MY_STATION):
        walk.see(ana.get(path))
    scene.close_logs()
    for path in (entry.private_path, "/contests/may/received/", "/contests/may/claimed/", "/nowhere/"):
        walk.see(ana.get(path, follow=True))
    publish_now(contest)
    walk.see(ana.get(f"{entry.private_path}report/"))
    line = scene.line("S50AAA", "OE3CCC")
    walk.see(ana.get(f"{entry.private_path}complain/?line={line}"))
    walk.see(ana.post(f"{entry.private_path}complain/", {"line": line, "text": "73"}, follow=True))
    answer_complaint(Complaint.objects.get(), scene.organiser, "73")
    rule(entry, "deduct", "73", number=1)
    start_mailing(publish_now(contest, PublicationKind.FINAL), scene.organiser)
    send_mailings()
    for path in (entry.private_path, MY_STATION, f"{MY_STATION}erase/"):
        walk.see(ana.get(path))


def readers_path(walk):
    """Each page is read in English first, so a cache that ignores the language shows."""
    english, czech = Client(), Client(headers=CZECH)
    starts = [
        "/",
        "/accounts/password/reset/",
        "/contests/may/results/",
        "/series/year/",
        "/api/v1/contests/may/",
        "/api/v1/contests/x/",
    ]
    for visit in visit_all(starts, most_a_route=lambda path: 6 if "/downloads/" in path else 1):
        if visit.status in (301, 302, 503) or visit.path.startswith("/api/v1/docs"):
            continue
        shown = czech.get(visit.path)
        kind = shown["Content-Type"]
        if kind.startswith("text/html") and not visit.path.startswith("/api/"):
            assert Page(walk.see(shown).text).figures == Page(english.get(visit.path).text).figures
            assert {"Accept-Language", "Cookie"} <= set(shown["Vary"].split(", ")), visit.path
        elif re.search("atom|calendar", kind):
            assert "⟦" in shown.text
        elif not re.search("png|pdf", kind):
            assert body(shown) == body(english.get(visit.path)), visit.path


def test_entrants_and_readers_meet_no_english(pseudo, contest, organiser):
    series = create_series(organiser, slug="year", title="2024", rulebook_text=f"{SUBREGIONAL}[series]\n")
    add_rounds(series, organiser, contests=[contest])
    walk, scene = Walk(), Scene(contest, without=["S50AAA", "S52FFF"])

    entrants_path(walk, scene)
    readers_path(walk)

    mails = [(each.to, each.subject, each.body) for each in Mail.objects.filter(mailing=None)]
    mails += [(each.to[0], each.subject, each.body) for each in mail.outbox]
    for to, subject, text in mails:
        if to in (ANA, "rival@example.org"):
            walk.read(subject, f"{subject}\n{text}")
        else:
            assert "⟦" not in subject + text, to
    assert {to for to, *_ in mails} >= {ANA, "rival@example.org", "zrs@example.net", "oe3ccc@example.org"}
    for model in set(apps.get_app_config("contests").get_models()) - {Mail}:
        assert "⟦" not in str(list(model.objects.values_list())), model
    desk = client_of(organiser)
    for path in ("/organise/", f"{scene.desk}/", f"{scene.desk}/entries/{scene.entry('S50AAA').pk}/"):
        assert "⟦" not in desk.get(path, headers=CZECH).text
    assert not walk.english, "\n".join(f"{where[0]}: {line}" for line, where in walk.english.items())
