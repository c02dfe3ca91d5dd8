"""What the pages beyond the tables need of a published run. Derived once, and again if deleted."""

from django.db import models

from contests.models.fields import JsonText


class Digest(models.Model):
    run = models.OneToOneField("Run", models.CASCADE, primary_key=True, related_name="digest")
    overview = JsonText(default=dict)  # A `contests.results.overview.figures.Overview`.
    replay = JsonText(default=list)  # Of `contests.results.drawing.atlas.Hop`.

    def __str__(self) -> str:
        return f"Digest of run {self.pk}"


class LogTrace(models.Model):
    """One log, for the pages that span the years: stations, clubs and records."""

    digest = models.ForeignKey(Digest, models.CASCADE, related_name="logs", db_constraint=False)
    entry = models.BigIntegerField()
    station = models.TextField(db_index=True)  # See `contests.results.digests.station_key`.
    heard_as = models.TextField(db_index=True)  # The station that its partners logged, if that is another.
    call = models.TextField()
    locator = models.TextField()
    country = models.TextField()
    club = models.TextField()
    club_key = models.TextField(db_index=True)
    band = models.CharField(max_length=16)
    section = models.TextField()
    standing = models.CharField(max_length=16)
    score = models.BigIntegerField(null=True)  # Imported results may not give this, the QSOs or the band.
    qsos = models.PositiveIntegerField(null=True)
    squares = models.TextField()  # Those worked, with spaces between.
    odx = JsonText(default=None)
    longest = JsonText(default=None)  # Its longest QSO that both logs confirm, as a `LongQso`.
    longest_km = models.PositiveIntegerField()
    # In the first table of its own section.
    rank = models.PositiveIntegerField(null=True)
    ranked = models.PositiveIntegerField(null=True)  # The size of that table.
    national_rank = models.PositiveIntegerField(null=True)
    percent_of_winner = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return f"{self.call}, {self.band}"


class StationTrace(models.Model):
    """What its partners logged of a station, on a band where it sent no log."""

    digest = models.ForeignKey(Digest, models.CASCADE, related_name="traces", db_constraint=False)
    station = models.TextField(db_index=True)
    band = models.CharField(max_length=16)
    qsos = models.PositiveIntegerField()
    heard = JsonText(default=list)

    def __str__(self) -> str:
        return f"{self.station}, {self.band}"


class YearDigest(models.Model):
    """Each station's places in a series' tables, which its page would otherwise add up for every year."""

    series = models.OneToOneField("Series", models.CASCADE, primary_key=True, related_name="+")
    version = models.TextField()  # Of the release and the standings that it was derived from.
    places = models.JSONField()  # By station: lists of `contests.results.stations.honours.YearPlace`.

    def __str__(self) -> str:
        return f"Digest of series {self.pk}"
