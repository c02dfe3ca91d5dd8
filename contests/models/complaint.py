"""An entrant's dispute of one QSO's verdict."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class Complaint(models.Model):
    """Neither it nor its answer is public."""

    entry = models.ForeignKey("Entry", models.CASCADE, related_name="complaints")
    publication = models.ForeignKey("Publication", models.PROTECT, related_name="+")
    line = models.PositiveIntegerField()  # In the log that this publication used.
    call = models.TextField()  # The station worked, as logged.
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    answered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["entry", "publication", "line"], name="one_complaint_a_qso")
        ]

    def __str__(self) -> str:
        return f"Complaint {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("complaint", args=[self.entry.contest.slug, self.pk])
