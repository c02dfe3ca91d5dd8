"""gunicorn's settings: `gunicorn --config python:robot.gunicorn`."""

import gc
import resource
from contextlib import suppress
from typing import Any

from gunicorn.glogging import Logger  # type: ignore[import-untyped]

from robot import capacity


class ErrorsOnly(Logger):  # type: ignore[misc]
    """Access lines would hold private links. With a `logconfig_dict`, each would be made and then dropped."""

    access_log_enabled = False


wsgi_app = "robot.asgi"
preload_app = True
workers = capacity.web_processes()
# Its threads would wait for a stalled client for good: see `robot.asgi`.
worker_class = "asgi"
asgi_lifespan = "off"
worker_connections = 10_000
timeout = 120  # Also how long an upload may stall.
graceful_timeout = 4
# TRUSTED_PROXIES decides, in `robot.middleware`.
forwarded_allow_ips = ""
control_socket_disable = True
logger_class = ErrorsOnly
logconfig_dict = {
    "formatters": {"private": {"()": "robot.logs.PrivateFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "private"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"gunicorn.error": {"level": "WARNING", "propagate": True}},
}


def on_starting(server: Any) -> None:
    if server.app.app_uri.partition(":")[0] == "robot.wsgi":  # Named on the command line.
        server.cfg.set("worker_class", "gthread")
        server.cfg.set("threads", capacity.web_threads())
        server.worker_class = server.cfg.worker_class


def when_ready(_server: object) -> None:
    # Each stalled connection holds a file number, and a process starts with only 1,024.
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    # What is loaded by now lasts, and a request's objects mostly die with it: so collect garbage rarely.
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)
