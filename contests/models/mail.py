"""The outbox."""

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Upper
from django.utils import timezone


class Mailing(models.Model):
    """A publication's results or a series' awards, on their way. Its mails say how far it has got."""

    publication = models.OneToOneField("Publication", models.CASCADE, null=True, related_name="mailing")
    year_awards = models.OneToOneField("CertificateSet", models.CASCADE, null=True, related_name="mailing")
    started_by = models.ForeignKey(  # None: the autopilot.
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    started_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Mailing {self.pk}"


class Mail(models.Model):
    """Written in the same transaction as what it tells of, and sent by a worker."""

    contest = models.ForeignKey("Contest", models.CASCADE, null=True, related_name="mails")
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()  # It holds private links, so it is emptied once it is no longer needed.
    is_reply = models.BooleanField(default=False)
    in_reply_to = models.TextField(blank=True)
    # A mailing's mail has no body: it is written from these entries' results as it is sent.
    mailing = models.ForeignKey(Mailing, models.CASCADE, null=True, related_name="mails")
    entries = ArrayField(models.BigIntegerField(), default=list)
    certificates = ArrayField(models.BigIntegerField(), default=list)  # Or from these, for year awards.

    created_at = models.DateTimeField(default=timezone.now)
    retried_at = models.DateTimeField(null=True)  # By an organiser.
    due_at = models.DateTimeField(null=True, default=timezone.now)  # None once sent or given up.
    sent_at = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["due_at"], condition=models.Q(due_at__isnull=False), name="mail_due"),
            models.Index(Upper("to"), "sent_at", name="mail_to_address"),
            models.Index(fields=["created_at"], condition=~models.Q(body=""), name="mail_with_body"),
        ]

    def __str__(self) -> str:
        return self.subject
