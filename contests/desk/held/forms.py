"""The decision on a held log, or on going back to an earlier one."""

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.desk.held.actions import DECISIONS


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(name, name) for name in DECISIONS])
    note = forms.CharField(label=_("Note to the sender"), required=False, max_length=500)
    # The version that it was compared with, or 0 for none.
    in_use = forms.IntegerField(required=False, widget=forms.HiddenInput)
