"""What makes the site a society's own. `common/site.py` reads it."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

DEFAULT_COLOUR = "#0b5f73"


class Logo(models.Model):
    """Never changed. One that a certificate bears outlives its use on the site."""

    digest = models.CharField(max_length=64, primary_key=True)
    png = models.BinaryField()  # Of our own making.

    def __str__(self) -> str:
        return f"Logo {self.digest}"


class Site(models.Model):
    """At most one row. Without it, the defaults hold."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    name = models.CharField(_("name of the site"), max_length=60, blank=True)
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, blank=True, related_name="+")
    colour = models.CharField(_("colour"), max_length=7, default=DEFAULT_COLOUR)
    language = models.CharField(_("default language"), max_length=10, default="en-gb")
    operator = models.CharField(_("who runs the site"), max_length=200, blank=True)
    contact_email = models.EmailField(_("contact e-mail"), blank=True)
    signer_name = models.CharField(_("who signs certificates"), max_length=80, blank=True)
    signer_role = models.CharField(_("role of the signer"), max_length=80, blank=True)
    # Markdown.
    about = models.TextField(_("about"), blank=True)
    help = models.TextField(_("help"), blank=True)
    privacy = models.TextField(_("privacy"), blank=True)
    changed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_site")]

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        return self.name or gettext("Contest robot")

    @property
    def own_colour(self) -> str:
        """Its six digits, for an address. Empty for the default, which `site.css` has already."""
        return "" if self.colour == DEFAULT_COLOUR else self.colour[1:]


class News(models.Model):
    title = models.CharField(_("title"), max_length=150)
    text = models.TextField(_("text"))  # Markdown.
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-published_at", "-id"]
        verbose_name_plural = "news"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("news-item", args=[self.pk])
