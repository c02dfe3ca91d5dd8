"""What running behind a proxy and under a monitor needs."""

import logging
import time
from collections.abc import Callable
from http import HTTPStatus
from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from robot.health import backup_problem, broker_problem, database_problem, mail_problem, worker_problem
from robot.scheduled_backups import age_of_last

Handler = Callable[[HttpRequest], HttpResponseBase]
logger = logging.getLogger("robot.requests")

_PARTS = {"database": database_problem, "broker": broker_problem, "worker": worker_problem}
# The part that decides each route's status. Logs are taken as long as the database is up.
_HEALTH_ROUTES = {"/health/live": "web", "/health": "database", "/health/worker": "worker"}
_ON_REQUEST = {"mail": mail_problem, "backup": backup_problem}
_HEALTH_ROUTES |= {f"/health/{part}": part for part in _ON_REQUEST}

BODY_PENDING = "robot.body_pending"
"""Marks a request whose body `robot.asgi` has not read yet, as it may be too large."""
ROUTE = "robot.route"


def health(get_response: Handler) -> Handler:
    """Answers before the host name and HTTPS are checked, since a probe comes with neither."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        deciding = _HEALTH_ROUTES.get(request.path.rstrip("/"))
        if deciding is None:
            return get_response(request)
        parts = {deciding: _ON_REQUEST[deciding]} if deciding in _ON_REQUEST else _PARTS
        state: dict[str, object] = {"web": "ok"}
        if deciding != "web":
            state |= {part: "down" if problem() else "ok" for part, problem in parts.items()}
        if deciding == "backup":
            state["age_seconds"] = None if (age := age_of_last()) is None else int(age.total_seconds())
        status = 200 if state[deciding] == "ok" else 503
        return JsonResponse(state, status=status, headers={"Cache-Control": "no-store"})

    return middleware


def trust_proxies(get_response: Handler) -> Handler:
    """Take the client's address and scheme from `X-Forwarded-…`, but only as far as trusted proxies vouch."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        meta = request.META
        peer, hops = meta.get("REMOTE_ADDR", ""), meta.get("HTTP_X_FORWARDED_FOR", "")
        meta["REMOTE_ADDR"], by_proxy = client_of(peer, hops)
        if by_proxy and (scheme := _forwarded_scheme(request)) in ("http", "https"):
            meta["wsgi.url_scheme"] = scheme
        if settings.SECURE_SSL_REDIRECT and not request.is_secure() and (problem := _proxy_problem(request)):
            logger.error("A proxy's request was refused. %s", problem)
            return HttpResponse(f"This site is not set up yet. {problem}\n", "text/plain", status=502)
        return get_response(request)

    return middleware


def client_of(peer: str, forwarded_for: str) -> tuple[str, bool]:
    """The client's address, and whether the peer is a trusted proxy."""
    if not _is_trusted(_address(peer)):
        return peer, False
    for hop in reversed(forwarded_for.split(",")):
        if address := _address(hop):
            peer = str(address)
        if not _is_trusted(address):
            break
    return peer, True


def _forwarded_scheme(request: HttpRequest) -> str:
    return str(request.META.get("HTTP_X_FORWARDED_PROTO", "")).split(",")[0].strip().lower()


def _proxy_problem(request: HttpRequest) -> str | None:
    """Why a redirect to https would only bring this request back."""
    scheme = _forwarded_scheme(request)
    if scheme == "https":
        return (
            f"Its operator must add the proxy's address, {request.META['REMOTE_ADDR']}, to TRUSTED_PROXIES."
        )
    if not scheme and "HTTP_X_FORWARDED_FOR" in request.META:
        return "Its operator must make the proxy set X-Forwarded-Proto."
    return None


class AskForBody(MiddlewareMixin):
    """Goes after `LimitRequests`, which has then found nothing wrong with the size."""

    def process_view(self, request: HttpRequest, *_view: object) -> HttpResponse | None:
        if BODY_PENDING in request.META:
            return HttpResponse(status=HTTPStatus.CONTINUE)
        if "HTTP_TRANSFER_ENCODING" in request.META and not request.META.get("CONTENT_LENGTH"):
            # Only under a plain WSGI server, where Django would take the body for empty.
            return HttpResponse("Send the request with a Content-Length.\n", "text/plain", status=411)
        return None


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.strip())
    except ValueError:
        return None
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address


def _is_trusted(address: IPv4Address | IPv6Address | None) -> bool:
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)


def log_requests(get_response: Handler) -> Handler:
    """Logs the route's pattern rather than the path, which may be a private link."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = get_response(request)
        route = f"/{request.resolver_match.route}" if request.resolver_match else "(no route)"
        request.META[ROUTE] = route
        log_request(request.method, route, response.status_code, time.monotonic() - started)
        return response

    return middleware


def log_request(method: str | None, route: str, status: int, seconds: float) -> None:
    logger.info("%s %s %d %.0f ms", method, route, status, seconds * 1000)
