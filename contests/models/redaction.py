"""Personal text that was taken out of a log's public facts. The text itself is not kept."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class PublicText(models.TextChoices):
    """The fields of a log's header that hold its sender's own words."""

    CLUB = "club", _("Club")
    ANTENNA = "antenna", _("Antenna")
    ANTENNA_HEIGHT = "antenna_height", _("Antenna height")
    EXCHANGE = "exchange", _("Exchange")


class Redaction(models.Model):
    entry = models.ForeignKey("Entry", models.CASCADE, related_name="redactions")
    field = models.CharField(max_length=16, choices=PublicText)
    # None if the entrant, or the time limit on personal data, caused it. Never public.
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Redaction {self.pk}"
