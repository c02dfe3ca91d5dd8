"""Whose logs to forward, and where to."""

from typing import Any

from django import forms
from django.db.models import Count
from django.utils.translation import gettext_lazy as _

from contests.common.refusal import RefusedError
from contests.exchange.forwarding.actions import entries_to_pass_on
from contests.exchange.forwarding.remote import contest_address
from contests.models import Contest, Society, User


class SocietyForm(forms.Form):
    """Whose logs to pass on. A national contest has foreign entrants too, who are not its to forward."""

    def __init__(self, data: Any, contest: Contest, user: User, auto_id: str = "id_%s") -> None:
        entries = entries_to_pass_on(contest, user, None)
        sizes = entries.exclude(society=None).values_list("society").annotate(size=Count("pk"))
        societies = [society for society, _size in sizes.order_by("-size", "society")]
        super().__init__(data, auto_id=auto_id, initial={"society": societies[0] if societies else None})
        self.fields["society"] = forms.ModelChoiceField(
            Society.objects.filter(pk__in=societies),
            label=_("Entrants of"),
            required=False,
            empty_label=_("All that I look after"),
        )
        self.order_fields(["society"])


class ForwardForm(SocietyForm):
    address = forms.CharField(
        label=_("The contest's page on the other robot"),
        max_length=300,
        widget=forms.URLInput({"placeholder": "https://robot.example.org/contests/may-2027/"}),
    )
    token = forms.RegexField(
        r"\A[!-~]+\Z",
        label=_("Your API token there"),
        help_text=_(
            "Sign in there as a national manager, and make one under API tokens. We never show it again."
        ),
        error_messages={"invalid": _("This is not a token. Copy it again.")},
        max_length=200,
        strip=True,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def clean_address(self) -> str:
        try:
            return contest_address(self.cleaned_data["address"])
        except RefusedError as refusal:
            raise forms.ValidationError(str(refusal)) from None
