"""Who sent a log. Entrants have no accounts: a browser is remembered, and an address can be proved."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Sender(models.Model):
    """A browser or program that has sent a log, or all the browsers that have proved one address."""

    email = models.EmailField(blank=True)  # Proved by following a mailed link, and in lower case.

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["email"], condition=~models.Q(email=""), name="one_sender_an_address"
            )
        ]

    def __str__(self) -> str:
        return f"Sender {self.pk}"


class Device(models.Model):
    """A browser that is remembered."""

    sender = models.ForeignKey(Sender, models.CASCADE, related_name="devices")
    digest = models.CharField(max_length=64, unique=True)  # Of its cookie.
    shared = models.BooleanField(default=False)  # Then using it does not put off its end.
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"Device {self.pk}"


class StationLink(models.Model):
    """The mailed link that proves an address, and opens My station."""

    email = models.EmailField(db_index=True)  # In lower case.
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"Station link {self.pk}"


class KnownAddress(models.Model):
    """A manager's word on whose call this is. It outranks what earlier contests show."""

    station = models.TextField(unique=True)
    email = models.EmailField(blank=True)  # In lower case. Empty: nobody's.
    set_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    set_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.station
