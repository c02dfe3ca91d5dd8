"""Personal text that has been published, and how long the rest is kept."""

import io
import json
import zipfile
from datetime import timedelta
from time import monotonic

import pytest
from django.core.cache import cache
from django.db import connection
from django.template import Context, Template
from django.utils import timezone

from contests import middleware
from contests.common.memory import Memory
from contests.desk.erasure import actions
from contests.exchange.borrowing.actions import answer_loan, ask_for_logs, continue_loan
from contests.middleware import ForgetStruckText
from contests.models import Contest, Entry, LoanTerms, Publication, PublicationKind, Redaction, Version
from contests.results import digests
from contests.results.certificates.issuing import issue_missing
from contests.results.downloads import building
from contests.results.downloads.files import FILES, VERIFY
from scoring.verification import verify_zip
from tests.contests.desk.test_erasure import tables_holding
from tests.contests.entering.people import MY_STATION, Person
from tests.contests.helpers import SUBREGIONAL, drop, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import body
from tests.contests.scenes import client_of, manager_of

pytestmark = pytest.mark.django_db


def finish(contest):
    publish_now(contest)
    publication = publish_now(contest, PublicationKind.FINAL)
    issue_missing()
    digests.prepare_missing()
    building.build(publication, "results.xlsx")
    return publication


def assert_verifies(publication):
    assert verify_zip(FILES[VERIFY].write(publication)).differences == ()


def render_tag(publication):
    return Template("{% load erasure %}{% redactions one %}").render(Context({"one": publication}))


def strike(user, entry, **texts):
    path, client = f"/organise/contests/may/entries/{entry.pk}/strike/", client_of(user)
    form = client.get(path).context["form"]
    return client.post(path, {box.name: texts.get(box.name.partition("-")[0], box.value()) for box in form})


def test_struck_text_goes_from_every_publication_which_says_so_and_still_verifies(organiser, client):
    contest = make_contest(organiser, rulebook_text=f"{SUBREGIONAL}clubs = {{ table = true, team_size = 2 }}")
    own = {"PClub": "Zed, c/o Secret", "SAnte": "Yagi at Secret Lane", "PExch": "Secret"}
    logs = {"a.edi": edi(**own), "b.edi": edi("S51BBB", ["S50AAA"], PClub="Zed")}
    import_logs(contest, logs | {"c.edi": edi("OE3CCC", ["OK1DDD"], PClub="Zed B")})
    publication, entry = finish(contest), Entry.objects.get(station="S50AAA")
    report = f"{publication.get_absolute_url()}"
    pages = [report, f"{report}?table=clubs", "/api/v1/contests/may/results/"]
    assert "Secret" in client.get(pages[-1]).text

    assert strike(organiser, entry, club="Zed", antenna="Yagi", exchange="").status_code == 302

    assert tables_holding(b"secret") == {"contests_uploadedfile"}
    assert not any("Secret" in client.get(path, follow=True).text for path in pages)
    assert "S50AAA: antenna, club, exchange" in render_tag(publication)
    rows = publication.run.rows.filter(table__name="Clubs")
    assert [(row.call, row.score) for row in rows] == [("Zed", 112), ("Zed (2)", 112), ("Zed B", 112)]
    for one in Publication.objects.all():
        assert_verifies(one)


def test_striking_cannot_correct_a_log_and_is_for_organisers(organiser):
    contest = make_contest(organiser, rulebook_text=f'{SUBREGIONAL}exchange.extra = "code"')
    import_logs(contest, {"a.edi": edi(PExch="2741 Hill")})
    entry = Entry.objects.get()

    assert "only delete" in strike(organiser, entry, antenna="Dish").text
    assert "must stay" in strike(organiser, entry, exchange="").text
    path = f"/organise/contests/may/entries/{entry.pk}/strike/"
    assert client_of(manager_of("ZRS")).post(path).status_code == 403
    assert not Redaction.objects.exists()


def test_other_processes_forget_what_they_kept_and_again_what_was_being_drawn(contest, monkeypatch):
    import_logs(contest, {"a.edi": edi()})
    other, memory = ForgetStruckText(lambda request: None), Memory(9, len)

    def kept_after(seconds):
        memory.put("page", "old")
        monkeypatch.setattr(middleware, "monotonic", lambda: monotonic() + seconds)
        other.process_view(None)
        return memory.find("page")

    kept_after(61)
    assert kept_after(3) == "old"
    Redaction.objects.create(entry=Entry.objects.get(), field="club")
    assert [kept_after(seconds) for seconds in (3, 30, 61, 90)] == [None, "old", None, "old"]


def test_erasure_takes_the_files_name_and_what_an_earlier_release_let_through(organiser):
    contest = make_contest(organiser, rulebook_text=f"{SUBREGIONAL}checking.rover_km = 5")
    own = {"RName": "Jan Secret", "SAnte": "Yagi of Secret, Jan"}
    logs = {"z Secret.edi": edi(**own), "a Secret.edi": edi(worked=["OE3CCC"], PWWLo="JN76AA", **own)}
    import_logs(contest, logs)
    for version in Version.objects.all():
        Version.objects.filter(pk=version.pk).update(header=version.header | {"antenna": own["SAnte"]})
    Contest.objects.update(logs_due=timezone.now() - timedelta(hours=2))
    publication = finish(contest)
    borrower = make_contest(organiser, "cup")
    loan = ask_for_logs(borrower, contest, organiser)
    answer_loan(loan, organiser, LoanTerms.AFTER_RESULTS)
    continue_loan(loan.pk)
    publish_now(borrower)

    actions.erase_personal_data(contest.entries.first(), organiser)

    assert tables_holding(b"secret") == set()
    assert_verifies(publication)


def test_an_entrant_downloads_and_erases_their_own_data_and_no_more(contest, organiser):
    april = make_contest(organiser, "april")
    shared = edi(RName="Secret Name", RHBBS="secret@example.org") + edi("S51BBB", RName="Other Name")
    import_logs(april, {"club.edi": shared})
    person = Person("secret@example.org")
    person.send(edi(RName="Secret Name"))
    Person("other@example.org").send(edi(RName="Other Name"))
    drop(edi(RHBBS=person.email))
    waiting = drop(edi())
    person.prove()

    with zipfile.ZipFile(io.BytesIO(body(person.get(f"{MY_STATION}data/")))) as archive:
        data = json.loads(archive.read("data.json"))
        files = [archive.read(path) for log in data["logs"] for path in log["files"]]
    assert [(b"Secret Name" in file, b"Other Name" in file) for file in files] == [(True, False)] * 2
    person.post(f"{MY_STATION}erase/")

    assert tables_holding(b"secret") == set()
    assert sum(b"Other Name" in bytes(one.originals().get().data) for one in Version.objects.all()) == 2
    assert person.get(waiting).status_code == 200
    assert contest.entries.get().current.qsos == 1


def test_data_goes_when_the_operators_time_is_up(contest, organiser, settings):
    Person("secret@example.org").send(edi(RName="Secret Name"))
    finish(contest)
    open_one = make_contest(organiser, "june")
    import_logs(open_one, {"a.edi": edi()})
    long_ago = timezone.now() - timedelta(days=31)
    Publication.objects.update(published_at=long_ago)
    Version.objects.update(received_at=long_ago)
    for days in (None, 32):
        settings.KEEP_PERSONAL_DATA_DAYS = days
        actions.erase_expired_data()
        assert tables_holding(b"secret")

    cache.clear()
    settings.KEEP_PERSONAL_DATA_DAYS = 30
    actions.erase_expired_data()
    assert tables_holding(b"secret") == set()
    assert open_one.entries.get().email == "private@example.org"


@pytest.mark.django_db(transaction=True)
def test_no_lock_is_held_while_unsent_uploads_are_read(contest, organiser, monkeypatch):
    def locks(upload):
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"
            )
            held.extend(cursor.fetchone())
        return []

    held = []
    entry = Person("a@example.org").send(edi()).entry
    drop(edi())
    monkeypatch.setattr(actions, "readings_of", locks)
    actions.erase_personal_data(entry, organiser)

    assert held == [0]
