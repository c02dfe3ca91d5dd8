"""Stored adjudications. A run is written once and never changed; a publication keeps one for good."""

from collections.abc import Iterable

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.models.contest import Rules
from contests.models.fields import JsonText
from scoring.entries import Entry
from scoring.log import Log
from scoring.results import JudgedLog, Summary
from scoring.roster import enrol
from scoring.rulings import Ruling, RulingKind, corrected, in_force
from scoring.storage import from_json, unpack_outcomes

# For the rows that a run writes by the thousand, in one transaction and under the contest's run lock.
# PostgreSQL would check each key of each row with a query of its own.
_UNCHECKED = False


class Run(Rules):
    """With its own rules, versions and rulings, a run can be recomputed: see `contests.runs.inputs`."""

    contest = models.ForeignKey("Contest", models.CASCADE, related_name="runs", db_index=False)
    revision = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    versions = ArrayField(models.BigIntegerField())
    parties = JsonText(default=list)  # Pairs of entry and party, where that is not 0.
    rulings = JsonText(default=list)
    notes = JsonText(default=list)
    set_aside = JsonText(default=list)
    lost_rulings = JsonText(default=list)
    mended_rulings = JsonText(default=list)  # Corrections left out, since the entrant has changed the log.
    imported_logs = JsonText(default=list, db_default=models.Value("[]"))  # See `contests.runs.imported`.
    log_count = models.PositiveIntegerField()
    qso_count = models.PositiveIntegerField()

    class Meta:
        ordering = ["-revision"]
        constraints = [models.UniqueConstraint(fields=["contest", "revision"], name="one_run_a_revision")]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def engine_rulings(self) -> tuple[Ruling, ...]:
        return tuple(from_json(Ruling, ruling) for ruling in self.rulings)


class PackedOutcomes(models.Model):
    """One log's verdicts and evidence, named by content: a run writes only those that changed."""

    digest = models.UUIDField(primary_key=True)
    contest = models.ForeignKey("Contest", models.CASCADE, related_name="+", db_constraint=_UNCHECKED)
    data = models.BinaryField()

    def __str__(self) -> str:
        return str(self.digest)


class LogResult(models.Model):
    """One log in one run, check logs included."""

    run = models.ForeignKey(
        Run, models.CASCADE, related_name="logs", db_constraint=_UNCHECKED, db_index=False
    )
    entry = models.ForeignKey("Entry", models.RESTRICT, related_name="results", db_constraint=_UNCHECKED)
    version = models.ForeignKey(
        "Version", models.RESTRICT, related_name="+", db_constraint=_UNCHECKED, db_index=False
    )
    outcomes = models.ForeignKey(PackedOutcomes, models.RESTRICT, related_name="+", db_constraint=_UNCHECKED)
    packed_summary = JsonText()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "entry"], name="one_result_a_run")]

    def __str__(self) -> str:
        return f"Entry {self.entry_id} in run {self.run_id}"

    @property
    def summary(self) -> Summary:
        """Its `doubts` are for managers alone."""
        return from_json(Summary, self.packed_summary)

    def judged(self) -> JudgedLog:
        """All that a report needs, as the engine gave it."""
        log, outcomes = self.version.log, unpack_outcomes(self.outcomes.data)
        rulings = in_force(self.run.engine_rulings())
        rebanded = {ruling.entry for ruling in rulings if ruling.kind == RulingKind.SET_BAND}
        if self.entry_id in rebanded or len(outcomes) > len(log.records):
            return JudgedLog(self.summary, self._among(rebanded, rulings), outcomes)
        for ruling in rulings:
            if ruling.entry == self.entry_id:
                log = corrected(log, ruling)
        return JudgedLog(self.summary, log, outcomes)

    def _among(self, others: set[int], rulings: list[Ruling]) -> Log:
        """A ruling on the band can move QSOs from one log to another."""
        results = self.run.logs.filter(entry__in={self.entry_id, *others}).select_related("version")
        entries = [Entry(result.version.log, result.entry_id) for result in results]
        roster = enrol(self.run.rulebook, entries, rulings, self.run.period)
        return next(one.log for one in roster.participants if one.entry == self.entry_id)


class ResultTable(models.Model):
    """A `scoring.results.Table`."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="tables")
    slug = models.TextField()
    name = models.TextField()
    kind = models.CharField(max_length=16)
    band = models.TextField()
    section = models.TextField()
    title = models.TextField()
    factors = JsonText()
    size = models.PositiveIntegerField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class ResultRow(models.Model):
    """A `scoring.results.Row`. Within a run, ids are in the order of the tables and their rows."""

    run = models.ForeignKey(
        Run, models.CASCADE, related_name="rows", db_constraint=_UNCHECKED, db_index=False
    )
    table = models.ForeignKey(
        ResultTable, models.CASCADE, related_name="rows", db_constraint=_UNCHECKED, db_index=False
    )
    position = models.PositiveIntegerField()  # In its table, from 1. Unlike a rank, never shared.
    rank = models.PositiveIntegerField()
    national_rank = models.PositiveIntegerField()
    call = models.TextField()
    station = models.TextField()
    locator = models.TextField()
    country = models.TextField()
    entries = JsonText()
    score = models.BigIntegerField()
    exact_score = models.TextField()  # A fraction.
    claimed_score = models.BigIntegerField(null=True)
    # These four are null only in imported results, and then also None in their `Row`.
    qsos = models.PositiveIntegerField(null=True)
    deleted_qsos = models.PositiveIntegerField(null=True)
    deleted_points_percent = models.FloatField(null=True)
    unique_qsos = models.PositiveIntegerField(null=True)
    odx_call = models.TextField()
    odx_locator = models.TextField()
    odx_km = models.PositiveIntegerField(null=True)
    parts = JsonText()
    session_points = models.TextField()  # A fraction, or empty.

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["run", "id"], name="rows_of_run"),
            models.Index(fields=["table", "position"], name="rows_of_table"),
            models.Index(fields=["station"], name="rows_of_station"),
        ]

    def __str__(self) -> str:
        return f"{self.rank}. {self.call}"

    @classmethod
    def holding(cls, run_id: int, entries: Iterable[int]) -> models.QuerySet["ResultRow"]:
        """The rows that one of these entries is part of, with their tables. A row's list is JSON text."""
        either = "|".join(map(str, entries))
        return cls.objects.filter(run_id=run_id, entries__regex=rf"\m({either})\M").select_related("table")


class PublicationKind(models.TextChoices):
    PRELIMINARY = "preliminary", _("Preliminary results")
    FINAL = "final", _("Final results")


IMPORTED = models.Q(publication__source__gt="")  # Of contests.


class Publication(models.Model):
    contest = models.ForeignKey("Contest", models.PROTECT, related_name="publications", db_index=False)
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=16, choices=PublicationKind)
    run = models.ForeignKey(Run, models.PROTECT, related_name="publications")
    note = models.TextField(blank=True)
    source = models.TextField(default="", db_default="")  # Of imported results. Empty for our own.
    yellow_cards = JsonText(default=list)  # Of `contests.runs.cards.Card`.
    published_at = models.DateTimeField(default=timezone.now)
    published_by = models.ForeignKey(  # None: the autopilot, or the command line.
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["contest", "number"], name="publications_are_numbered")
        ]

    def __str__(self) -> str:
        return f"{self.contest}, publication {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("publication", args=[self.contest.slug, self.number])
