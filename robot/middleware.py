"""What running behind a proxy and under a monitor needs."""

import logging
import time
from collections.abc import Callable
from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, JsonResponse

from robot.health import broker_problem, database_problem, worker_problem

Handler = Callable[[HttpRequest], HttpResponseBase]
logger = logging.getLogger("robot.requests")

_PARTS = {"database": database_problem, "broker": broker_problem, "worker": worker_problem}
# The part that decides each route's status. Logs are taken as long as the database is up.
_HEALTH_ROUTES = {"/health/live": "web", "/health": "database", "/health/worker": "worker"}


def health(get_response: Handler) -> Handler:
    """Answers before the host name and HTTPS are checked, since a probe comes with neither."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        deciding = _HEALTH_ROUTES.get(request.path.rstrip("/"))
        if deciding is None:
            return get_response(request)
        state = {"web": "ok"}
        if deciding != "web":
            state |= {part: "down" if problem() else "ok" for part, problem in _PARTS.items()}
        status = 200 if state[deciding] == "ok" else 503
        return JsonResponse(state, status=status, headers={"Cache-Control": "no-store"})

    return middleware


def trust_proxies(get_response: Handler) -> Handler:
    """Take the client's address and scheme from `X-Forwarded-…`, but only as far as trusted proxies vouch."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        meta = request.META
        if _is_trusted(_address(meta.get("REMOTE_ADDR", ""))):
            scheme = meta.get("HTTP_X_FORWARDED_PROTO", "").split(",")[0].strip().lower()
            if scheme in ("http", "https"):
                meta["wsgi.url_scheme"] = scheme
            for hop in reversed(meta.get("HTTP_X_FORWARDED_FOR", "").split(",")):
                if address := _address(hop):
                    meta["REMOTE_ADDR"] = str(address)
                if not _is_trusted(address):
                    break
        return get_response(request)

    return middleware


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
        milliseconds = (time.monotonic() - started) * 1000
        logger.info("%s %s %d %.0f ms", request.method, route, response.status_code, milliseconds)
        return response

    return middleware
