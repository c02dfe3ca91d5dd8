"""What has been read from the mailbox for logs."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Mailbox(models.Model):
    """How far a folder has been read. This only saves time: `Letter` is what prevents repeats."""

    name = models.TextField(unique=True)
    first_read_at = models.DateTimeField(default=timezone.now)
    uid_validity = models.BigIntegerField(default=0)
    last_uid = models.BigIntegerField(default=0)
    attempts = models.PositiveIntegerField(default=0)  # At the message after `last_uid`.
    read_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Mailbox {self.pk}"

    @staticmethod
    def name_of(account: dict[str, object]) -> str:
        return "{user}@{host}/{folder}".format_map(account)


class LetterOutcome(models.TextChoices):
    ENTERED = "entered", _("Logs taken")
    RETURNED = "returned", _("To be corrected or finished")
    NO_LOG = "no_log", _("No log found")
    TOO_LARGE = "too_large", _("Too large")
    FAILED = "failed", _("Could not be read")
    IGNORED = "ignored", _("Not from a person")


class Letter(models.Model):
    """A message that has been handled. It is written in one transaction with the logs and the reply."""

    fingerprint = models.CharField(max_length=64, unique=True)
    sender = models.TextField(blank=True)  # In lower case. Emptied in time, and so is the subject.
    subject = models.TextField(blank=True)
    received_at = models.DateTimeField()
    handled_at = models.DateTimeField(default=timezone.now, db_index=True)
    outcome = models.CharField(max_length=16, choices=LetterOutcome)
    answered = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Letter {self.pk}"
