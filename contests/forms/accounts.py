"""New accounts, invitations and API tokens. django-allauth has the forms for signing in."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from contests.models import Contest, Society, User


class NewAccountForm(forms.Form):
    name = forms.CharField(label=_("Name or call"), max_length=100, required=False)
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, widget=forms.EmailInput({"autocomplete": "username"})
    )
    password = forms.CharField(
        label=_("Password"),
        help_text=_("At least 8 characters."),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean_email(self) -> Any:
        if User.objects.filter(email__iexact=self.cleaned_data["email"]).exists():
            raise forms.ValidationError(_("An account already has this address."))
        return self.cleaned_data["email"]

    def clean_password(self) -> Any:
        validate_password(self.cleaned_data["password"], User(email=self.cleaned_data.get("email", "")))
        return self.cleaned_data["password"]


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


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What is it for?"), help_text=_("Such as: our national robot."), max_length=100
    )
