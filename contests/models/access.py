"""Secrets that give access. These rows hold only their digests."""

from hashlib import sha256

from django.conf import settings
from django.db import models
from django.utils import timezone


def digest_of(secret: str) -> str:
    """The secrets are long and random, so a fast hash is enough."""
    return sha256(secret.encode(errors="replace")).hexdigest()


class ApiToken(models.Model):
    """Acts for its user in the REST API, with that user's rights of the moment."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """To be a society's manager or, without a society, an organiser."""

    email = models.EmailField()
    society = models.ForeignKey("Society", models.CASCADE, null=True, related_name="+")
    contest = models.ForeignKey("Contest", models.CASCADE, null=True, related_name="+")  # To help organise.
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.email


class SharedValue(models.Model):
    """A short-lived count, of sign-in attempts say. The columns are those of Django's database cache."""

    key = models.TextField(primary_key=True, db_column="cache_key")
    value = models.TextField()
    expires_at = models.DateTimeField(db_index=True, db_column="expires")

    def __str__(self) -> str:
        return self.key
