"""Two-factor secrets are stored encrypted."""

import logging

from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import generate_totp_secret
from cryptography.fernet import InvalidToken

from contests.common.sealing import seal
from contests.common.site import current_site

logger = logging.getLogger(__name__)

_SEALED = "sealed:"


class MfaAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def get_totp_issuer(self) -> str:
        return current_site().title.replace(":", " ")  # A colon parts the issuer from the account.

    def encrypt(self, text: str) -> str:
        return _sealed(text)

    def decrypt(self, encrypted_text: str) -> str:
        if not encrypted_text.startswith(_SEALED):
            return encrypted_text
        try:
            return seal("accounts", "second factor").decrypt(encrypted_text.removeprefix(_SEALED)).decode()
        except InvalidToken:
            logger.error("A second factor is from another SECRET_KEY. See `manage forget_second_factor`.")
            return str(generate_totp_secret())  # So no code fits.


def _sealed(text: str) -> str:
    return _SEALED + seal("accounts", "second factor").encrypt(text.encode()).decode()


def seal_plain_secrets() -> None:
    """At each start, and in no migration: a restore migrates before the site takes over the backup's key."""
    for factor in Authenticator.objects.all():
        for name in ("secret", "seed"):
            if not factor.data.get(name, _SEALED).startswith(_SEALED):
                factor.data[name] = _sealed(factor.data[name])
                factor.save(update_fields=["data"])
