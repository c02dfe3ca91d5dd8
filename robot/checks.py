"""Django system checks for settings that are each well formed, but do not work together."""

from email.utils import parseaddr

from django.conf import settings
from django.core.checks import CheckMessage, Error, Tags, Warning, register

from robot import configuration


@register(Tags.security)
def check_proxy(**_: object) -> list[CheckMessage]:
    if not settings.SECURE_SSL_REDIRECT or settings.TRUSTED_PROXIES:
        return []
    return [
        Error(
            "SITE_URL is https, but no proxy is trusted, so every page would redirect to itself.",
            hint="Set TRUSTED_PROXIES to the address of the proxy that ends TLS, such as 127.0.0.1.",
            id="robot.E001",
        )
    ]


@register()
def check_sender(**_: object) -> list[CheckMessage]:
    name, _at, domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].partition("@")
    if not settings.EMAIL_HOST or (name and "." in domain):
        return []
    return [
        Error(
            "EMAIL_URL is set, but mail has no sender that other servers would accept.",
            hint='Set DEFAULT_FROM_EMAIL, such as "Contest robot <robot@example.org>".',
            id="robot.E002",
        )
    ]


@register(deploy=True)
def check_public_site(**_: object) -> list[CheckMessage]:
    problems: list[CheckMessage] = []
    if not configuration.text("SITE_URL"):
        problems.append(
            Warning(
                f"Links in mail lead to {settings.SITE_URL}.",
                hint="Set SITE_URL to the site's public address.",
                id="robot.W001",
            )
        )
    if not settings.EMAIL_HOST:
        problems.append(
            Warning(
                f"Receipts are not sent, but written to {settings.EMAIL_FILE_PATH}.",
                hint="Set EMAIL_URL, such as smtp+tls://user:password@mail.example.org:587.",
                id="robot.W002",
            )
        )
    return problems
