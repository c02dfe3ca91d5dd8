"""The site's settings, its pages, and an item of news."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from contests.common.images import MAX_MIB
from contests.common.refusal import RefusedError
from contests.models import Logo, Site
from contests.organising.site.actions import logo_from
from contests.organising.writing import LineField, MarkdownField, TextsForm


class SettingsForm(forms.Form):
    name = LineField(
        label=_("Name of the site"),
        max_length=60,
        help_text=_("It is on every page, and in mail, feeds and certificates. A short one fits best."),
    )
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
        help_text=_("A PNG, JPEG or WebP, of up to %(size)s MiB.") % {"size": MAX_MIB},
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    colour = forms.RegexField(
        r"^#[0-9a-fA-F]{6}\Z",
        label=_("Colour"),
        widget=forms.ColorInput,
        help_text=_("Links and buttons get a darker or lighter shade of it, so that they can be read."),
        error_messages={"invalid": _("Give the colour as # and six hexadecimal digits, such as #0b5f73.")},
    )
    language = forms.ChoiceField(
        label=_("Default language"),
        choices=lambda: settings.LANGUAGES,
        help_text=_("For visitors whose browser asks for none of the site's languages."),
    )
    operator = LineField(
        label=_("Who runs the site"),
        max_length=200,
        required=False,
        help_text=_("The society's full name and postal address. The privacy page names it as responsible."),
    )
    contact_email = forms.EmailField(
        label=_("Contact e-mail"), max_length=254, required=False, help_text=_("Everybody can see it.")
    )
    signer_name = LineField(label=_("Name of the signer"), max_length=80, required=False)
    signer_role = LineField(
        label=_("Role of the signer"), max_length=80, required=False, help_text=_("Such as VHF manager.")
    )

    def __init__(self, data: Any, files: Any, site: Site) -> None:
        super().__init__(data, files or None, initial=vars(site))
        if not site.logo_id:
            del self.fields["remove_logo"]

    def clean_logo(self) -> Logo | None:
        file = self.cleaned_data["logo"]
        try:
            return logo_from(file.read((MAX_MIB << 20) + 1)) if file else None
        except RefusedError as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def clean_colour(self) -> str:
        return str(self.cleaned_data["colour"]).lower()

    def clean(self) -> None:
        if self.cleaned_data.get("signer_role") and self.cleaned_data.get("signer_name") == "":
            self.add_error("signer_name", _("Give the signer's name too, or leave the role empty."))
        if self.errors and self.cleaned_data.get("logo"):  # A browser forgets the file that was chosen.
            self.add_error("logo", _("Nothing was saved. Choose the logo again."))

    def changes(self) -> dict[str, Any]:
        """Without a new file, the logo stays as it is."""
        values = dict(self.cleaned_data)
        if not values.pop("remove_logo", False) and not values["logo"]:
            del values["logo"]
        return values


class PagesForm(TextsForm):
    about = MarkdownField(label=_("About"), help_text=_("Who you are, and which contests you run."))
    help = MarkdownField(label=_("Help"), help_text=_("It is shown above the site's own help for entrants."))
    privacy = MarkdownField(
        label=_("Privacy"),
        help_text=_(
            "It is shown above the site's own account of what it stores. Add what only you know: your legal"
            " basis, who hosts the site and its mail, other logs and backups, and where people can complain."
        ),
    )


class NewsForm(TextsForm):
    title = LineField(label=_("Title"), max_length=150)
    text = MarkdownField(label=_("Text"), required=True)
