"""Secrets that the site must be able to read again. A copy of the database alone does not give them away."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def seal(feature: str, kind: str) -> Fernet:
    """Its key follows from `SECRET_KEY` and these two words, which must therefore never change."""
    return Fernet(urlsafe_b64encode(salted_hmac(feature, kind, algorithm="sha256").digest()))
