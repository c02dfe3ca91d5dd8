"""The outbox."""

from django.db import models
from django.utils import timezone


class Mail(models.Model):
    """Written in the same transaction as what it tells of, and sent by a worker."""

    contest = models.ForeignKey("Contest", models.CASCADE, null=True, related_name="mails")
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(null=True, default=timezone.now)  # None once sent or given up.
    sent_at = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["due_at"], condition=models.Q(due_at__isnull=False), name="mail_due")]

    def __str__(self) -> str:
        return self.subject
