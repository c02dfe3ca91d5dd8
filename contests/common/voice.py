"""The engine's messages in the language of the page or mail that is being written."""

from datetime import date
from typing import Any

from django.utils import translation

from contests.common import dates
from contests.common.habits import decimal, is_english
from scoring.messages import Voice
from scoring.storage import message_in


class _SiteVoice(Voice):
    def template(self, template: str, plural: str, count: float, context: str) -> str:
        if plural:
            # gettext has no form for fractions, and that for two is the nearest.
            return translation.ngettext(template, plural, int(count) if count == int(count) else 2)
        return translation.pgettext(context, template) if context else translation.gettext(template)

    def number(self, number: float) -> str:
        return decimal(super().number(number).replace(",", "\u202f"))

    def day(self, day: date) -> str:
        return super().day(day) if is_english() else dates.day(day)


voice = _SiteVoice()
"""Pass it wherever the engine takes `translate`."""


def titled(title: str | None) -> str:
    """The name or title of a table, section, award or rulebook, which is stored as its English.

    The catalogues have the engine's and the built-in rulebooks'. An organiser's own stays as it is.
    """
    if not title:
        return ""
    if (known := translation.gettext(title)) != title:
        return known
    words, _, code = title.rpartition(" ")  # Such as "Overall SO" or "Millimetre group MO".
    if words and code.isupper() and (known := translation.gettext(words)) != words:
        return f"{known} {code}"
    section, comma, listing = title.rpartition(", ")  # A list's title follows its section's.
    return f"{titled(section)}, {titled(listing)}" if comma and section.count(",") < 9 else title


def said(what: Any, field: str = "message") -> str:
    """A message, or that field of a finding, remark or table, whether stored or not."""
    if what is None or isinstance(what, str):
        return voice(what or "")
    return voice(message_in(what, field) if isinstance(what, dict) else getattr(what, field))
