"""What managers leave behind at the desk, besides rulings."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from contests.models.fields import JsonText


class Dismissal(models.Model):
    """A doubt that a manager has read and let be. It comes back with a new log, or when it grows."""

    version = models.ForeignKey("Version", models.CASCADE, related_name="dismissals", db_index=False)
    key = models.TextField()  # `scoring.results.Doubt.key`.
    at_stake = models.BigIntegerField()  # When it was read.
    note = models.TextField(blank=True)  # For managers alone.
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "key"], name="one_dismissal_a_doubt")]

    def __str__(self) -> str:
        return f"Dismissal {self.pk}"


class Forecast(models.Model):
    """What a worker found that a decision would change, by adjudicating with it and without it."""

    revision = models.PositiveIntegerField(null=True)  # The contest's, when worked out. None until then.
    changes = JsonText(default=list)  # Of `contests.runs.changes.Change`.
    attempts = models.PositiveSmallIntegerField(default=0)
    failed = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def state(self) -> str:
        return "failed" if self.failed else "pending" if self.revision is None else "ready"


class Trial(Forecast):
    """A held or earlier version, tried in place of the one that stands."""

    version = models.OneToOneField("Version", models.CASCADE, related_name="trial")
    verdicts = JsonText(default=list)  # For each of its records: the verdict's number, and its points.
    score = models.BigIntegerField(null=True)  # None if the log would take no part.

    def __str__(self) -> str:
        return f"Trial {self.pk}"


class InboxNotice(models.Model):
    """What one person knows to be in their inbox, from My desk or from a mail."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    wanted = models.BooleanField(default=True)
    known = JsonText(default=dict)  # Each item's mark, by its key.
    checked_at = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Inbox of {self.user_id}"
