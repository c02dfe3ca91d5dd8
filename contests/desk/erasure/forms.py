"""Which words to strike."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from contests.models.redaction import PublicText


class RedactionForm(forms.Form):
    """A box for each text. Letters can be deleted, but none added: this must not correct a log."""

    def __init__(self, data: Any, texts: list[tuple[str, str]]) -> None:
        super().__init__(data)
        self._texts = {f"{name}-{number}": (name, old) for number, (name, old) in enumerate(texts)}
        for key, (name, old) in self._texts.items():
            self.fields[key] = forms.CharField(label=PublicText(name).label, initial=old, required=False)

    def clean(self) -> None:
        for key, (_name, old) in self._texts.items():
            letters = iter(old)
            if not all(letter in letters for letter in self.cleaned_data.get(key, "")):
                self.add_error(key, _("You can only delete from this text: %s") % old)
        if not self.errors and not self.struck():
            raise forms.ValidationError(_("Nothing has been deleted."))

    def struck(self) -> dict[tuple[str, str], str]:
        texts = {
            self._texts[key]: " ".join(new.split())
            for key, new in self.cleaned_data.items()
            if key in self.data
        }
        return {(name, old): new for (name, old), new in texts.items() if new != old}
