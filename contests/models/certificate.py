"""Certificates. Once issued, one is never changed."""

import secrets

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify

from contests.models.certificate_wording import Wording
from contests.models.fields import JsonText
from contests.models.site import Logo
from scoring.storage import from_json

_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # None that can be misread from paper.


def new_code() -> str:
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))


class CertificateSet(models.Model):
    """All certificates of a final publication, or of one state of a series' final tables."""

    publication = models.OneToOneField("Publication", models.CASCADE, null=True, related_name="+")
    series = models.ForeignKey("Series", models.SET_NULL, null=True, related_name="+")
    series_version = models.CharField(max_length=64, blank=True)
    issued_at = models.DateTimeField(default=timezone.now)
    # Who issued them, as the site's settings then were. All empty if an earlier release did.
    issuer = models.TextField(default="", db_default="")
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, related_name="+")
    colour = models.CharField(max_length=7, default="", db_default="")
    signer_name = models.TextField(default="", db_default="")
    signer_role = models.TextField(default="", db_default="")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["series", "series_version"], name="one_set_a_series_version")
        ]

    def __str__(self) -> str:
        return f"Certificate set {self.pk}"


class Certificate(models.Model):
    code = models.CharField(max_length=14, unique=True, default=new_code)
    issued_in = models.ForeignKey(CertificateSet, models.CASCADE, related_name="certificates")
    station = models.TextField(db_index=True)
    table = models.TextField()  # Its name; for a log that is in no table, the band.
    award = models.TextField(blank=True)  # Its title in the rulebook.
    entries = ArrayField(models.BigIntegerField())  # The logs that earned it. Empty for a year award.
    result = JsonText()  # What must be the same in later results for it to stand.
    packed_wording = JsonText()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.code])

    @property
    def wording(self) -> Wording:
        return from_json(Wording, self.packed_wording)

    @property
    def file_name(self) -> str:
        about = slugify(f"{self.wording.name.replace('/', ' ')} {self.table}")[:60]
        return "-".join(filter(None, ["award" if self.award else "certificate", about, self.code])) + ".pdf"
