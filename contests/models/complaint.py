"""An entrant's dispute of something in published results."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.models.fields import JsonText


class About(models.TextChoices):
    QSOS = "qsos", _("One or more QSOs")
    SECTION = "section", _("The section")
    FAULT = "fault", _("An error that the robot found in the log")
    PENALTY = "penalty", _("A penalty or a manager's decision")


class Complaint(models.Model):
    """Neither it nor its answer is public."""

    entry = models.ForeignKey("Entry", models.CASCADE, related_name="complaints")
    publication = models.ForeignKey("Publication", models.PROTECT, related_name="+")
    about = models.CharField(max_length=16, choices=About, default=About.QSOS)
    line = models.PositiveIntegerField(null=True)  # The first QSO's, in the log that this publication used.
    other_lines = JsonText(default=list)
    call = models.TextField()  # The stations worked, as logged, with commas between.
    text = models.TextField()
    link = models.CharField(max_length=64, blank=True)  # The private link that it came through, if known.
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

    @property
    def lines(self) -> list[int]:
        return [] if self.line is None else [self.line, *self.other_lines]

    @property
    def is_senders(self) -> bool:
        """False once the entry has gone to another sender, who must read neither it nor its answer."""
        return self.link in ("", self.entry.token)

    @property
    def subject(self) -> str:
        if self.about != About.QSOS:
            return str(About(self.about).label)
        if self.other_lines:
            calls = self.call.split(", ")
            named = ", ".join(calls[:5]) + (", …" if calls[5:] else "")
            return _("QSOs with %(calls)s") % {"calls": named}
        return _("QSO with %(call)s, line %(line)s") % {"call": self.call, "line": self.line}
