"""What the overview and the station pages need of a published run. Derived once, and again if deleted."""

from django.db import models

from contests.models.fields import JsonText


class Digest(models.Model):
    run = models.OneToOneField("Run", models.CASCADE, primary_key=True, related_name="digest")
    overview = JsonText(default=dict)  # A `contests.results.overview.figures.Overview`.

    def __str__(self) -> str:
        return f"Digest of run {self.pk}"


class StationTrace(models.Model):
    """One log of a station or, on a band where it sent none, what its partners logged."""

    digest = models.ForeignKey(Digest, models.CASCADE, related_name="traces", db_constraint=False)
    station = models.TextField(db_index=True)  # See `contests.results.digests.station_key`.
    band = models.CharField(max_length=16)
    qsos = models.PositiveIntegerField()
    sent_log = models.BooleanField()
    result = JsonText(default=dict)
    heard = JsonText(default=list)

    def __str__(self) -> str:
        return f"{self.station}, {self.band}"
