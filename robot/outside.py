"""The operator's settings for the mailbox, and for sending logs to other robots."""

from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from django.core.exceptions import ImproperlyConfigured

from robot import configuration as env

_PORTS = {"imap+ssl": 993, "imaps": 993, "imap+tls": 143}


def mailbox() -> dict[str, Any] | None:
    """None unless logs are taken by e-mail."""
    example = "imap+ssl://user:password@mail.example.org:993/INBOX"
    if not (url := env.url("MAILBOX_URL", tuple(_PORTS), example)):
        return None
    if not (url.hostname and url.username and url.password):
        raise ImproperlyConfigured(f"MAILBOX_URL needs a user, a password and a server, like {example}")
    address = env.text("MAILBOX_ADDRESS", unquote(url.username))
    if "@" not in address.strip("@"):
        raise ImproperlyConfigured("Set MAILBOX_ADDRESS to where entrants write, like logs@example.org")
    return {
        "address": address,
        "host": url.hostname,
        "port": url.port or _PORTS[url.scheme],
        "starttls": url.scheme == "imap+tls",
        "user": unquote(url.username),
        "password": unquote(url.password),
        "folder": unquote(url.path.strip("/")) or "INBOX",
        "ca_file": ca_file("MAILBOX_CA_FILE"),
    }


def ca_file(name: str) -> str | None:
    if (path := env.text(name)) and not Path(path).is_file():
        raise ImproperlyConfigured(f"{name} must be a file of PEM certificates, and {path} is no file.")
    return path or None


def allowed_networks() -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(word, strict=False) for word in env.words("EXCHANGE_ALLOWED_NETWORKS")]
    except ValueError as error:
        raise ImproperlyConfigured(
            f"EXCHANGE_ALLOWED_NETWORKS: {error}. List addresses or networks, like 10.1.2.3,192.168.0.0/24"
        ) from None
