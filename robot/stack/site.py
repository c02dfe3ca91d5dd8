"""What `serve` and `demo` do: start every part of the site, and keep it running until told to stop."""

import errno
import http.client
import logging
import os
import signal
import socket
import sys
import time
from contextlib import closing, suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any

from robot import configuration
from robot.folders import DataFolder
from robot.logs import PrivateFormatter
from robot.stack import StartError, embedded
from robot.stack.processes import Program, Supervisor
from robot.stack.workplace import supervise

_PYTHON = (sys.executable, "-u", "-W", "ignore:You're running the worker with superuser", "-m")
_CELERY = (*_PYTHON, "celery", "--quiet", "--app", "robot")
# Celery and gunicorn import from their current folder, so it must not be the user's.
_IMPORT_ROOT = Path(__file__).resolve().parents[2]


class _Stop(BaseException):
    pass


def run_site(data: DataFolder, host: str, port: int, *, demo: bool) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(PrivateFormatter())
    logging.basicConfig(handlers=[handler])
    with suppress(_Stop):
        _stop_on_signals()
        with supervise(data) as supervisor, closing(_reserve_port(host, port)) as listener:
            _keep_demo_apart(data, demo)
            print(f"Starting, with the data in {data.path}", flush=True)
            url = _start(supervisor, data, listener, demo)
            print(f"Ready at {url}/ (Ctrl-C stops it)", flush=True)
            while True:
                time.sleep(0.25)
                supervisor.revive()


def _start(supervisor: Supervisor, data: DataFolder, listener: socket.socket, demo: bool) -> str:
    data.read_settings()
    address, port = listener.getsockname()[:2]
    local = ip_address(address)
    if local.is_unspecified:
        address = "127.0.0.1" if local.version == 4 else "::1"
    url = f"http://[{address}]:{port}" if local.version == 6 else f"http://{address}:{port}"
    data.address_file.write_text(url)

    environment = {
        **os.environ,
        "DJANGO_SETTINGS_MODULE": "robot.settings",
        "DATA_DIR": str(data.path),
        "DEMO": str(demo),
    }
    if not local.is_loopback and not configuration.text("SITE_URL"):
        # Any name may lead here. That is safe, since links in mail never come from the request.
        environment["ALLOWED_HOSTS"] = configuration.text("ALLOWED_HOSTS", "*")
        print(f"Links in mail will lead to {url}. Set SITE_URL to the address that people use.")
    if not configuration.text("EMAIL_URL"):
        print(f"Mail is not sent, but written to {data.mail} (set EMAIL_URL to send it)", flush=True)
    if not configuration.text("DATABASE_URL"):
        embedded.start_postgres(supervisor, data)
    if not configuration.text("REDIS_URL"):
        embedded.start_valkey(supervisor, data)

    popen: dict[str, Any] = {"env": environment, "cwd": _IMPORT_ROOT}
    supervisor.run(Program("Preparing the site", [*_PYTHON, "robot", "manage", "prepare"], popen=popen))
    alone = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    supervisor.start(Program("worker", [*_CELERY, "worker", *alone], stop_seconds=3, popen=popen))
    supervisor.start(Program("scheduler", [*_CELERY, "beat"], stop_signal=signal.SIGKILL, popen=popen))
    web = Program(
        "gunicorn",
        [*_PYTHON, "gunicorn", "--config", "python:robot.gunicorn", "--bind", f"fd://{listener.fileno()}"],
        orphan_signal=signal.SIGTERM,  # so that it takes its workers along
        popen={**popen, "pass_fds": [listener.fileno()]},
    )
    supervisor.wait_until(lambda: _answers(address, port), supervisor.start(web))
    return url


def _stop_on_signals() -> None:
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # not under nohup
        numbers.append(signal.SIGHUP)

    def stop(*_: object) -> None:
        # A second Ctrl-C must not cut the orderly stop short.
        for number in numbers:
            signal.signal(number, signal.SIG_IGN)
        raise _Stop

    for number in numbers:
        signal.signal(number, stop)


def _reserve_port(host: str, port: int) -> socket.socket:
    """The supervisor owns the socket, so requests wait rather than fail while gunicorn restarts."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
        # Until gunicorn listens, the option would let another program bind the port as well.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 0)
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRINUSE:
            raise StartError(f"Port {port} is already in use. Choose another with --port.") from None
        raise StartError(f"Cannot listen on {host} port {port}: {error}. Check --host and --port.") from None
    return listener


def _keep_demo_apart(data: DataFolder, demo: bool) -> None:
    marker = data.path / "is-demo"
    if demo and not marker.exists():
        if data.postgres.exists():
            raise StartError(
                f"{data.path} holds a real site, and the demo would add sign-ins that everyone knows. "
                "Choose another folder with --data."
            )
        marker.touch()
    elif marker.exists() and not demo:
        print("Warning: this is a demo's data folder, with sign-ins that everyone knows.", file=sys.stderr)


def _answers(address: str, port: int) -> bool:
    with closing(http.client.HTTPConnection(address, port, timeout=2)) as connection:
        try:
            connection.request("GET", "/health/live")
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False
