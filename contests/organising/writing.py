"""What the forms for public texts share: plain lines, Markdown, and a preview."""

from typing import Any

from django import forms

from scoring.export import printable

_LONGEST_TEXT = 20_000


class LineField(forms.CharField):
    """It may go into a mail's header, a feed or a PDF, so it loses control characters."""

    def to_python(self, value: Any) -> str:
        return " ".join(printable(super().to_python(value) or "").split())


class MarkdownField(forms.CharField):
    def __init__(self, *, rows: int = 8, required: bool = False, **kwargs: Any) -> None:
        widget = forms.Textarea({"rows": rows})
        super().__init__(required=required, max_length=_LONGEST_TEXT, widget=widget, **kwargs)

    def to_python(self, value: Any) -> str:
        """A browser counts a line's end as one character, and sends two."""
        return (super().to_python(value) or "").replace("\r\n", "\n")


class TextsForm(forms.Form):
    """Its page includes `organising/site/_texts.html`."""

    def is_to_be_saved(self) -> bool:
        return self.is_valid() and "preview" not in self.data

    def previews(self) -> list[tuple[object, str]]:
        """Each Markdown field's label and text."""
        if "preview" not in self.data or not self.is_valid():
            return []
        return [
            (field.label, self.cleaned_data[name])
            for name, field in self.fields.items()
            if isinstance(field, MarkdownField) and self.cleaned_data[name]
        ]
