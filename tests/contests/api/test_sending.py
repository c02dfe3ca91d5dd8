import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from contests.entering.uploads.actions import MAX_FILES
from contests.models import Entry, Mail, Upload, Version
from tests.contests.helpers import edi, make_contest, send, zip_of


@pytest.fixture
def post(client, contest):
    def post(*files, to="may", **answers):
        named = [SimpleUploadedFile(f"{number}.edi", data) for number, data in enumerate(files)]
        data = {name.replace("__", "."): value for name, value in answers.items()}
        return client.post(f"/api/v1/contests/{to}/logs/", {"files": named, "declaration": "true"} | data)

    return post


def only(response):
    assert response.status_code == 201, response.text
    (log,) = response.json()["logs"]
    return log


def wrong(response):
    assert response.status_code == 400, response.text
    assert not Upload.objects.filter(confirmed_at=None).exists()
    return response.json()["error"]["fields"]


def test_it_gives_the_same_version_as_the_form(post, organiser):
    make_contest(organiser, "june")
    by_form = send(edi(), to="/contests/june/upload/")

    response = post(edi(), email="sender@example.org")

    by_api = Version.objects.last()
    for name in ("sections", "declared", "check_log", "claimed_score", "answers", "findings", "email"):
        assert getattr(by_api, name) == getattr(by_form, name)
    assert only(response)["private_link"].endswith(by_api.entry.private_path)
    assert "no-store" in response["Cache-Control"]
    assert Mail.objects.count() == 2


def test_the_private_link_gives_the_call_and_locator_that_a_file_lacks(post):
    link = only(post(edi(), email="sender@example.org"))["private_link"]

    log = only(post(edi(PCall="", PWWLo=""), private_link=link))

    assert (log["call"], log["locator"], log["hold"]) == ("S50AAA", "JN75AA", None)
    assert Entry.objects.get().current.number == 2


def test_it_names_all_that_is_missing_and_takes_the_answers(post):
    log = edi(PWWLo="", PBand="", PSect="", RHBBS="")
    place = {"locator": "jn75aa", "band": "2m"}

    assert set(wrong(post(log))) == {"logs.0.locator", "logs.0.band"}
    assert set(wrong(post(log, **place, declaration=""))) == {"declaration", "email", "logs.0.section"}
    taken = only(post(log, **place, section="so", email="me@example.net"))
    assert (taken["locator"], taken["band"], taken["sections"]) == ("JN75AA", "145 MHz", ["SO"])


def test_only_the_private_link_replaces_a_log(post):
    link = only(post(edi()))["private_link"]

    strangers = only(post(edi(worked=("OE3CCC",))))
    assert (strangers["status"], strangers["hold"], strangers["private_link"]) == ("held", "no_link", None)
    assert set(wrong(post(edi(), private_link=f"{link}x"))) == {"private_link"}
    assert only(post(edi(worked=("OK1DDD",)), private_link=link))["status"] == "accepted"
    assert Entry.objects.get().current.claimed_score == 334


def test_it_shares_the_form_s_allowance(post, settings):
    settings.UPLOADS_PER_HOUR = 1
    send(edi("S51BBB"))

    response = post(edi())

    assert (response.status_code, response.json()["error"]["code"]) == (429, "throttled")
    assert int(response["Retry-After"]) > 3000


def test_a_late_log_is_a_check_log(post, pass_deadline):
    pass_deadline()

    assert {"late": True, "check_log": True}.items() <= only(post(edi())).items()


def test_all_logs_are_taken_or_none(post):
    files = (zip_of({"a.edi": edi(), "b.edi": edi(PBand="432 MHz")}), b"Dear manager")

    assert set(wrong(post(*files))) == {"logs.2"}
    assert not Version.objects.exists()
    logs = post(*files, logs__2__leave_out="true", section="MO", logs__1__section="checklog").json()["logs"]
    assert [(log["sections"], log["check_log"]) for log in logs] == [(["MO"], False), ([], True)]


def test_the_rulebook_s_questions_are_answered(post, organiser):
    make_contest(organiser, "uk", 'extends = "rsgb-ukac"\n[scoring]\nmultipliers = ["postcodes"]\n')

    assert (
        "Choose from: OPEN, RESTRICTED, LOW, CHECKLOG."
        in wrong(post(edi(), to="uk", section="X"))["logs.0.section"]
    )
    assert set(wrong(post(edi("G4AAA"), to="uk", section="open"))) == {"logs.0.exchange"}
    only(post(edi("G4AAA"), to="uk", section="open", exchange="ox", shared_with="g0aaa, g0bbb"))

    assert Version.objects.get().declared["shared_with"] == ["G0AAA", "G0BBB"]


@pytest.mark.parametrize(
    ("files", "answers", "field"),
    [
        ([], {}, "files"),
        ([edi()] * (MAX_FILES + 1), {}, "files"),
        ([edi(), edi()], {}, "logs.1"),
        ([edi(day="200101")], {}, "logs.0"),
        ([b""], {}, "logs.0"),
        ([edi()], {"section": "QRO"}, "logs.0.section"),
        ([edi()], {"power": "nan"}, "logs.0.power"),
        ([edi()], {"antenna": "\0"}, "logs.0.antenna"),
        ([edi()], {"email": "me@example.net\nBcc: x@example.net"}, "email"),
        ([edi()], {"declaration": "false"}, "declaration"),
        ([edi()], {"declaration": "perhaps"}, "declaration"),
        ([edi()], {"private_link": "\0"}, "private_link"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_the_form_refuses_is_refused(post, files, answers, field):
    assert field in wrong(post(*files, **answers))
    assert not Version.objects.exists()
