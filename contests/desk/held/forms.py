"""The decision on a held log."""

from django import forms
from django.utils.translation import gettext_lazy as _


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(name, name) for name in ("accept", "check_log", "refuse")])
    hand_over = forms.BooleanField(
        label=_("Give the entry to this sender"),
        help_text=_("They get a new private link, and the old one stops working."),
        required=False,
    )
    note = forms.CharField(label=_("Note to the sender"), required=False, max_length=500)
