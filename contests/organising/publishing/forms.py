"""What to publish as, and with which note."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.models import PublicationKind
from contests.organising.autopilot.plan import Step


class PublishForm(forms.Form):
    kind = forms.TypedChoiceField(label=_("Publish as"), coerce=PublicationKind, widget=forms.RadioSelect)
    note = forms.CharField(
        label=_("Note"),
        help_text=_("Optional. It is shown above the tables."),
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 3}),
    )
    despite_warnings = forms.BooleanField(
        label=_("Publish final results despite the warnings"), required=False
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, kinds: list[PublicationKind], revision: int, due: Step | None) -> None:
        """`due` is what the contest's dates call for by now."""
        kind = kinds[0] if len(kinds) == 1 else due and due.kind
        super().__init__(data, initial={"revision": revision, "kind": kind})
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in kinds]  # type: ignore[attr-defined]
