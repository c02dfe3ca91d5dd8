"""Forms for making a contest, and for changing its dates and rules."""

from datetime import datetime
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from contests.common.fields import UtcField
from contests.models import Contest
from contests.organising.contests.actions import DEADLINES, copy_of, deadlines_for
from contests.organising.rulebooks.actions import Source, adapted
from scoring.rulebook import Period, Rulebook, RulebookError

_MULTIPLIERS = {
    "": _("None"),
    "M1": _("M1: postcodes and countries"),
    "M2": _("M2: large squares"),
    "M3": _("M3: postcodes, countries and large squares"),
    "M4": _("M4: countries and large squares"),
}


def slug_field() -> forms.SlugField:
    return forms.SlugField(
        label=_("Name in addresses"),
        help_text=_("Made from the title if you leave it empty. It cannot be changed later."),
        max_length=80,
        required=False,
    )


def slug_for(title: str, given: str) -> str:
    if slug := given.lower() or slugify(title)[:80]:
        return slug
    raise forms.ValidationError({"slug": _("Give a name in Latin letters.")})


def bands_field(rulebook: Rulebook) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=_("Bands"),
        help_text=_("Tick none to have them all."),
        choices=[(band, band) for band in rulebook.bands],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


class NewContestForm(forms.Form):
    """Offers the rulebook's rounds in the year. One without dates also leaves bands and multipliers open."""

    round = forms.TypedChoiceField(label=_("Dates"), coerce=int, widget=forms.RadioSelect)
    starts_at = UtcField(label=_("Start (UTC)"))
    ends_at = UtcField(label=_("End (UTC)"))
    title = forms.CharField(label=_("Title"), max_length=150, required=False)
    slug = slug_field()

    def __init__(self, data: Any, source: Source, year: int) -> None:
        super().__init__(data)
        self.source, self.rounds = source, source.rulebook.period.rounds(year)
        example = self._title(self.rounds[0].start) if self.rounds else f"{source.rulebook.title} {year}"
        self.fields["title"].help_text = _("Leave it empty for one like “%s”.") % example
        if not self.rounds:
            del self.fields["round"]
            self._ask_what_is_open(source.rulebook)
            return
        del self.fields["starts_at"], self.fields["ends_at"]
        self.fields["round"].choices = [  # type: ignore[attr-defined]
            (index, f"{date_format(period.start, 'l j F Y, H:i')} UTC")
            for index, period in enumerate(self.rounds)
        ]
        self.fields["round"].help_text = _("You can change the dates and deadlines afterwards.")
        self.initial["round"] = 0 if len(self.rounds) == 1 else None

    def _ask_what_is_open(self, rulebook: Rulebook) -> None:
        if len(rulebook.bands) > 1:
            self.fields["bands"] = bands_field(rulebook)
        if not (rulebook.scoring.multipliers or rulebook.scoring.square_bonus):
            postcodes = "G" in rulebook.home.countries
            self.fields["multipliers"] = forms.ChoiceField(
                label=_("Multipliers"),
                choices=[item for item in _MULTIPLIERS.items() if postcodes or item[0] not in ("M1", "M3")],
                required=False,
                widget=forms.RadioSelect,
                initial="",
            )
        self.order_fields(["starts_at", "ends_at", "bands", "multipliers"])

    def _title(self, start: datetime) -> str:
        if len(self.rounds) > 1:
            return f"{self.source.rulebook.title}, {date_format(start, 'F Y')}"[-150:]
        return f"{self.source.rulebook.title} {start.year}"[-150:]

    def _text(self) -> str:
        data, rulebook = self.cleaned_data, self.source.rulebook
        given = {
            "bands": {band: rulebook.bands[band] for band in data.get("bands", ())},
            "scoring.multipliers": data.get("multipliers"),
        }
        changes = {name: value for name, value in given.items() if value}
        try:
            return adapted(rulebook, changes) if changes else self.source.text
        except RulebookError as error:
            raise forms.ValidationError(list(error.mistakes)) from None

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        period = self.rounds[data["round"]] if self.rounds else _period(data)
        title = data["title"] or self._title(period.start)
        slug = slug_for(title, data["slug"])
        if Contest.objects.filter(slug=slug).exists():
            self.add_error(
                "slug", _("There is already a contest at “%s”. Give another title or name.") % slug
            )
        return {"period": period, "title": title, "slug": slug, "rulebook_text": self._text()}


def _period(data: dict[str, Any]) -> Period:
    if data["ends_at"] <= data["starts_at"]:
        raise forms.ValidationError({"ends_at": _("The contest must end after it starts.")})
    return Period(data["starts_at"], data["ends_at"])


class SettingsForm(forms.Form):
    """Its cleaned data are changes to the contest's fields."""

    title = forms.CharField(label=_("Title"), max_length=150)
    starts_at = UtcField(label=_("Start"))
    ends_at = UtcField(label=_("End"))
    by_the_rules = forms.BooleanField(
        label=_("Work the deadlines out again from the rulebook, in place of those below"), required=False
    )
    logs_due = UtcField(label=_("Deadline for logs"))
    manager_uploads_due = UtcField(label=_("Deadline for managers' uploads"), required=False)
    preliminary_due = UtcField(label=_("Preliminary results due"), required=False)
    validation_due = UtcField(label=_("Deadline for validation"), required=False)
    final_due = UtcField(label=_("Final results due"), required=False)
    complaint_days = forms.IntegerField(
        label=_("Days for complaints"),
        help_text=_("From the preliminary results."),
        min_value=0,
        max_value=366,
        required=False,
        widget=forms.NumberInput({"class": "short"}),
    )
    claims_from = Contest._meta.get_field("claims_from").formfield(required=False, widget=forms.RadioSelect)

    def __init__(self, data: Any, contest: Contest) -> None:
        self.rulebook = contest.rulebook
        names = ("title", "starts_at", "ends_at", "claims_from", *DEADLINES)
        initial = {name: getattr(contest, name) for name in names}
        super().__init__(data, initial=initial | {"complaint_days": self.rulebook.deadlines.complaint_days})

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        period = _period(data)
        data["claims_from"] = data["claims_from"] or self.initial["claims_from"]
        if data.pop("by_the_rules"):
            data |= deadlines_for(self.rulebook, period)
        if (days := data.pop("complaint_days")) not in (None, self.initial["complaint_days"]):
            data |= copy_of(adapted(self.rulebook, {"deadlines.complaint_days": days}))
        for name in filter(data.get, DEADLINES):
            data[name] = data[name].replace(second=59)  # A deadline takes in its last minute.
            if data[name] < period.end:
                self.add_error(name, _("This cannot be before the contest ends."))
        return data
