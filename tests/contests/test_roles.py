"""The table of roles by actions. Every action is on a Slovene entry in the organiser's contest."""

from types import SimpleNamespace

import pytest
from django.db import transaction
from django.urls import URLPattern, resolve

from contests.accounts.tokens.actions import create_token
from contests.api.desk import urls as api_urls
from contests.desk import urls as desk_urls
from contests.desk.complaints.actions import complain
from contests.entering.imports.actions import start_import
from contests.models import (
    Complaint,
    Entry,
    Invitation,
    Mailing,
    Preview,
    Proposal,
    Publication,
    Reminder,
    Ruling,
    Society,
    User,
    Version,
)
from contests.models.desk import Dismissal
from contests.models.sender import KnownAddress
from contests.organising import urls as organising_urls
from tests.contests.helpers import import_logs, make_contest, publish_now
from tests.contests.scenes import client_of, log_of

ROLES = (
    "visitor",
    "closed account",
    "other organiser",
    "other manager",
    "manager",
    "organiser",
    "administrator",
)
ADMINISTRATOR = {"administrator"}
ORGANISERS = {"organiser", *ADMINISTRATOR}
RESPONSIBLE = {"manager", *ORGANISERS}
HOME = {"manager", *ADMINISTRATOR}
MANAGERS = {"other manager", *RESPONSIBLE}
SIGNED_IN = {"other organiser", *MANAGERS}
REASON = {"reason": "By rule 1."}

PAGES = [
    ("get", "/organise/", None, SIGNED_IN),
    ("get", "/organise/new/", None, {"other organiser", *ORGANISERS}),
    ("get", "/accounts/tokens/", None, SIGNED_IN),
    ("get", "/accounts/invitations/", None, ADMINISTRATOR),
    ("post", "/accounts/invitations/", {"email": "new@example.net", "role": "organiser"}, ADMINISTRATOR),
    ("post", "/accounts/invitations/1/withdraw/", {}, ADMINISTRATOR),
    ("get", "{desk}/", None, ORGANISERS),
    ("get", "{desk}/settings/", None, ORGANISERS),
    ("get", "{desk}/notes/", None, ORGANISERS),
    ("get", "/organise/site/", None, ADMINISTRATOR),
    ("get", "/organise/past-results/", None, {"other organiser", *ORGANISERS}),
    ("get", "{desk}/rules/", None, ORGANISERS),
    ("get", "{desk}/rules/take-up/", None, ORGANISERS),
    ("post", "{desk}/autopilot/", {}, ORGANISERS),
    ("post", "{desk}/close/", {}, ORGANISERS),
    ("get", "{desk}/soapbox/", None, ORGANISERS),
    ("get", "/organise/next-year/", None, {"other organiser", *ORGANISERS}),
    ("get", "{desk}/mailings/", None, ORGANISERS),
    ("post", "{desk}/mailings/1/", {}, ORGANISERS),
    ("get", "{desk}/failures/", None, ORGANISERS),
    ("post", "{desk}/failures/mail/", {}, ORGANISERS),
    ("get", "{desk}/results/", None, ORGANISERS),
    ("get", "{desk}/societies/", None, ORGANISERS),
    ("post", "{desk}/societies/", {"remind": "ZRS"}, ORGANISERS),
    ("get", "{desk}/publish/", None, ORGANISERS),
    (
        "post",
        "{desk}/publish/",
        {"kind": "final", "revision": "{revision}", "despite_warnings": 1},
        ORGANISERS,
    ),
    ("get", "{desk}/validation/", None, MANAGERS),
    ("get", "{desk}/entries/", None, MANAGERS),
    ("get", "{desk}/held/", None, MANAGERS),
    ("get", "{desk}/tables/", None, MANAGERS),
    ("get", "{desk}/pooling/", None, MANAGERS),
    ("get", "{desk}/held/{held}/", None, RESPONSIBLE),
    ("post", "{desk}/previews/", {"says": "?", "sections": "SO"}, RESPONSIBLE),
    ("post", "{desk}/entries/{entry}/doubts/", {"key": "no_section", "note": "So be it."}, RESPONSIBLE),
    ("post", "{desk}/entries/{entry}/pool/", {}, RESPONSIBLE),
    ("post", "{desk}/entries/{entry}/known-sender/", {"address": "new@example.org"}, HOME),
    ("get", "{desk}/rulings/", None, MANAGERS),
    ("get", "{desk}/complaints/", None, MANAGERS),
    ("get", "{desk}/imports/", None, MANAGERS),
    ("get", "{desk}/imports/{job}/", None, RESPONSIBLE),
    ("get", "{desk}/entries/{entry}/", None, RESPONSIBLE),
    ("get", "{desk}/files/{file}/", None, RESPONSIBLE),
    (
        "post",
        "{desk}/entries/{entry}/",
        {"versions": "{version}", "seen": "9999 {version} no_section", "note": "Yes."},
        RESPONSIBLE,
    ),
    ("post", "{desk}/entries/{entry}/move/", {"society": "DARC"}, ORGANISERS),
    ("post", "{desk}/entries/{entry}/address/", {"email": "new@example.org"}, RESPONSIBLE),
    ("get", "{desk}/entries/{entry}/erase/", {}, ORGANISERS),
    ("post", "{desk}/entries/{entry}/erase/", {}, ORGANISERS),
    ("post", "{desk}/entries/{entry}/rule/check_log/", REASON, RESPONSIBLE),
    ("get", "{desk}/previews/{preview}/", None, RESPONSIBLE),
    ("post", "{desk}/previews/{preview}/", {**REASON, "revision": "{revision}"}, RESPONSIBLE),
    ("post", "{desk}/proposals/{proposal}/", {"accept": ""}, ORGANISERS),
    ("post", "{desk}/proposals/{proposal}/", {"note": "No."}, ORGANISERS),
    ("post", "{desk}/held/{held}/", {"decision": "accept"}, RESPONSIBLE),
    ("get", "{desk}/complaints/{complaint}/", None, RESPONSIBLE),
    ("post", "{desk}/complaints/{complaint}/", {"answer": "No."}, RESPONSIBLE),
]
API = [
    ("get", "{api}/entries/", None, MANAGERS),
    ("get", "{api}/rulings/", None, MANAGERS),
    ("get", "{api}/tables/", None, MANAGERS),
    ("get", "{api}/held/", None, MANAGERS),
    ("get", "{api}/pooling/", None, MANAGERS),
    ("get", "{api}/complaints/", None, MANAGERS),
    ("get", "/api/v1/desk/inbox/", None, SIGNED_IN),
    ("get", "{api}/entries/{entry}/versions/", None, RESPONSIBLE),
    ("get", "{api}/versions/{held}/", None, RESPONSIBLE),
    ("post", "{api}/versions/{held}/decision/", {"decision": "refuse"}, RESPONSIBLE),
    ("post", "{api}/complaints/{complaint}/answer/", {"answer": "No."}, RESPONSIBLE),
    ("post", "{api}/entries/{entry}/dismissals/", {"key": "no_section", "note": "So be it."}, RESPONSIBLE),
    ("put", "{api}/entries/{entry}/pool/", {"join": None}, RESPONSIBLE),
    ("put", "{api}/entries/{entry}/known-sender/", {"address": "new@example.org"}, HOME),
    (
        "post",
        "{api}/batches/",
        {"rulings": [{"entry": "{entry}", "kind": "check_log", **REASON}]},
        RESPONSIBLE,
    ),
    ("get", "{api}/proposals/", None, MANAGERS),
    ("post", "{api}/validations/", {"versions": ["{version}"]}, RESPONSIBLE),
    ("delete", "{api}/entries/{entry}/validation/", {}, RESPONSIBLE),
    ("put", "{api}/entries/{entry}/society/", {"society": "DARC"}, ORGANISERS),
    ("post", "{api}/previews/", {"entry": "{entry}", "kind": "check_log", **REASON}, RESPONSIBLE),
    ("get", "{api}/previews/{preview}/", None, RESPONSIBLE),
    ("post", "{api}/previews/{preview}/apply/", {}, RESPONSIBLE),
    ("post", "{api}/proposals/{proposal}/preview/", {}, ORGANISERS),
    ("post", "{api}/proposals/{proposal}/decline/", {"note": "No."}, ORGANISERS),
    ("get", "{api}/progress/", None, ORGANISERS),
    ("post", "{api}/publications/", {"kind": "final", "despite_warnings": True}, ORGANISERS),
]
ADMIN = [
    ("get", "/admin/", None, ADMINISTRATOR),
    ("get", "/admin/contests/user/", None, ADMINISTRATOR),
    (
        "post",
        "/admin/contests/user/{user}/change/",
        {"email": "x@example.net", "is_superuser": 1},
        ADMINISTRATOR,
    ),
    ("get", "/admin/contests/society/{society}/change/", None, ADMINISTRATOR),
    ("post", "/admin/contests/contest/{contest}/change/", {"organisers": "{user}"}, ADMINISTRATOR),
    ("get", "/admin/contests/contest/{contest}/delete/", None, set()),
    ("get", "/admin/contests/ruling/{ruling}/change/", None, ADMINISTRATOR),
    ("post", "/admin/contests/ruling/{ruling}/change/", REASON, set()),
    ("post", "/admin/contests/ruling/{ruling}/delete/", {"post": "yes"}, set()),
    ("get", "/admin/mfa/authenticator/", None, set()),
]
# These succeed and leave all as it was, since there is nothing for them to undo.
IDLE = ("/withdraw/", "/validation/", "/failures/mail/", "/autopilot/", "/close/")


@pytest.fixture
def stage(scene):
    scene.replace("S50AAA", PSect="?")
    ruling = scene.rule("S50AAA", "exclude", scene.slovene)
    proposal = scene.rule("S50AAA", "deduct", scene.slovene, points=5)
    publish_now(scene.contest)
    entry = scene.entry("S50AAA")
    complaint = complain(entry, scene.line("S50AAA", "S51BBB"), "Why?")
    import_logs(scene.contest, {"again.edi": log_of("S50AAA", SPowe="50")})
    job = start_import(scene.contest, scene.slovene, "empty.zip", b"")
    job.finished_at = ruling.created_at
    job.save()
    other = User.objects.create_user("other@example.net", is_organiser=True)
    make_contest(other, "cup")
    closed = User.objects.create_superuser("closed@example.net")
    people = (None, closed, other, scene.austrian, scene.slovene, scene.organiser)
    ids = {
        **{"entry": entry.pk, "version": entry.current_id, "held": entry.versions.last().pk, "job": job.pk},
        **{"file": entry.current.originals().get().pk, "ruling": ruling.pk, "proposal": proposal.pk},
        **{"complaint": complaint.pk, "society": entry.society_id, "contest": scene.contest.pk},
        **{
            "user": other.pk,
            "revision": scene.run().revision,
            "preview": scene.preview("S50AAA", "check_log").pk,
        },
        **{"desk": scene.desk, "api": "/api/v1/desk/contests/may"},
    }
    users = dict(zip(ROLES, (*people, User.objects.create_superuser("admin@example.net")), strict=True))
    return SimpleNamespace(ids=ids, users=users)


def state():
    models = (Complaint, Entry, Invitation, Mailing, Preview, Proposal, Publication, Reminder, Ruling)
    models += (Dismissal, KnownAddress)
    rows = [list(model.objects.order_by("pk").values()) for model in models]
    return [
        *rows,
        list(Version.objects.values_list("status")),
        list(User.objects.order_by("pk", "contests").values_list("is_superuser", "contests")),
    ]


def filled(value, ids):
    if isinstance(value, dict):
        return {key: filled(inner, ids) for key, inner in value.items()}
    if isinstance(value, list):
        return [filled(inner, ids) for inner in value]
    return value.format(**ids) if isinstance(value, str) else value


def outcome(client, method, path, data, options, before):
    """Whether it was let through, and whether anything changed. Then all is put back."""
    with transaction.atomic():
        response = getattr(client, method)(path, data, **options)
        changed = method != "get" and state() != before
        transaction.set_rollback(True)
    assert response.status_code in (200, 201, 202, 204, 302, 401, 403, 404), (path, response.text)
    sent_away = "/sign-in/" in response.get("Location", "") or "/admin/login/" in response.get("Location", "")
    return response.status_code < 400 and not sent_away, changed


def test_each_role_can_do_what_the_table_says_and_nothing_else(stage):
    wrong = []
    for role, user in stage.users.items():
        browser = client_of(user)
        token = {"headers": {"Authorization": f"Bearer {create_token(user, 'test')[1]}"}} if user else {}
        User.objects.filter(email="closed@example.net").update(is_active=role != "closed account")
        if user:  # Everyone tries a preview of their own, as if the entry had been moved away from them.
            Preview.objects.filter(pk=stage.ids["preview"]).update(author=user)
        before = state()
        ways = (
            (PAGES + ADMIN, browser, {}),
            (API, client_of(None), {**token, "content_type": "application/json"}),
        )
        for table, client, options in ways:
            for method, path, data, allowed in table:
                got = outcome(
                    client, method, filled(path, stage.ids), filled(data, stage.ids), options, before
                )
                changes = role in allowed and method != "get" and not path.endswith(IDLE)
                # This one takes whichever entries are the sender's own, and for another manager that is none.
                let_in = role in (MANAGERS if path == "{desk}/previews/" else allowed)
                if got != (let_in, changes):
                    wrong.append((role, method, path, got))
    assert wrong == []


def test_the_table_has_every_route_of_the_desk(stage):
    tried = {resolve(filled(path, stage.ids)).url_name for _, path, _, _ in PAGES + API}

    routes = desk_urls.of_desk + organising_urls.of_desk + api_urls.of_contest

    assert {route.name for route in routes if isinstance(route, URLPattern)} <= tried


def test_a_managers_lists_hold_only_their_own_society(stage):
    def mentions(role):
        user = stage.users[role]
        token = {"Authorization": f"Bearer {create_token(user, 'test')[1]}"}
        lists = [filled(path, stage.ids) for _, path, _, allowed in PAGES + API if allowed == MANAGERS]
        texts = {path: client_of(user).get(path, headers=token).text for path in lists}
        answers = [text for path, text in texts.items() if path.startswith("/api/")]
        assert not any("Private" in text or "@example.org" in text for text in answers)
        entry = (f'"entry":{stage.ids["entry"]},', f"/entries/{stage.ids['entry']}/")
        named = ('"call":"S50AAA"', ">S50AAA, ", *entry)
        return {path for path, text in texts.items() if any(name in text for name in named)}

    assert (len(mentions("manager")), mentions("other manager")) == (12, set())


def test_a_manager_cannot_validate_anothers_entry_from_their_own_queue(scene):
    client_of(scene.austrian).post(
        f"{scene.desk}/validation/", {"versions": scene.entry("S50AAA").current_id}
    )

    assert not scene.entry("S50AAA").is_validated


def test_a_moved_entry_changes_hands(scene):
    entry = scene.entry("S50AAA")
    address = f"{scene.desk}/entries/{entry.pk}/"
    assert "Private S50AAA" in client_of(scene.slovene).get(address).text

    client_of(scene.organiser).post(f"{address}move/", {"society": "OEVSV"})
    scene.replace("S50AAA", PCall="S50AAA/P")

    assert scene.entry("S50AAA").society == Society.objects.get(code="OEVSV")
    assert [client_of(user).get(address).status_code for user in (scene.slovene, scene.austrian)] == [
        403,
        200,
    ]


def test_the_api_takes_no_cookie(scene):
    assert client_of(scene.organiser).get("/api/v1/desk/contests/may/entries/").status_code == 401
