"""Forms for making a series and adding rounds to it."""

import re
from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from contests.common.permissions import contests_organised_by
from contests.models import Contest, User
from contests.models.series import Series
from contests.organising.contests.forms import (
    autopilot_field,
    bands_field,
    round_in_words,
    slug_field,
    slug_for,
)
from contests.organising.rulebooks.actions import Source, adapted
from contests.organising.series.actions import Session
from scoring.bands import band_named
from scoring.rulebook import Period, Rulebook, RulebookError

_MOST_ROUNDS = 120
_LINE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ ,T]+(\d\d?):(\d\d) ?[-–] ?(\d\d?):(\d\d))?(?:[\s,;]+(.*))?")


class SessionsField(forms.CharField):
    """A round on each line: its date, and its hours and bands where they are not the rulebook's."""

    def __init__(self, rulebook: Rulebook, year: int) -> None:
        self.rulebook = rulebook
        super().__init__(
            label=_("New rounds"),
            help_text=_(
                "One date on each line. Add UTC hours or bands where they are not the rulebook's: "
                "“%(day)s”, “%(day)s 19:00-21:30” or “%(day)s %(band)s”."
            )
            % {"day": f"{year}-03-02", "band": next(iter(rulebook.bands))},
            required=False,
            widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
        )

    def clean(self, value: Any) -> list[Session]:
        lines = [line.strip() for line in super().clean(value).splitlines() if line.strip()]
        if len(lines) > _MOST_ROUNDS:
            raise forms.ValidationError(_("Give at most %s rounds at a time.") % _MOST_ROUNDS)
        return sorted(map(self._session, lines), key=lambda session: session[0].start)

    def _session(self, line: str) -> Session:
        found = _LINE.fullmatch(line)
        try:
            if not found or not 1970 <= int(found[1]) < 2070:
                raise ValueError
            bands = self._bands(line, found[8] or "")
            return self._period(bands, *(int(part) for part in found.groups()[:7] if part)), bands
        except ValueError:
            message = _("“%s” does not start with a date such as 2027-03-02, or hours such as 19:00-21:30.")
            raise forms.ValidationError(message % line) from None

    def _bands(self, line: str, words: str) -> list[str]:
        # A comma between digits is a decimal sign, as in 1,3 GHz.
        names = [name.strip() for name in re.split(r";|\+|,(?!\d\D)", words) if name.strip()]
        for name in names:
            if band_named(name) not in self.rulebook.bands:
                raise forms.ValidationError(
                    _("“%(name)s” in “%(line)s” is not a band of this series. Allowed: %(bands)s.")
                    % {"name": name, "line": line, "bands": ", ".join(self.rulebook.bands)}
                )
        return [band for band in self.rulebook.bands if band in map(band_named, names)]

    def _period(self, bands: list[str], year: int, month: int, day: int, *hours: int) -> Period:
        when = date(year, month, day)
        if not hours:
            return self.rulebook.period.on(when, bands)
        start = datetime.combine(when, time(hours[0], hours[1]), UTC)
        end = datetime.combine(when, time(0 if hours[2:] == (24, 0) else hours[2], hours[3]), UTC)
        return Period(start, end if end > start else end + timedelta(days=1))


class NewSeriesForm(forms.Form):
    """The rulebook's calendar comes ticked, so that nothing need be typed."""

    title = forms.CharField(label=_("Title"), max_length=110)
    slug = slug_field()
    autopilot = autopilot_field()

    def __init__(self, data: Any, source: Source, year: int) -> None:
        rulebook = source.rulebook
        super().__init__(data, initial={"title": f"{rulebook.title} {year}"[-110:]})
        self.source, self.calendar = source, rulebook.calendar(year)
        self.fields["sessions"] = SessionsField(rulebook, year)
        if self.calendar:
            self.fields["sessions"].label = _("Other rounds")
            self.fields["rounds"] = forms.TypedMultipleChoiceField(
                label=_("Rounds by the rulebook"),
                choices=list(enumerate(map(round_in_words, self.calendar))),
                initial=list(range(len(self.calendar))),
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        if len(rulebook.bands) > 1:
            self.fields["bands"] = bands_field(rulebook)
        if not rulebook.series.best:
            self.fields["best"] = forms.IntegerField(
                label=_("Rounds that count"),
                help_text=_("So many of a station's best rounds make its year. Leave it empty for all."),
                min_value=0,
                max_value=_MOST_ROUNDS,
                required=False,
                widget=forms.NumberInput({"class": "short"}),
            )
        self.order_fields(["title", "rounds", "bands", "sessions", "best", "autopilot"])

    @property
    def folded(self) -> list[forms.BoundField]:
        """What few need, since the rulebook has dates."""
        return [
            self[name] for name in ("rounds", "bands", "sessions") if name in self.fields and self.calendar
        ]

    def _sessions(self, bands: Collection[str]) -> list[Session]:
        """A round of the calendar keeps to the ticked bands, and is left out if it has none of them."""
        typed = self.cleaned_data["sessions"]
        if lacking := [band for _period, own in typed for band in own if bands and band not in bands]:
            raise forms.ValidationError({"bands": _("A round is on %s, so tick that too.") % lacking[0]})
        sessions = list(typed)
        for period, usual in (self.calendar[index] for index in self.cleaned_data.get("rounds", ())):
            own = [band for band in usual if not bands or band in bands]
            if own or not usual:
                sessions.append((period, own))
        return sorted(sessions, key=lambda session: session[0].start)

    def clean(self) -> dict[str, Any]:
        data, rulebook = self.cleaned_data, self.source.rulebook
        if self.errors:
            return data
        bands = {band: rulebook.bands[band] for band in data.get("bands", ())}
        changes = {name: new for name, new in (("bands", bands), ("series.best", data.get("best"))) if new}
        try:
            text = adapted(rulebook, changes) if changes else self.source.text
        except RulebookError as error:
            raise forms.ValidationError(list(error.mistakes)) from None
        return {
            "title": data["title"],
            "slug": slug_for(data["title"], data["slug"]),
            "sessions": self._sessions(bands),
            "rulebook_text": text,
            "autopilot": data["autopilot"],
        }


class _ContestsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Contest) -> str:
        return f"{obj.title} ({date_format(obj.starts_at, 'j M Y')})"


class AddRoundsForm(forms.Form):
    def __init__(self, data: Any, series: Series, user: User, year: int) -> None:
        super().__init__(data)
        self.fields["sessions"] = SessionsField(series.rulebook, year)
        others = contests_organised_by(user).exclude(series=series)
        if others.exists():
            self.fields["contests"] = _ContestsField(
                others.defer("rulebook_text"),
                label=_("Contests that exist already"),
                help_text=_("They keep their own rules, and the series' organisers organise them too."),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean(self) -> dict[str, Any]:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Give a date, or tick a contest."))
        return self.cleaned_data


class TitleForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=110)
