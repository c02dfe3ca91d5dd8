"""A contest, with its own copy of the rules."""

import json
from functools import lru_cache

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.models.fields import JsonText
from contests.models.notes import Notes
from scoring.rulebook import Period, Rulebook, rulebook_from_settings
from scoring.rulebook.table_rules import Section


@lru_cache(maxsize=256)
def _rulebook(settings_json: str) -> Rulebook:
    stored = json.loads(settings_json)
    if outline := stored.get("outline"):
        # Imported results have no rules. They have only bands and sections, and may lack even those.
        sections = {code: Section(title=code) for code in outline["sections"]}
        bands = dict.fromkeys(outline["bands"], 1)
        return Rulebook.model_construct(title="", declaration=(), bands=bands, sections=sections)
    return rulebook_from_settings(stored)


class Rules(models.Model):
    """A rulebook and a period: all that the engine needs besides entries and rulings."""

    rulebook_text = models.TextField()  # The TOML as written, which may extend a built-in rulebook.
    rulebook_settings = models.TextField()  # JSON with every setting spelt out. This is what counts.
    starts_at = models.DateTimeField(_("start"))
    ends_at = models.DateTimeField(_("end"))

    class Meta:
        abstract = True

    @property
    def rulebook(self) -> Rulebook:
        return _rulebook(self.rulebook_settings)

    @property
    def period(self) -> Period:
        return Period(self.starts_at, self.ends_at)


class Phase(models.TextChoices):
    UPCOMING = "upcoming", _("Coming up")
    OPEN = "open", _("Open for logs")
    CHECKING = "checking", _("Being checked")
    PRELIMINARY = "preliminary", _("Preliminary results")
    FINAL = "final", _("Final results")
    CLOSED = "closed", _("Closed without logs")


class ClaimsFrom(models.TextChoices):
    END = "end", _("From the end of the contest")
    DEADLINE = "deadline", _("After the deadline for logs")


class Contest(Rules, Notes):
    slug = models.SlugField(_("name in addresses"), max_length=80, unique=True)
    title = models.CharField(_("title"), max_length=150)
    rulebook_name = models.CharField(max_length=80, blank=True)  # The built-in one that it started from.
    organisers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="contests", blank=True)
    simulated = models.BooleanField(default=False)
    previous = models.OneToOneField(  # The year before, if this contest was copied from it.
        "self", models.SET_NULL, null=True, blank=True, related_name="next"
    )
    claims_from = models.CharField(
        _("show claimed scores"),
        max_length=16,
        choices=ClaimsFrom,
        default=ClaimsFrom.END,
        help_text=_(
            "Before the deadline only entrants who choose it are listed, and only with their totals."
        ),
    )
    autopilot = models.BooleanField(default=False)

    logs_due = models.DateTimeField(_("deadline for logs"))
    manager_uploads_due = models.DateTimeField(_("deadline for managers' uploads"), null=True, blank=True)
    preliminary_due = models.DateTimeField(_("preliminary results due"), null=True, blank=True)
    validation_due = models.DateTimeField(_("deadline for validation"), null=True, blank=True)
    final_due = models.DateTimeField(_("final results due"), null=True, blank=True)

    # Workers write these too, so save a contest only with `update_fields`.
    revision = models.PositiveIntegerField(default=0)  # Goes up with each change that can alter a result.
    scored_revision = models.PositiveIntegerField(default=0)  # That of the newest run.
    run_failed_at = models.DateTimeField(null=True, blank=True)
    publication = models.ForeignKey(  # The newest. Until there is one, the logs are under embargo.
        "Publication", models.PROTECT, null=True, blank=True, related_name="+"
    )
    closed_at = models.DateTimeField(null=True, blank=True)  # No logs came in, so no results are awaited.
    autopilot_stop = JsonText(default=dict)  # What it has stopped for: a sentence by code.
    autopilot_stopped_at = models.DateTimeField(null=True, blank=True)
    autopilot_looked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-starts_at", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(ends_at__gt=models.F("starts_at")),
                name="contest_ends_after_start",
                violation_error_message=_("The contest must end after it starts."),
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("contest", args=[self.slug])

    @property
    def phase(self) -> Phase:
        if self.publication:
            return Phase(self.publication.kind)
        if self.closed_at:
            return Phase.CLOSED
        now = timezone.now()
        if now < self.starts_at:
            return Phase.UPCOMING
        return Phase.OPEN if now <= self.logs_due else Phase.CHECKING

    @property
    def is_stale(self) -> bool:
        """Whether something has changed since the newest run."""
        return self.scored_revision < self.revision
