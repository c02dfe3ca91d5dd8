"""gunicorn's settings: `gunicorn --config python:robot.gunicorn`."""

import gc

from robot import configuration

wsgi_app = "robot.wsgi"
preload_app = True
workers = configuration.count("WEB_PROCESSES", 2)
# Threads, so that a slow upload or a browser's idle connection does not take a whole process.
worker_class = "gthread"
threads = 8
timeout = 120
graceful_timeout = 4
# TRUSTED_PROXIES decides, in `robot.middleware`.
forwarded_allow_ips = ""
control_socket_disable = True
logconfig_dict = {
    "formatters": {"private": {"()": "robot.logs.PrivateFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "private"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # Access lines would hold private links.
    "loggers": {
        name: {"level": "WARNING", "propagate": True} for name in ("gunicorn.error", "gunicorn.access")
    },
}


def when_ready(_server: object) -> None:
    # What is loaded by now lasts, and a request's objects mostly die with it: so collect garbage rarely.
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)
