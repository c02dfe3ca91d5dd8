"""Series of contests, and the rulebooks that organisers keep."""

import json

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from contests.models.contest import Contest
from contests.models.notes import Notes
from scoring.rulebook import Rulebook, rulebook_from_settings


class Series(Notes):
    """Rounds that add up to year tables. Its own copy of the rules decides those tables and their awards."""

    slug = models.SlugField(_("name in addresses"), max_length=80, unique=True)
    title = models.CharField(_("title"), max_length=150)
    rulebook_name = models.CharField(max_length=80, blank=True)  # The built-in one that it started from.
    rulebook_text = models.TextField()
    rulebook_settings = models.TextField()  # As for a contest, this is what counts.
    organisers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="series", blank=True)
    simulated = models.BooleanField(default=False)
    contests = models.ManyToManyField(Contest, related_name="series", blank=True)  # Its rounds.
    previous = models.OneToOneField(  # The year before, if this series was copied from it.
        "self", models.SET_NULL, null=True, blank=True, related_name="next"
    )
    autopilot = models.BooleanField(default=False)  # For rounds that are added. Each round has its own.

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "series"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("series", args=[self.slug])

    @cached_property
    def rulebook(self) -> Rulebook:
        return rulebook_from_settings(json.loads(self.rulebook_settings))


class LibraryRulebook(models.Model):
    """An organiser's own rulebook. Contests copy it, and never refer to it."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="rulebooks")
    title = models.TextField()
    text = models.TextField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["title", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("edit-rulebook", args=[self.pk])
