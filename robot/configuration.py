"""Read the operator's settings from the environment, and say how to mend one that is wrong."""

import os
from ipaddress import IPv4Network, IPv6Network, ip_network
from typing import Any
from urllib.parse import SplitResult, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from robot.folders import DataFolder

EMBEDDED_DATABASE = {"NAME": "postgres", "USER": "robot", "PORT": 5432}


def text(name: str, default: str = "") -> str:
    """An empty value counts as unset, since Compose passes unset variables on as empty ones."""
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    value = text(name, "false").lower()
    if value not in ("true", "false", "1", "0", "yes", "no", "on", "off"):
        raise ImproperlyConfigured(f"{name} must be true or false.")
    return value in ("true", "1", "yes", "on")


def count(name: str, default: int, least: int = 1) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number from {least} up, such as {default}.")
    return int(value)


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def url(name: str, schemes: tuple[str, ...], example: str) -> SplitResult | None:
    if not text(name):
        return None
    # The value stays out of the message: it may hold a password.
    problem = ImproperlyConfigured(f"{name} is not in the right form. Write it like {example}")
    try:
        parts = urlsplit(text(name))
        parts.port  # noqa: B018 (raises if it is not a number)
    except ValueError:
        raise problem from None
    if parts.scheme not in schemes:
        raise problem
    return parts


def site_url(data: DataFolder) -> str:
    example = "https://contests.example.org"
    if site := url("SITE_URL", ("http", "https"), example):
        if not site.hostname or site.path.strip("/") or site.query or site.fragment or site.username:
            raise ImproperlyConfigured(f"SITE_URL must be a host name without a path, like {example}")
        return f"{site.scheme}://{site.netloc.lower()}"
    try:
        return data.address_file.read_text()
    except OSError:
        return "http://127.0.0.1:8000"


def database(data: DataFolder) -> dict[str, Any]:
    config: dict[str, Any]
    if url("DATABASE_URL", ("postgres", "postgresql"), "postgresql://user:password@host:5432/name"):
        config = environ.Env.db_url_config(text("DATABASE_URL"))
        if not config["NAME"]:
            raise ImproperlyConfigured("DATABASE_URL must end with the database's name, like …:5432/robot")
    else:
        config = {**EMBEDDED_DATABASE, "HOST": str(data.postgres_sockets)}
    return {
        **config,
        "ENGINE": "contests.common.database",
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
        "OPTIONS": {"connect_timeout": 5, **config.get("OPTIONS", {})},
    }


def smtp() -> dict[str, Any]:
    """Django's `EMAIL_…` settings for the operator's mail server; empty if there is none."""
    example = "smtp+tls://user:password@mail.example.org:587"
    ports = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    if not (server := url("EMAIL_URL", tuple(ports), example)):
        return {}
    if not server.hostname:
        raise ImproperlyConfigured(f"EMAIL_URL names no server. Write it like {example}")
    return {
        **environ.Env.email_url_config(text("EMAIL_URL")),
        "EMAIL_PORT": server.port or ports[server.scheme],
    }


def trusted_proxies() -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(word, strict=False) for word in words("TRUSTED_PROXIES")]
    except ValueError as error:
        raise ImproperlyConfigured(
            f"TRUSTED_PROXIES: {error}. List addresses or networks, like 127.0.0.1,172.16.0.0/12"
        ) from None
