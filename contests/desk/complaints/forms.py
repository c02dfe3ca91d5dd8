"""A complaint and its answer."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import prose_field
from contests.models.complaint import About


class ComplaintForm(forms.Form):
    about = forms.TypedChoiceField(
        label=_("What is it about?"),
        coerce=About,
        required=False,
        empty_value=About.QSOS,
        widget=forms.RadioSelect,
    )
    line = forms.TypedMultipleChoiceField(coerce=int, required=False)
    text = prose_field(_("What is wrong, and why?"), _("Only your manager and the organiser read this."))
    publication = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, subjects: list[About], lines: list[int], **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["about"].choices = [(one.value, one.label) for one in subjects]  # type: ignore[attr-defined]
        self.fields["line"].choices = [(line, line) for line in lines]  # type: ignore[attr-defined]


class AnswerForm(forms.Form):
    answer = prose_field(
        _("Answer"), _("It goes to the entrant, and is not published. It changes no score by itself.")
    )
