"""The rulebook editor that the library, a contest and a series share."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from contests.common.voice import voice
from contests.organising.rulebooks.actions import rules_in
from contests.organising.rulebooks.forms import EditorForm, fingerprint
from scoring.rulebook import Rulebook, RulebookError, toml_of
from scoring.rulebook.describe import describe


class Editor:
    """Its buttons are `check`, `expand` and `save`. Whatever happens, the typed text stays in the box."""

    def __init__(self, request: HttpRequest, text: str, stored: str = "") -> None:
        """`stored` is what a save would replace."""
        posted = request.method == "POST"
        self.form = EditorForm(request.POST if posted else None, request.FILES, text)
        self.text, self.seen = text, request.POST.get("seen", fingerprint(stored))
        self.rulebook: Rulebook | None = None
        if not posted:
            with suppress(RulebookError):
                self.rulebook = rules_in(text)
        elif self.form.is_valid():
            self.text, self.rulebook = self.form.cleaned_data["text"], self.form.rulebook
        if self.rulebook and "expand" in request.POST:
            self.form = EditorForm(None, None, toml_of(self.rulebook))
        self.saving = bool(self.rulebook) and "save" in request.POST
        self.checked = bool(self.rulebook) and posted and not self.saving

    def is_current(self, stored: str) -> bool:
        """Whether nobody has saved since this page was opened. If somebody has, it says so, once."""
        if self.seen == fingerprint(stored):
            return True
        self.seen = fingerprint(stored)
        self.form.add_error(
            None, _("These rules were changed after you opened this page. Save again to replace that change.")
        )
        return False

    def context(self, *, dated: bool = False) -> dict[str, Any]:
        return {
            "form": self.form,
            "seen": self.seen,
            "checked": self.checked,
            "rulebook": self.rulebook,
            "topics": describe(self.rulebook, voice, dated=dated) if self.rulebook else (),
        }
