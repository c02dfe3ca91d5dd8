"""Background tasks that failed."""

from django.db import models
from django.utils import timezone

from contests.models.fields import JsonText


class TaskFailure(models.Model):
    """One row for a task with its arguments, however often it fails."""

    task = models.CharField(max_length=80)  # Its name in `contests.tasks`.
    arguments = JsonText(default=list)
    error = models.CharField(max_length=200)  # The kind alone: a message could quote personal data.
    count = models.PositiveIntegerField(default=1)
    failed_at = models.DateTimeField(default=timezone.now)  # The last time.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["task", "arguments"], name="one_failure_a_task")]

    def __str__(self) -> str:
        return f"{self.task}: {self.error}"
