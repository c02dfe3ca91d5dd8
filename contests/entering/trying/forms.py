from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, LocatorField
from contests.common.formatting import days
from contests.common.voice import titled
from contests.models import Contest
from contests.results.rules import shelves
from scoring.bands import BAND_NAMES
from scoring.rulebook import Rulebook

_AROUND = timedelta(days=62)
_ANSWERS = ("call", "locator", "band")


class TryForm(forms.Form):
    """All but the files."""

    rules = forms.ChoiceField(label=_("Contest or rules"), required=False)
    call = CallField(label=_("Your call"), required=False)
    locator = LocatorField(label=_("Your locator"), required=False)
    band = forms.ChoiceField(
        label=_("Band"), required=False, choices=[("", _("Choose…")), *((band, band) for band in BAND_NAMES)]
    )

    def __init__(self, data: Any, slug: str = "") -> None:
        """The contests of these weeks are offered, and the one that `slug` names."""
        super().__init__(data, initial={"rules": f"contest:{slug}"})
        now = timezone.now()
        asked = Q(slug=slug) if slug.isascii() and slug.isprintable() else Q()
        soon = Q(logs_due__gt=now - _AROUND, starts_at__lt=now + _AROUND)
        contests = Contest.objects.select_related("publication").filter(soon | asked).order_by("starts_at")
        groups: dict[str, dict[str, Contest | Rulebook]] = {
            str(_("Contests")): {f"contest:{contest.slug}": contest for contest in contests}
        }
        for shelf in shelves():
            groups[shelf.heading] = {f"rulebook:{name}": rules for name, rules in shelf.rulebooks.items()}
        self._offered = {key: rules for group in groups.values() for key, rules in group.items()}
        self.fields["rules"].choices = [  # type: ignore[attr-defined]
            ("", _("Find the contest from my log")),
            *(
                (name, [(key, _label(one)) for key, one in group.items()])
                for name, group in groups.items()
                if group
            ),
        ]

    @property
    def chosen(self) -> Contest | Rulebook | None:
        return self._offered.get(self.cleaned_data["rules"])

    @property
    def answers(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in _ANSWERS}

    @property
    def answer_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _ANSWERS]


def _label(rules: Contest | Rulebook) -> str:
    """Contests often share a title, so theirs comes with its days."""
    return f"{rules.title} · {days(rules)}" if isinstance(rules, Contest) else titled(rules.title)
