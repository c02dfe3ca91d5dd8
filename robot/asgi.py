"""What gunicorn's asyncio worker runs: `robot.wsgi` in a few threads, none of which ever waits for a client.

A request gets a thread only once its body is here, and its answer is sent without one. So a stalled or
dripping connection costs a socket and no more. Django's own ASGI handler would store a body of any size
before anything could refuse it, and would start a thread and a database connection for each request.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from io import BytesIO
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeVar, cast

from asgiref.wsgi import WsgiToAsgiInstance
from django.conf import settings
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse

from robot import wsgi  # isort: skip  # It sets Django up.
from contests.middleware import ACCOUNT_REQUEST_BYTES, REQUEST_BYTES
from robot.middleware import BODY_PENDING
from robot.replay import Twin

Message = Mapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
T = TypeVar("T")

IN_MEMORY = 1 << 20  # A larger body goes to a temporary file,
ON_DISK = 1 << 30  # of which one process keeps this much at most.
BODY_SECONDS = 3600
PIECE_SECONDS = 120  # For a client to take the next piece of an answer.

_spilled: dict[int, int] = {}  # The sizes of the bodies on disk, by their ids.


async def application(scope: Message, receive: Receive, send: Send) -> None:
    if scope["type"] != "http":
        return
    twin = Twin(scope)
    if reply := twin.replay():
        with suppress(ConnectionError, TimeoutError):
            await send({"type": "http.response.start", "status": reply.status, "headers": reply.headers})
            await _send_piece(send, b"" if scope["method"] == "HEAD" else reply.body, more=False)
        return
    request = _environ(scope)
    with SpooledTemporaryFile(IN_MEMORY) as body, suppress(ConnectionError, TimeoutError):
        try:
            async with asyncio.timeout(BODY_SECONDS):
                answer = await _collect(request, receive, body)
            if answer is None:
                request = _with_body(request, body, body.tell())
                answer = await _in_thread(_ask_django, request)
                if isinstance(response := answer.response, HttpResponse):
                    twin.keep(request, response.status_code, answer.headers, response.content)
        finally:
            _spilled.pop(id(body), None)
        await answer.deliver(send, with_body=scope["method"] != "HEAD")


class Answer:
    def __init__(self, response: HttpResponseBase, headers: Iterable[tuple[str, str]]) -> None:
        self.response = response
        self.headers = [(name.encode("latin1"), value.strip().encode("latin1")) for name, value in headers]

    async def deliver(self, send: Send, *, with_body: bool) -> None:
        response = self.response
        start = {"type": "http.response.start", "status": response.status_code, "headers": self.headers}
        if not isinstance(response, StreamingHttpResponse):
            await send(start)
            return await _send_piece(
                send, cast(HttpResponse, response).content if with_body else b"", more=False
            )
        try:
            await send(start)
            pieces = iter(response)
            while with_body and (data := await _in_thread(next, pieces, None)) is not None:
                await _send_piece(send, data, more=True)
            await _send_piece(send, b"", more=False)
        finally:
            await _in_thread(response.close)


async def _send_piece(send: Send, data: bytes, *, more: bool) -> None:
    async with asyncio.timeout(PIECE_SECONDS):
        await send({"type": "http.response.body", "body": data, "more_body": more})


async def _collect(request: dict[str, Any], receive: Receive, body: IO[bytes]) -> Answer | None:
    """Fills `body`, or gives a refusal. Django is asked whenever the size passes one of its limits."""
    declared, allowed, more = int(request.get("CONTENT_LENGTH") or 0), REQUEST_BYTES, True
    while True:
        if (size := max(declared, body.tell())) > allowed:
            answer = await _in_thread(
                _ask_django, _with_body(request, BytesIO(), size) | {BODY_PENDING: True}
            )
            if answer.response.status_code != HTTPStatus.CONTINUE:
                return answer
            allowed = ACCOUNT_REQUEST_BYTES
        if not more:
            return None
        message = await receive()
        if message["type"] != "http.request":
            raise ConnectionError
        body.write(message.get("body", b""))
        more = message.get("more_body", False)
        if body.tell() > IN_MEMORY:
            _spilled[id(body)] = body.tell()
            if sum(_spilled.values()) > ON_DISK:
                busy = HttpResponse("Too many large uploads are under way. Try again shortly.\n", status=503)
                return Answer(busy, [("Content-Type", "text/plain"), ("Retry-After", "60")])


def _environ(scope: Message) -> dict[str, Any]:
    adapter: Any = WsgiToAsgiInstance(wsgi.application, duplicate_header_limit=0)  # type: ignore[no-untyped-call]
    # WSGI cannot tell X_Forwarded_For from the X-Forwarded-For that a proxy vouches for.
    adapter.scope = {"headers": [header for header in scope["headers"] if b"_" not in header[0]]}
    request: dict[str, Any] = adapter.build_environ({**scope, "query_string": b""}, None)
    request.pop("HTTP_TRANSFER_ENCODING", None)  # gunicorn joins the chunks.
    return request | {"QUERY_STRING": scope["query_string"].decode("latin1")}


def _with_body(request: dict[str, Any], body: IO[bytes], size: int) -> dict[str, Any]:
    body.seek(0)
    return request | {"wsgi.input": body, "CONTENT_LENGTH": str(size)}


def _ask_django(request: dict[str, Any]) -> Answer:
    headers: list[tuple[str, str]] = []
    response = wsgi.application(request, lambda _status, given, *_: headers.extend(given))  # type: ignore[arg-type]
    if not response.streaming:
        response.close()  # In this thread, whose database connection it tidies.
    return Answer(response, headers)


async def _in_thread(function: Callable[..., T], *arguments: Any) -> T:
    return await asyncio.get_running_loop().run_in_executor(_threads(), function, *arguments)


@cache
def _threads() -> ThreadPoolExecutor:
    """Made at the first request, and so after gunicorn has forked."""
    return ThreadPoolExecutor(settings.WEB_THREADS)
