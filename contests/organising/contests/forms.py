"""Forms for making a contest, and for changing its dates and rules."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from contests.common.fields import UtcField
from contests.models import Contest
from contests.organising.contests.actions import bands_in_brief, copy_of
from contests.organising.contests.dates import DEADLINES, deadlines_for
from contests.organising.rulebooks.actions import Source, adapted
from scoring.rulebook import Period, Round, Rulebook, RulebookError

_OWN_DATES = ("starts_at", "ends_at", "bands")
_MOST_BUTTONS = 12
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


def autopilot_field() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("Use the autopilot"),
        help_text=_(
            "It publishes and mails the results at their dates. "
            "It stops and tells you if something could change an award."
        ),
        required=False,
    )


def round_in_words(each: Round) -> str:
    return " · ".join([f"{date_format(each.period.start, 'D j M Y, H:i')} UTC", *bands_in_brief(each.bands)])


class NewContestForm(forms.Form):
    """Offers the rulebook's rounds in the year, or dates and bands of one's own."""

    round = forms.TypedChoiceField(label=_("Dates"), coerce=int, empty_value=None, required=False)
    starts_at = UtcField(label=_("Start (UTC)"))
    ends_at = UtcField(label=_("End (UTC)"))
    title = forms.CharField(label=_("Title"), max_length=150, required=False)
    slug = slug_field()
    autopilot = autopilot_field()

    def __init__(self, data: Any, source: Source, year: int) -> None:
        super().__init__(data)
        rulebook = source.rulebook
        self.source, self.rounds = source, rulebook.calendar(year)
        example = self._title(self.rounds[0]) if self.rounds else f"{rulebook.title} {year}"
        self.fields["title"].help_text = _("Leave it empty for one like “%s”.") % example
        if len(rulebook.bands) > 1:
            self.fields["bands"] = bands_field(rulebook)
        if self.rounds:
            self._offer_rounds()
        else:
            del self.fields["round"]
            self._ask_for_multipliers(rulebook)
        self.order_fields(["round", *_OWN_DATES, "multipliers"])

    @property
    def folded(self) -> list[forms.BoundField]:
        """What few need, since the rulebook has dates."""
        return [self[name] for name in _OWN_DATES if name in self.fields and self.rounds]

    def _offer_rounds(self) -> None:
        field = self.fields["round"]
        if len(self.rounds) <= _MOST_BUTTONS:
            field.widget = forms.RadioSelect()
        field.choices = list(enumerate(map(round_in_words, self.rounds)))  # type: ignore[attr-defined]
        field.help_text = _("You can change the dates and deadlines afterwards.")
        self.fields["starts_at"].required = self.fields["ends_at"].required = False
        self.initial["round"] = 0 if len(self.rounds) == 1 else None

    def _ask_for_multipliers(self, rulebook: Rulebook) -> None:
        if not (rulebook.scoring.multipliers or rulebook.scoring.square_bonus):
            postcodes = "G" in rulebook.home.countries
            self.fields["multipliers"] = forms.ChoiceField(
                label=_("Multipliers"),
                choices=[item for item in _MULTIPLIERS.items() if postcodes or item[0] not in ("M1", "M3")],
                required=False,
                widget=forms.RadioSelect,
                initial="",
            )

    def _title(self, chosen: Round) -> str:
        title, start = self.source.rulebook.title, chosen.period.start
        if len(self.rounds) > 1:
            return ", ".join([title, *bands_in_brief(chosen.bands), date_format(start, "F Y")])[-150:]
        return f"{title} {start.year}"[-150:]

    def _chosen(self) -> Round:
        data = self.cleaned_data
        bands = tuple(data.get("bands", ()))
        if data["starts_at"] and data["ends_at"]:
            return Round(_period(data), bands)
        if data["starts_at"] or data["ends_at"]:
            raise forms.ValidationError({"ends_at": _("Give both the start and the end, or neither.")})
        if data["round"] is None:
            raise forms.ValidationError({"round": _("Choose a round, or give dates of your own.")})
        period, usual = self.rounds[data["round"]]
        return Round(period, bands or usual)

    def _text(self, bands: Sequence[str]) -> str:
        rulebook = self.source.rulebook
        given = {
            "bands": {band: rulebook.bands[band] for band in bands},
            "scoring.multipliers": self.cleaned_data.get("multipliers"),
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
        chosen = self._chosen()
        title = data["title"] or self._title(chosen)
        slug = slug_for(title, data["slug"])
        if Contest.objects.filter(slug=slug).exists():
            self.add_error(
                "slug", _("There is already a contest at “%s”. Give another title or name.") % slug
            )
        return {
            "period": chosen.period,
            "title": title,
            "slug": slug,
            "rulebook_text": self._text(chosen.bands),
            "autopilot": data["autopilot"],
        }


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
