"""Talks to another robot, at an address that a user typed and that may therefore point anywhere."""

import json
import re
import socket
import ssl
import time
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

import httpx
from django.conf import settings
from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError

_PAGE = re.compile(r"(?:/api/v1)?/contests/([\w-]+)(?:/.*)?", re.ASCII)
_HOST = re.compile(rb"[\w.:-]+")
_NAT64 = ip_network("64:ff9b::/96")
_TIMEOUT = 30
_ANSWER_BYTES = 64 * 1024


class UnreachableError(Exception):
    """Worth trying again later. The message is for the person who started the forwarding."""


@dataclass(frozen=True, slots=True)
class Answer:
    status: int
    body: dict[str, Any]  # Empty unless it was a JSON object.
    retry_after: int = 0


def contest_address(text: str) -> str:
    """The one spelling of a contest page's address."""
    try:
        url = httpx.URL(text.strip())
        url.raw_host.decode().encode("idna")
    except (httpx.InvalidURL, ValueError):
        url = httpx.URL()
    page = _PAGE.fullmatch(url.path) if _HOST.fullmatch(url.raw_host) else None
    if url.scheme != "https" or url.userinfo or not page or not 0 < (url.port or 443) < 2**16:
        raise RefusedError(
            _("Give the contest's page on the other robot, like https://robot.example.org/contests/may-2027/")
        )
    return f"https://{url.netloc.decode()}/contests/{page[1]}/"


def resolve(host: str, port: int) -> list[str]:
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(item[4][0]) for item in found))


def new_transport() -> httpx.BaseTransport:
    tls = ssl.create_default_context()
    if settings.EXCHANGE_CA_FILE:
        tls.load_verify_locations(settings.EXCHANGE_CA_FILE)
    return httpx.HTTPTransport(verify=tls)


def _is_allowed(address: IPv4Address | IPv6Address) -> bool:
    if any(address in network for network in settings.EXCHANGE_ALLOWED_NETWORKS):
        return True
    if isinstance(address, IPv6Address):
        translated = IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        if inner := address.ipv4_mapped or address.sixtofour or translated:
            return _is_allowed(inner)
        if address.is_site_local:
            return False
    return address.is_global and not (address.is_multicast or address.is_reserved)


class Remote:
    """Connects only to the addresses that it has checked, so a name cannot change its meaning in between."""

    def __init__(self, address: str, token: str) -> None:
        page = httpx.URL(contest_address(address))
        self._url = page.copy_with(path=f"/api/v1/exchange{page.path}logs/")
        self._host = page.raw_host.decode()
        try:
            self._addresses = resolve(self._host, page.port or 443)
        except OSError:
            raise UnreachableError(_("The name %s was not found.") % page.host) from None
        if not all(_is_allowed(ip_address(found)) for found in self._addresses):
            raise RefusedError(_("This address is in a private network, which this site does not send to."))
        self._token = token
        self._client = httpx.Client(
            transport=new_transport(),
            headers={
                "Host": page.netloc.decode(),
                "Authorization": f"Bearer {token}",
                "Accept-Encoding": "identity",
            },
            timeout=httpx.Timeout(_TIMEOUT, connect=10),
            follow_redirects=False,
            trust_env=False,
        )

    def close(self) -> None:
        self._client.close()

    def send(self, fields: dict[str, Any], files: list[tuple[str, bytes]]) -> Answer:
        problem = _("The other robot does not answer.")
        for address in self._addresses:
            try:
                answer = self._post(address, fields, files)
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                if "CERTIFICATE_VERIFY_FAILED" in str(error):
                    problem = _("The other robot's certificate is not trusted.")
            except httpx.HTTPError:
                raise UnreachableError(_("The other robot's answer was lost.")) from None
            else:
                self._addresses.sort(key=address.__ne__)  # The next log need not wait for a dead one.
                return answer
        raise UnreachableError(problem)

    def _post(self, address: str, fields: dict[str, Any], files: list[tuple[str, bytes]]) -> Answer:
        with self._client.stream(
            "POST",
            self._url.copy_with(host=address),
            data=fields,
            files=[("files", file) for file in files],
            extensions={"sni_hostname": self._host},  # The certificate is checked against this too.
        ) as response:
            wait = response.headers.get("Retry-After", "")
            return Answer(response.status_code, _body(response), int(wait[:5]) if wait.isdecimal() else 0)

    def quoted(self, text: object) -> str:
        """The other side's words, fit to store and show."""
        words = text.replace(self._token, "…")[:500] if isinstance(text, str) else ""
        return "".join(char if char.isprintable() else " " for char in words)


def _body(response: httpx.Response) -> dict[str, Any]:
    if response.headers.get("Content-Encoding", "identity") != "identity":
        return {}  # We did not ask for it, and it could unpack to any size.
    data, end = b"", time.monotonic() + _TIMEOUT
    for part in response.iter_bytes():
        data += part
        if len(data) > _ANSWER_BYTES or time.monotonic() > end:
            return {}
    try:
        body = json.loads(data)
    except (ValueError, RecursionError):
        return {}
    return body if isinstance(body, dict) else {}
