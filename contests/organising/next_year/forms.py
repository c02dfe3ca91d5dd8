"""What to copy into the next year."""

from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from contests.models import Contest, Series, User
from contests.organising.contests.dates import period_next_year
from contests.organising.next_year.actions import contests_of_year, series_of_year, title_next_year
from contests.results.rules import newer_settings


class _Ticks(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """All are ticked at first."""

    def __init__(self, choices: Any, label: Any) -> None:
        widget = forms.CheckboxSelectMultiple
        super().__init__(choices, label=label, initial=list(choices), required=False, widget=widget)

    def label_from_instance(self, obj: Contest | Series) -> str:
        if isinstance(obj, Series):
            return f"{obj.title} → {title_next_year(obj)}"
        period = period_next_year(obj)
        when = f"{date_format(period.start, 'D j M Y, H:i')} UTC" if period else _("no such day next year")
        return f"{obj.title} → {when}"


class NextYearForm(forms.Form):
    take_up = forms.BooleanField(
        label=_("Give the copies today's checking"),
        help_text=_("Some of these rules were stored by an earlier release, and still check as that did."),
        required=False,
        initial=True,
    )

    def __init__(self, data: Any, user: User, year: int) -> None:
        super().__init__(data)
        series, contests = series_of_year(user, year), contests_of_year(user, year)
        everything: list[Contest | Series] = [*series, *contests]
        self.copied = [each.next for each in everything if hasattr(each, "next")]
        self.waiting = [each for each in everything if not hasattr(each, "next")]
        for name, label, own in (("series", _("Series"), series), ("contests", _("Contests"), contests)):
            # A form that is sent twice names some that have been copied since.
            if choices := own if data else own.filter(next=None):
                self.fields[name] = _Ticks(choices, label)
        if not any(map(newer_settings, self.waiting)):
            del self.fields["take_up"]
        self.order_fields(["series", "contests"])

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and not (data.get("series") or data.get("contests")):
            raise forms.ValidationError(_("Tick at least one series or contest."))
        return data
