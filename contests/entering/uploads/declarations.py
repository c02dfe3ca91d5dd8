"""Asks what a log cannot show: the fields of `scoring.entries.Declarations` that the rulebook needs."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from contests.common.voice import titled
from scoring.entries import Declarations
from scoring.readers.fields import calls_in
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Conditions

# These can differ from band to band. The others are asked once.
PER_LOG = frozenset({"single_antenna", "power_permit", "shared_with"})


class CallsField(forms.CharField):
    def clean(self, value: Any) -> tuple[str, ...]:
        text = super().clean(value)
        if text and not calls_in(text):
            raise forms.ValidationError(_("Give the calls, with spaces between them."))
        return tuple(calls_in(text))


def _tick(label: Promise) -> Callable[[], forms.Field]:
    return lambda: forms.BooleanField(label=str(label), required=False)


_QUESTIONS: dict[str, Callable[[], forms.Field]] = {
    "club_call": _tick(_("This is a club's call")),
    "novice": _tick(_("I am a novice")),
    "youth": _tick(_("I am young enough for this contest's youth award")),
    "single_antenna": _tick(_("I used only one antenna on this band")),
    "power_permit": lambda: forms.BooleanField(
        label=_("I used a special permit for more power than the normal licence allows"),
        help_text=_("Most stations leave this empty. If you tick it, your log is not ranked."),
        required=False,
    ),
    "licence_class": lambda: forms.ChoiceField(
        label=_("Licence class"),
        initial="full",
        choices=[
            ("full", pgettext_lazy("UK licence class", "Full")),
            ("intermediate", pgettext_lazy("UK licence class", "Intermediate")),
            ("foundation", pgettext_lazy("UK licence class", "Foundation")),
        ],
    ),
    "shared_with": lambda: CallsField(
        label=_("Other calls that used the same rig or antenna"), required=False, max_length=200
    ),
    "group": lambda: forms.CharField(
        label=_("Group name"),
        help_text=_("Only if your team used a different call on each band. It will be public."),
        required=False,
        max_length=40,
    ),
}


def question_fields(rulebook: Rulebook, *, per_log: bool) -> dict[str, forms.Field]:
    fields = {name: _QUESTIONS[name]() for name in rulebook.questions if (name in PER_LOG) == per_log}
    named: list[tuple[str, Conditions]] = [(award.title, award) for award in rulebook.awards]
    named += [(listing.title or name, listing) for name, listing in rulebook.lists.items()]
    purposes = {
        "youth": [title for title, rules in named if rules.youth],
        "single_antenna": [title for title, rules in named if rules.single_antenna],
        "novice": [section.title or code for code, section in rulebook.offered.items() if section.novices],
    }
    for name in purposes.keys() & fields.keys():
        fields[name].help_text = _("Only for: %(sections)s.") % {
            "sections": "; ".join(dict.fromkeys(map(titled, purposes[name])))
        }
    return fields


def declared(rulebook: Rulebook, answers: Mapping[str, Any]) -> Declarations:
    return Declarations(**{name: answers[name] for name in rulebook.questions if name in answers})
