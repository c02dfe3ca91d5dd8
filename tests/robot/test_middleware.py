import logging
import re
import sys
from ipaddress import ip_network

import pytest

from robot.logs import PrivateFormatter
from robot.middleware import trust_proxies


@pytest.mark.parametrize(
    ("peer", "forwarded", "client", "secure"),
    [
        ("192.0.2.1", "192.0.2.9", "192.0.2.1", False),
        ("127.0.0.1", "192.0.2.9", "192.0.2.9", True),
        ("::ffff:127.0.0.1", "192.0.2.9", "192.0.2.9", True),
        ("127.0.0.1", "192.0.2.8, 192.0.2.9", "192.0.2.9", True),
        ("127.0.0.1", "192.0.2.9, 127.0.0.2", "192.0.2.9", True),
        ("127.0.0.1", "192.0.2.9, unknown", "127.0.0.1", True),
        ("127.0.0.1", "", "127.0.0.1", True),
    ],
)
def test_forwarded_headers_count_only_from_trusted_proxies(rf, settings, peer, forwarded, client, secure):
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.0/8")]
    request = rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded, HTTP_X_FORWARDED_PROTO="https")
    trust_proxies(lambda _: None)(request)
    assert (request.META["REMOTE_ADDR"], request.is_secure()) == (client, secure)


@pytest.mark.parametrize(
    ("headers", "status", "text"),
    [
        ({"X-Forwarded-Proto": "https"}, 502, "192.0.2.1, to TRUSTED_PROXIES"),
        ({"X-Forwarded-For": "192.0.2.9"}, 502, "X-Forwarded-Proto"),
        ({"X-Forwarded-For": "192.0.2.9", "X-Forwarded-Proto": "http"}, 301, ""),
        ({}, 301, ""),
    ],
)
def test_a_proxy_that_would_loop_gets_a_message(client, settings, headers, status, text):
    settings.SECURE_SSL_REDIRECT, settings.TRUSTED_PROXIES = True, [ip_network("127.0.0.0/8")]
    response = client.get("/", headers=headers, REMOTE_ADDR="192.0.2.1")
    assert response.status_code == status
    assert text in response.text


def test_a_wsgi_server_cannot_take_chunks_and_says_so(client, db):
    assert client.generic("POST", "/upload/", headers={"Transfer-Encoding": "chunked"}).status_code == 411


def test_health_without_a_broker(client, db, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/health", headers={"host": "any-name"})
    assert response.status_code == 200
    assert response.json() == {"web": "ok", "database": "ok", "broker": "down", "worker": "down"}
    assert client.get("/health/worker").status_code == 503


def test_liveness_needs_no_database(client):
    assert client.get("/health/live").json() == {"web": "ok"}


def test_pages_allow_nothing_inline_or_from_other_hosts(client, db):
    policy = client.get("/")["Content-Security-Policy"]
    sources = {source for directive in policy.split("; ") for source in directive.split()[1:]}
    assert "default-src 'self'" in policy
    assert sources == {"'self'", "'none'", "data:"}


def test_requests_are_logged_by_route(client, db, caplog):
    client.get("/entry/s3cret/?more=s3cret")
    (line,) = [record.getMessage() for record in caplog.records if record.name == "robot.requests"]
    assert re.fullmatch(r"GET /entry/<[\w:]+>/ 404 \d+ ms", line)


@pytest.mark.parametrize(
    "text",
    [
        "Internal Server Error: /entry/s3cret/replace/",
        "GET /sign-in/?next=%2Faccounts%2Fs3cret%2F",
        "{'s3cret@example.org': (550, 'unknown')}",
        "Cannot connect to redis://:s3cret@redis/0",
        "duplicate key\nDETAIL:  Key (token)=(s3cret) already exists.",
    ],
)
def test_logs_hold_nothing_private(text):
    try:
        raise ValueError(text)
    except ValueError:
        record = logging.LogRecord("any", logging.ERROR, "", 1, "%s", (text,), sys.exc_info())
    line = PrivateFormatter().format(record)
    assert "s3cret" not in line
    assert "ValueError: " + text[:2] in line
