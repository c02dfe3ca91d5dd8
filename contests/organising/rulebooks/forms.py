"""Choosing a rulebook, and editing one."""

import hashlib
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.models import User
from contests.organising.rulebooks.actions import Source, rules_in, source_named
from contests.results.rules import shelves
from scoring.readers.text import decode
from scoring.rulebook import Rulebook, RulebookError

_LONGEST_RULEBOOK = 100_000


def fingerprint(value: object) -> str:
    """For a hidden field that says what the sender of a form had in front of them."""
    return hashlib.sha256(ascii(value).encode()).hexdigest()


class RulebookForm(forms.Form):
    rulebook = forms.ChoiceField(label=_("Rulebook"))
    year = forms.IntegerField(
        label=_("Year"), min_value=1970, max_value=2068, widget=forms.NumberInput({"class": "short"})
    )
    series = forms.SlugField(required=False, widget=forms.HiddenInput)  # That a new contest is to join.

    def __init__(self, query: Any, user: User) -> None:
        """A link may give the rulebook alone."""
        initial = {
            "rulebook": query.get("rulebook"),
            "year": timezone.now().year,
            "series": query.get("series"),
        }
        super().__init__(query if "year" in query else None, initial=initial)
        self.user = user
        own = [(str(pk), title) for pk, title in user.rulebooks.values_list("pk", "title")]
        groups = [
            (shelf.heading, [(name, f"{rules.title} ({name})") for name, rules in shelf.rulebooks.items()])
            for shelf in shelves()
        ]
        choices = [(_("My rulebooks"), own), *groups] if own else groups
        self.fields["rulebook"].choices = choices  # type: ignore[attr-defined]

    def clean_rulebook(self) -> Source:
        try:
            return source_named(self.user, self.cleaned_data["rulebook"])
        except RulebookError as error:
            raise forms.ValidationError(list(error.mistakes)) from None


class EditorForm(forms.Form):
    """A rulebook's TOML. An uploaded file fills the box, so that it too can be mended there."""

    text = forms.CharField(
        label=_("Rulebook (TOML)"),
        max_length=_LONGEST_RULEBOOK,
        strip=False,
        widget=forms.Textarea({"rows": 24, "spellcheck": "false", "autocapitalize": "off", "class": "toml"}),
    )
    file = forms.FileField(
        label=_("Or take it from a file"),
        help_text=_("Its text replaces what is in the box."),
        required=False,
    )
    use_required_attribute = False

    def __init__(self, data: Any, files: Any, text: str) -> None:
        self.rulebook: Rulebook | None = None
        self.mistakes: tuple[str, ...] = ()
        self.file_problem = ""
        if data is not None:
            data = data.copy()
            data["text"] = self._from_file(files.get("file")) or data.get("text", "")
        super().__init__(data, initial={"text": text})
        self.fields["text"].widget.attrs.pop("maxlength")  # A browser would cut what is pasted.

    def _from_file(self, file: Any) -> str:
        if file is None:
            return ""
        text = decode(file.read(4 * _LONGEST_RULEBOOK))
        if not text.strip() or "\0" in text or len(text) > _LONGEST_RULEBOOK:
            self.file_problem = _("%s is not a rulebook: it is empty, too long, or not text.") % file.name
            return ""
        return text

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.file_problem:
            self.add_error("file", self.file_problem)
        if "text" in data:
            data["text"] = data["text"].replace("\r\n", "\n")
            try:
                self.rulebook = rules_in(data["text"])
            except RulebookError as error:
                self.mistakes = error.mistakes
                self.add_error("text", _("Nothing has been saved. Mend the mistakes listed above."))
        return data
