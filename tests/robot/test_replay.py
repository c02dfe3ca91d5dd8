"""`robot.asgi` in this process, with the whole of Django behind it and a clock that the test moves."""

import gzip
from ipaddress import ip_network
from types import SimpleNamespace

import pytest
from asgiref.sync import async_to_sync, sync_to_async
from django.core.signals import request_finished, request_started
from django.db import close_old_connections

from contests.api import throttling
from contests.common import changes
from contests.models import Contest, User
from robot import asgi, replay
from tests.contests.helpers import make_contest
from tests.contests.publishing import publish_small

PAGE, API = "/contests/may/results/", "/api/v1/contests/may/results/"


@pytest.fixture
def web(db, monkeypatch):
    web = SimpleNamespace(now=0.0, asked_django=False)

    async def in_thread(function, *arguments):
        web.asked_django = True
        return await sync_to_async(function)(*arguments)  # In the test's thread, and so its transaction.

    def get(target, method="GET", peer="192.0.2.1", **headers):
        path, _, query = target.partition("?")
        pairs = [(name.replace("_", "-").encode(), value.encode()) for name, value in headers.items()]
        scope = {"type": "http", "http_version": "1.1", "scheme": "http", "method": method, "path": path}
        scope |= {"query_string": query.encode(), "client": (peer, 1), "server": ("localhost", 80)}
        sent, web.asked_django = [], False

        async def receive():
            return {"type": "http.request"}

        async def send(message):
            sent.append(message)

        async_to_sync(asgi.application)(scope | {"headers": pairs}, receive, send)
        named = {name.decode().lower(): value.decode() for name, value in sent[0]["headers"]}
        return SimpleNamespace(status=sent[0]["status"], headers=named, body=sent[1]["body"])

    monkeypatch.setattr(asgi, "_in_thread", in_thread)
    monkeypatch.setattr(changes, "_last", changes.Look())
    monkeypatch.setattr(replay, "_sent_to_look", 0.0)
    for module in (changes, replay):
        monkeypatch.setattr(module, "monotonic", lambda: web.now)
    publish_small(make_contest(User.objects.create_user("organiser@example.net")))
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    web.get = get
    for _ in range(2):  # The first derives the digest, which is a change.
        get(PAGE)
        web.now += 1
    get(PAGE)
    yield web
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_only_a_twin_gets_the_same_answer(web, settings):
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.0/8")]
    etag = web.get(PAGE).headers["etag"]
    requests = [
        (PAGE, {"accept_encoding": "gzip"}),
        (PAGE, {"accept_language": "de"}),
        (PAGE, {"cookie": "language=cs"}),
        (PAGE, {"if_none_match": etag}),
        (PAGE, {"method": "HEAD"}),
        (PAGE, {"host": "127.0.0.1"}),
        (PAGE, {"x_forwarded_proto": "https"}),
        (PAGE, {"x_forwarded_proto": "https", "peer": "127.0.0.1"}),
        (f"{PAGE}?country=S5", {}),
        (API, {}),
        (API, {"origin": "https://club.example.net"}),
    ]
    first = []
    for path, options in requests:
        first.append(web.get(path, **options))
        assert web.asked_django, options
    for (path, options), answer in zip(requests, first, strict=True):
        assert web.get(path, user_agent="Another browser", **options) == answer
        assert not web.asked_django, options

    assert gzip.decompress(first[0].body) == web.get(PAGE, cookie="csrftoken=mine; sender=me").body
    assert not web.asked_django
    assert {"content-security-policy", "x-frame-options", "x-content-type-options"} < first[0].headers.keys()
    assert [(answer.status, answer.body) for answer in first[3:5]] == [(304, b""), (200, b"")]
    assert first[-1].headers["access-control-allow-origin"] == "*"


@pytest.mark.parametrize(
    ("path", "options", "status"),
    [
        (PAGE, {"host": "other.example.net"}, 400),
        (PAGE, {"cookie": "messages=x"}, 200),
        (PAGE, {"cookie": "csrftoken=mine; sessionid=x"}, 200),
        (PAGE, {"method": "POST"}, 403),
        (PAGE, {"content_length": "0"}, 200),
        ("/contests/may/results/7/", {}, 404),
        ("/contests/may/", {}, 200),
    ],
)
def test_what_is_not_shared_is_never_replayed(web, path, options, status):
    assert [web.get(path, **options).status for _ in range(2)] == [status, status]
    assert web.asked_django


def test_a_change_shows_within_the_bound_and_one_request_looks_for_all(web):
    def asked_django_after(seconds):
        web.now += seconds
        web.get(PAGE)
        return web.asked_django

    assert [asked_django_after(seconds) for seconds in (0.05, 0.06, 0.05, 0.21)] == [False, True, False, True]
    Contest.objects.update(title="Renamed")
    web.now += 0.21
    assert b"Renamed" in web.get(PAGE).body
    assert b"Renamed" in web.get(PAGE).body


def test_replays_count_towards_the_clients_limit(web, settings, monkeypatch):
    settings.API_READS_PER_MINUTE, settings.TRUSTED_PROXIES = 3, [ip_network("127.0.0.0/8")]
    monkeypatch.setattr(throttling.PerAddress, "minute", throttling._Minute())
    monkeypatch.setattr(throttling, "monotonic", lambda: 45)

    clients = ["192.0.2.7"] * 5 + ["192.0.2.8"]
    statuses = [web.get(API, peer="127.0.0.1", x_forwarded_for=client).status for client in clients]
    assert statuses == [200, 200, 200, 429, 429, 200]
    assert not web.asked_django
