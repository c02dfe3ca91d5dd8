"""National societies, and the countries whose entrants each one looks after."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from scoring.countries import countries, country_of

_DATA = Path(__file__).parent.parent / "data" / "societies.tsv"


class Society(models.Model):
    code = models.SlugField(_("abbreviation"), max_length=16, unique=True)
    name = models.CharField(_("name"), max_length=150)
    country = models.CharField(_("country"), max_length=80)
    managers = models.ManyToManyField(
        settings.AUTH_USER_MODEL, verbose_name=_("national managers"), related_name="societies", blank=True
    )

    class Meta:
        ordering = ["country", "code"]
        verbose_name_plural = "societies"

    def __str__(self) -> str:
        return f"{self.country} ({self.code})"


def _country_choices() -> list[tuple[str, str]]:
    return [(country.prefix, f"{country.prefix}: {country.name}") for country in countries()]


class SocietyCountry(models.Model):
    """A DXCC entity, by its main prefix in `scoring.countries`."""

    society = models.ForeignKey(Society, models.CASCADE, related_name="countries")
    prefix = models.CharField(_("country"), max_length=16, unique=True, choices=_country_choices)

    class Meta:
        verbose_name = _("country")
        verbose_name_plural = _("countries")

    def __str__(self) -> str:
        return self.prefix


def society_of(call: str) -> Society | None:
    """That of the country operated from: DL/S50AAA is German."""
    country = country_of(call)
    return Society.objects.filter(countries__prefix=country.prefix).first() if country else None


def preload_societies(*, apps: Any = None, **signal: Any) -> None:
    """Runs after `migrate`. A site that has societies keeps them as its administrator left them."""
    if apps and "societycountry" not in apps.all_models["contests"]:
        return
    with transaction.atomic():
        if Society.objects.exists():
            return
        rows = [line.split("\t") for line in _DATA.read_text("utf-8").splitlines() if line[0] != "#"]
        societies = Society.objects.bulk_create(
            Society(code=code, name=name, country=country) for code, name, country, _prefixes in rows
        )
        SocietyCountry.objects.bulk_create(
            SocietyCountry(society=society, prefix=prefix)
            for society, row in zip(societies, rows, strict=True)
            for prefix in row[3].split()
        )


class Reminder(models.Model):
    """A society's managers have been told of this deadline. If it is moved, they are told again."""

    contest = models.ForeignKey("Contest", models.CASCADE, related_name="reminders")
    society = models.ForeignKey(Society, models.CASCADE, related_name="+")
    deadline = models.CharField(max_length=32)  # A field of the contest.
    due_at = models.DateTimeField()
    sent_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["contest", "society", "deadline", "due_at"], name="one_reminder")
        ]

    def __str__(self) -> str:
        return f"Reminder {self.pk}"
