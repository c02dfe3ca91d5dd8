"""The guard on typed addresses. The resolver and the transport are mocks: nothing here connects."""

from ipaddress import ip_network

import httpx
import pytest

from contests.common.refusal import RefusedError
from contests.exchange.forwarding import remote

PAGE = "https://robot.example.org/contests/may/"
PUBLIC = "93.184.216.34"


@pytest.fixture(autouse=True)
def requests(monkeypatch):
    seen = []

    def answer(request):
        seen.append(request)
        return httpx.Response(307, headers={"Location": "https://elsewhere.example.org/"}, text="x" * 100_000)

    monkeypatch.setattr(remote, "new_transport", lambda: httpx.MockTransport(answer))
    monkeypatch.setattr(remote, "resolve", lambda host, port: [PUBLIC])
    return seen


@pytest.mark.parametrize(
    "address",
    [
        "http://robot.example.org/contests/may/",
        "ftp://robot.example.org/contests/may/",
        "https://me:secret@robot.example.org/contests/may/",
        "https://robot.example.org/",
        "https://robot.example.org:99999/contests/may/",
        "https://robot..org/contests/may/",
        "https://[x/contests/may/",
        "https:///contests/may/",
        "",
    ],
)
def test_only_the_https_address_of_a_contest_is_taken(address):
    with pytest.raises(RefusedError, match="https://"):
        remote.contest_address(address)


def test_an_address_has_one_spelling():
    assert remote.contest_address(" HTTPS://Robot.Example.org/contests/may/results/?x=1#y ") == PAGE


@pytest.mark.parametrize(
    "found",
    [
        *("127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1", "0.0.0.0"),
        *("224.0.0.1", "::1", "::", "fe80::1", "fd00::1", "fec0::1", "ff02::1", "::10.1.2.3"),
        *("::ffff:10.1.2.3", "64:ff9b::10.1.2.3", "2002:a01:203::"),
    ],
)
def test_one_address_that_is_not_public_refuses_the_name(monkeypatch, requests, found):
    monkeypatch.setattr(remote, "resolve", lambda host, port: [PUBLIC, found])
    with pytest.raises(RefusedError, match="private network"):
        remote.Remote(PAGE, "token")
    assert not requests


@pytest.mark.parametrize("found", ["10.1.2.3", "2a00:1234::1"])
def test_public_addresses_pass_and_so_does_a_network_that_the_operator_allows(
    monkeypatch, settings, requests, found
):
    settings.EXCHANGE_ALLOWED_NETWORKS = [ip_network("10.1.2.0/24")]
    monkeypatch.setattr(remote, "resolve", lambda host, port: [found])
    remote.Remote(PAGE, "token").send({}, [])
    assert requests[0].url.host == found


def test_it_goes_to_the_address_that_was_checked_and_follows_no_redirect(requests):
    answer = remote.Remote(PAGE, "token").send({}, [])
    (request,) = requests
    assert request.url == f"https://{PUBLIC}/api/v1/exchange/contests/may/logs/"
    assert request.headers["Host"] == request.extensions["sni_hostname"] == "robot.example.org"
    assert (answer.status, answer.body) == (307, {})
