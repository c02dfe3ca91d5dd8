"""Gives a request the very answer that Django gave its twin, without a thread, the middleware or a query.

That holds only for shared answers (`contests.common.caching`), and only while this process has just seen
that nothing changed. Since the whole answer is replayed, nothing here knows what any header means.
"""

import re
from collections.abc import Mapping
from time import monotonic
from typing import Any, NamedTuple

from contests.api.throttling import within_limit
from contests.common.caching import COOKIES_THAT_MATTER, STAMP
from contests.common.changes import last_look
from contests.common.memory import Memory
from robot.middleware import ROUTE, client_of, log_request

Headers = list[tuple[bytes, bytes]]

FRESH_SECONDS = 0.2
# Twins agree in these. Django's answer depends on no other header, unless its `Vary` says so.
_COMPARED = frozenset(
    b"host x-forwarded-proto cookie authorization origin accept accept-encoding accept-language "
    b"if-match if-none-match if-modified-since if-unmodified-since".split()
)
_COOKIES = re.compile("|".join(COOKIES_THAT_MATTER).encode())


class Reply(NamedTuple):
    status: int
    headers: Headers
    body: bytes
    route: str
    weight: int


REPLIES: Memory[Reply] = Memory(16 << 20, lambda reply: reply.weight)
_sent_to_look = 0.0


class Twin:
    """What one request has in common with all that get the same answer."""

    def __init__(self, scope: Mapping[str, Any]) -> None:
        cookies: list[bytes] = []
        compared, hops, self.is_odd = [], [], False
        for name, value in scope["headers"]:
            if name == b"cookie":
                self.is_odd |= bool(cookies)  # Servers differ in how they join two.
                cookies = value.split(b";")
            elif name in _COMPARED:
                compared.append((name, value))
            elif name == b"x-forwarded-for":
                hops.append(value.decode("latin1"))
            elif name in (b"content-length", b"transfer-encoding"):
                self.is_odd = True
        compared += [(b"cookie", cookie) for cookie in cookies if _COOKIES.search(cookie)]
        self.method, self.path, query = scope["method"], scope["path"], scope["query_string"]
        self.address, by_proxy = client_of((scope.get("client") or ("",))[0], ",".join(hops))
        self.size = len(self.path) + len(query) + sum(len(value) for _name, value in compared)
        self.look = last_look()
        self.key = (self.look.stamp, self.method, scope["scheme"], by_proxy, self.path, query, *compared)

    def replay(self) -> Reply | None:
        global _sent_to_look
        now = monotonic()
        if self.is_odd or now - self.look.at > FRESH_SECONDS or not (reply := REPLIES.find(self.key)):
            return None
        # One request goes the long way early. It looks for changes, and so the others need never wait.
        if now - max(self.look.at, _sent_to_look) > FRESH_SECONDS / 2:
            _sent_to_look = now
            return None
        if self.path.startswith("/api/") and not within_limit(self.address, reading=True):
            return None
        log_request(self.method, reply.route, reply.status, 0)
        return reply

    def keep(self, request: Mapping[str, Any], status: int, headers: Headers, body: bytes) -> None:
        """`request` is as Django left it. The stamp is the same only if nothing changed on the way."""
        if self.is_odd or request.get(STAMP) != self.look.stamp or status not in (200, 304):
            return
        named = {name.lower(): value for name, value in headers}
        varies = named.get(b"vary", b"").lower().replace(b",", b" ").split()
        if b"set-cookie" not in named and _COMPARED.issuperset(varies):
            REPLIES.put(self.key, Reply(status, headers, body, request[ROUTE], len(body) + self.size + 3000))
