"""What the organiser of a contest or series tells its readers."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Notes(models.Model):
    """The two long texts are Markdown. `results/notes.py` says what a round takes from its series."""

    announcement = models.TextField(_("announcement"), blank=True, default="", db_default="")
    rules_url = models.URLField(
        _("link to the official rules"), max_length=500, blank=True, default="", db_default=""
    )
    contact_name = models.CharField(
        _("contact person"), max_length=100, blank=True, default="", db_default=""
    )
    contact_email = models.EmailField(_("contact e-mail"), blank=True, default="", db_default="")
    write_up = models.TextField(_("comments on the results"), blank=True, default="", db_default="")

    class Meta:
        abstract = True
