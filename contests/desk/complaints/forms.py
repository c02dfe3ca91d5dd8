"""A complaint and its answer."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import prose_field


class ComplaintForm(forms.Form):
    line = forms.TypedChoiceField(label=_("QSO"), coerce=int)
    text = prose_field(_("Why is the verdict wrong?"), _("Only your manager and the organiser read this."))
    publication = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, qsos: list[Any], **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["line"].choices = [("", _("Choose a QSO")), *qsos]  # type: ignore[attr-defined]


class AnswerForm(forms.Form):
    answer = prose_field(
        _("Answer"), _("It goes to the entrant, and is not published. It changes no score by itself.")
    )
