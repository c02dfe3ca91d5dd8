"""Whom to invite, and as what."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.models import Contest, Society


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[("manager", _("National manager")), ("organiser", _("Organiser"))],
        widget=forms.RadioSelect,
    )
    society = forms.ModelChoiceField(
        Society.objects.all(),
        label=_("Society"),
        help_text=_("For a manager."),
        to_field_name="code",
        required=False,
    )
    contest = forms.ModelChoiceField(
        Contest.objects.all(),
        label=_("Contest"),
        help_text=_(
            "For an organiser who helps with one contest. Leave it empty to let them create their own."
        ),
        to_field_name="slug",
        required=False,
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        manager = data.get("role") == "manager"
        if manager and not data.get("society"):
            self.add_error("society", _("Choose the manager's society."))
        return data | {"contest" if manager else "society": None}
