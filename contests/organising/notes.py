"""An organiser writes the announcement, contact and write-up of a contest or series."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.validators import URLValidator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from contests.common.guards import for_organiser, posted
from contests.models import Contest, Series
from contests.organising.series.guards import for_series_organiser
from contests.organising.writing import LineField, MarkdownField, TextsForm


class _WebAddressField(forms.URLField):
    widget = forms.TextInput({"inputmode": "url"})  # A browser's own check would refuse www.example.org.
    default_validators = [URLValidator(schemes=["http", "https"])]


class NotesForm(TextsForm):
    announcement = MarkdownField(
        label=_("Announcement"), rows=6, help_text=_("It is shown at the top of the public page.")
    )
    rules_url = _WebAddressField(
        label=_("Link to the official rules"), max_length=500, required=False, assume_scheme="https"
    )
    contact_name = LineField(label=_("Contact person"), max_length=100, required=False)
    contact_email = forms.EmailField(
        label=_("Contact e-mail"), max_length=254, required=False, help_text=_("Everybody can see it.")
    )
    write_up = MarkdownField(
        label=_("Write-up"),
        help_text=_(
            "Your comments on the results. They are public once there are results, even preliminary."
        ),
    )


class ImportNotesForm(NotesForm):
    """Imported results have no page on which to announce them."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in ("rules_url", "write_up")}
        self.fields["write_up"].help_text = ""


@for_organiser
def of_contest(request: HttpRequest, contest: Contest) -> HttpResponse:
    return _edit(request, contest, "organising/notes/contest.html", {"contest": contest})


@for_series_organiser
def of_series(request: HttpRequest, series: Series) -> HttpResponse:
    return _edit(request, series, "organising/notes/series.html", {"series": series})


def _edit(
    request: HttpRequest, noted: Contest | Series, template: str, context: dict[str, Any]
) -> HttpResponse:
    form = NotesForm(posted(request), initial=vars(noted))
    if form.is_to_be_saved():
        type(noted).objects.filter(pk=noted.pk).update(**form.cleaned_data)
        messages.success(request, _("The texts have been saved."))
        return redirect(request.path)
    return render(request, template, context | {"form": form, "previous": noted.previous})
