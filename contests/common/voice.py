"""The engine's messages in the language of the page or mail that is being written."""

from datetime import date
from typing import Any

from django.utils import translation
from django.utils.formats import date_format, get_format

from scoring.messages import Voice
from scoring.storage import message_in


class _SiteVoice(Voice):
    def template(self, template: str, plural: str, count: float, context: str) -> str:
        if plural:
            # gettext has no form for fractions, and that for two is the nearest.
            return translation.ngettext(template, plural, int(count) if count == int(count) else 2)
        return translation.pgettext(context, template) if context else translation.gettext(template)

    def number(self, number: float) -> str:
        return super().number(number).replace(",", "\u202f").replace(".", get_format("DECIMAL_SEPARATOR"))

    def day(self, day: date) -> str:
        return super().day(day) if _in_english() else date_format(day, "SHORT_DATE_FORMAT")


def _in_english() -> bool:
    return (translation.get_language() or "en").startswith("en")


voice = _SiteVoice()
"""Pass it wherever the engine takes `translate`."""


def said(what: Any, field: str = "message") -> str:
    """A message, or that field of a finding, remark or table, whether stored or not."""
    if what is None or isinstance(what, str):
        return voice(what or "")
    return voice(message_in(what, field) if isinstance(what, dict) else getattr(what, field))
