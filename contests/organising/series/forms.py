"""Forms for making a series and adding rounds to it."""

import re
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from contests.common.permissions import contests_organised_by
from contests.models import Contest, User
from contests.models.series import Series
from contests.organising.contests.forms import bands_field, slug_field, slug_for
from contests.organising.rulebooks.actions import Source, adapted
from contests.organising.series.actions import Session
from scoring.bands import band_named
from scoring.rulebook import Period, Rulebook, RulebookError

_MOST_ROUNDS = 120
_LINE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ ,T]+(\d\d?):(\d\d) ?[-–] ?(\d\d?):(\d\d))?(?:[\s,;]+(.*))?")


class SessionsField(forms.CharField):
    """A round on each line: its date, and its hours and bands where they are not the rulebook's."""

    def __init__(self, rulebook: Rulebook, year: int, sessions: list[Period] | None = None) -> None:
        self.rulebook = rulebook
        super().__init__(
            label=_("New rounds"),
            help_text=_(
                "One date on each line. Add UTC hours or bands where they are not the rulebook's: "
                "“%(day)s”, “%(day)s 19:00-21:30” or “%(day)s %(band)s”."
            )
            % {"day": f"{year}-03-02", "band": next(iter(rulebook.bands))},
            required=False,
            initial="\n".join(self._day(period) for period in sessions or ()),
            widget=forms.Textarea({"rows": max(len(sessions or ()), 5), "spellcheck": "false"}),
        )

    def _day(self, period: Period) -> str:
        """The local day, which in UTC may be the one before or after."""
        days = (period.start.date() + timedelta(days=shift) for shift in (0, 1, -1))
        return str(next(day for day in days if self.rulebook.period.on(day) == period))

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
            period = self._period(*(int(part) for part in found.groups()[:7] if part))
        except ValueError:
            message = _("“%s” does not start with a date such as 2027-03-02, or hours such as 19:00-21:30.")
            raise forms.ValidationError(message % line) from None
        # A comma between digits is a decimal sign, as in 1,3 GHz.
        names = [name.strip() for name in re.split(r";|\+|,(?!\d\D)", found[8] or "") if name.strip()]
        for name in names:
            if band_named(name) not in self.rulebook.bands:
                raise forms.ValidationError(
                    _("“%(name)s” in “%(line)s” is not a band of this series. Allowed: %(bands)s.")
                    % {"name": name, "line": line, "bands": ", ".join(self.rulebook.bands)}
                )
        return period, [band for band in self.rulebook.bands if band in map(band_named, names)]

    def _period(self, year: int, month: int, day: int, *hours: int) -> Period:
        when = date(year, month, day)
        if not hours:
            return self.rulebook.period.on(when)
        start = datetime.combine(when, time(hours[0], hours[1]), UTC)
        end = datetime.combine(when, time(0 if hours[2:] == (24, 0) else hours[2], hours[3]), UTC)
        return Period(start, end if end > start else end + timedelta(days=1))


class NewSeriesForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=110)
    slug = slug_field()

    def __init__(self, data: Any, source: Source, year: int) -> None:
        rulebook = source.rulebook
        super().__init__(data, initial={"title": f"{rulebook.title} {year}"[-110:]})
        self.source, rounds = source, rulebook.period.rounds(year)
        self.fields["sessions"] = SessionsField(rulebook, year, rounds)
        if not rounds and len(rulebook.bands) > 1:
            self.fields["bands"] = bands_field(rulebook)
        if not rulebook.series.best:
            self.fields["best"] = forms.IntegerField(
                label=_("Rounds that count"),
                help_text=_("A station's year is the sum of so many of its best rounds."),
                min_value=1,
                max_value=_MOST_ROUNDS,
                initial=len(rounds) or None,
                widget=forms.NumberInput({"class": "short"}),
            )
        self.order_fields(["title", "bands", "sessions", "best"])

    def clean(self) -> dict[str, Any]:
        data, rulebook = self.cleaned_data, self.source.rulebook
        if self.errors:
            return data
        bands = {band: rulebook.bands[band] for band in data.get("bands", ())}
        if lacking := [b for session in data["sessions"] for b in session[1] if bands and b not in bands]:
            raise forms.ValidationError({"bands": _("A round is on %s, so tick that too.") % lacking[0]})
        changes = {name: new for name, new in (("bands", bands), ("series.best", data.get("best"))) if new}
        try:
            text = adapted(rulebook, changes) if changes else self.source.text
        except RulebookError as error:
            raise forms.ValidationError(list(error.mistakes)) from None
        slug = slug_for(data["title"], data["slug"])
        return {"title": data["title"], "slug": slug, "sessions": data["sessions"], "rulebook_text": text}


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
                help_text=_("They keep their own rules. Tables with the same name are added up."),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean(self) -> dict[str, Any]:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Give a date, or tick a contest."))
        return self.cleaned_data


class TitleForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=110)
