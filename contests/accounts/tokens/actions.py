"""Making, revoking and using a token."""

import secrets
from datetime import timedelta

from django.utils import timezone

from contests.models import User
from contests.models.access import ApiToken, digest_of

_PREFIX = "crt_"  # Lets a person, or a scanner for leaked secrets, tell what it is.
_NOTE_USE_EVERY = timedelta(minutes=1)


def create_token(user: User, name: str) -> tuple[ApiToken, str]:
    """The token and its secret, which cannot be had again."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    return ApiToken.objects.create(user=user, name=name, digest=digest_of(secret)), secret


def revoke_token(token: ApiToken) -> None:
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())


def use_token(secret: str) -> ApiToken | None:
    """None if it is unknown or revoked, or its account is closed."""
    valid = ApiToken.objects.filter(digest=digest_of(secret), revoked_at=None, user__is_active=True)
    token, now = valid.select_related("user").first(), timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > _NOTE_USE_EVERY):
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token
