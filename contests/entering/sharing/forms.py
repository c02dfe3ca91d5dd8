import re
import unicodedata

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.images import MAX_MIB
from contests.common.refusal import RefusedError
from contests.results.soapbox.actions import NO_PHOTO
from contests.results.soapbox.photos import Photo, photo_from

_LETTERS, _LINES = 600, 12


class SoapboxText(forms.CharField):
    def to_python(self, value: object) -> str:
        """A browser counts a line break as one character, and sends two."""
        text = "\n".join((super().to_python(value) or "").splitlines()).replace("\t", " ")
        text = "".join(
            letter for letter in text if letter == "\n" or unicodedata.category(letter) not in ("Cc", "Cs")
        )
        return re.sub(r"\n{3,}", "\n\n", text).strip()


class SoapboxForm(forms.Form):
    text = SoapboxText(
        label=_("How was your contest?"),
        required=False,
        max_length=_LETTERS,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("Write a few lines. Everybody can read them."),
    )
    photo = forms.FileField(
        label=_("One photo"),
        required=False,
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp"}),
        help_text=_(
            "A JPEG, PNG or WebP file that you have the right to publish. We remove its GPS "
            "position and camera data."
        ),
    )
    remove_photo = forms.BooleanField(label=_("Remove my photo"), required=False)

    def clean_text(self) -> str:
        text: str = self.cleaned_data["text"]
        if text.count("\n") >= _LINES:
            raise forms.ValidationError(
                _("The text has too many lines. The limit is %(limit)s.") % {"limit": _LINES}
            )
        return text

    def clean_photo(self) -> Photo | None:
        if not (file := self.cleaned_data["photo"]):
            return None
        try:
            return photo_from(file.read((MAX_MIB << 20) + 1))
        except RefusedError as refusal:
            raise forms.ValidationError(str(refusal)) from None

    @property
    def new_photo(self) -> Photo | None:
        """None keeps the one that is there."""
        return self.cleaned_data["photo"] or (NO_PHOTO if self.cleaned_data["remove_photo"] else None)
