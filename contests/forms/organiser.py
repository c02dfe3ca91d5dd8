"""The organiser's forms."""

from datetime import datetime
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from contests.actions.organising import DEADLINES
from contests.forms.fields import UtcField
from contests.models import Contest, PublicationKind
from scoring.readers import limits
from scoring.rulebook import Period, Rulebook, builtin_names, load_rulebook


def _rulebooks() -> list[tuple[str, str]]:
    return [(name, f"{load_rulebook(name).title} ({name})") for name in builtin_names()]


class RulebookForm(forms.Form):
    rulebook = forms.ChoiceField(label=_("Rulebook"), choices=_rulebooks)
    year = forms.IntegerField(
        label=_("Year"),
        min_value=1970,
        max_value=2068,
        initial=lambda: timezone.now().year,
        widget=forms.NumberInput({"class": "short"}),
    )


class NewContestForm(forms.Form):
    """Offers the rulebook's rounds in the year, or asks for dates where it has none."""

    round = forms.TypedChoiceField(label=_("Dates"), coerce=int, widget=forms.RadioSelect)
    starts_at = UtcField(label=_("Start (UTC)"))
    ends_at = UtcField(label=_("End (UTC)"))
    title = forms.CharField(label=_("Title"), max_length=150, required=False)
    slug = forms.SlugField(
        label=_("Name in addresses"),
        help_text=_("Made from the title if you leave it empty. It cannot be changed later."),
        max_length=80,
        required=False,
    )

    def __init__(self, data: Any, rulebook: Rulebook, year: int) -> None:
        super().__init__(data)
        self.rulebook, self.rounds = rulebook, rulebook.period.rounds(year)
        example = self._title(self.rounds[0].start) if self.rounds else f"{rulebook.title} {year}"
        self.fields["title"].help_text = _("Leave it empty for one like “%s”.") % example
        if not self.rounds:
            del self.fields["round"]
            return
        del self.fields["starts_at"], self.fields["ends_at"]
        self.fields["round"].choices = [  # type: ignore[attr-defined]
            (index, f"{date_format(period.start, 'l j F Y, H:i')} UTC")
            for index, period in enumerate(self.rounds)
        ]
        self.fields["round"].help_text = _("You can change the dates and deadlines afterwards.")
        self.initial["round"] = 0 if len(self.rounds) == 1 else None

    def _title(self, start: datetime) -> str:
        if len(self.rounds) > 1:
            return f"{self.rulebook.title}, {date_format(start, 'F Y')}"[-150:]
        return f"{self.rulebook.title} {start.year}"[-150:]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        period = self.rounds[data["round"]] if self.rounds else _period(data)
        title = data["title"] or self._title(period.start)
        slug = data["slug"].lower() or slugify(title)[:80]
        if not slug:
            self.add_error("slug", _("Give a name in Latin letters."))
        elif Contest.objects.filter(slug=slug).exists():
            self.add_error(
                "slug", _("There is already a contest at “%s”. Give another title or name.") % slug
            )
        return {"period": period, "title": title, "slug": slug}


def _period(data: dict[str, Any]) -> Period:
    if data["ends_at"] <= data["starts_at"]:
        raise forms.ValidationError({"ends_at": _("The contest must end after it starts.")})
    return Period(data["starts_at"], data["ends_at"])


class SettingsForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=150)
    starts_at = UtcField(label=_("Start"))
    ends_at = UtcField(label=_("End"))
    logs_due = UtcField(label=_("Deadline for logs"))
    manager_uploads_due = UtcField(label=_("Deadline for managers' uploads"), required=False)
    preliminary_due = UtcField(label=_("Preliminary results due"), required=False)
    validation_due = UtcField(label=_("Deadline for validation"), required=False)
    final_due = UtcField(label=_("Final results due"), required=False)

    def __init__(self, data: Any, contest: Contest) -> None:
        super().__init__(data, initial={name: getattr(contest, name) for name in self.base_fields})

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        end = _period(data).end
        for name in filter(data.get, DEADLINES):
            data[name] = data[name].replace(second=59)  # A deadline takes in its last minute.
            if data[name] < end:
                self.add_error(name, _("This cannot be before the contest ends."))
        return data


class ImportForm(forms.Form):
    archive = forms.FileField(
        label=_("Zip of logs"), help_text=_("Logs in a folder named checklogs are taken as check logs.")
    )
    borrowed = forms.BooleanField(label=_("Take them all as check logs from another contest"), required=False)

    def clean_archive(self) -> UploadedFile:
        archive: UploadedFile = self.cleaned_data["archive"]
        if (archive.size or 0) > limits.ZIP_BYTES:
            raise forms.ValidationError(
                _("A zip may have %s MiB. Split this one.") % (limits.ZIP_BYTES >> 20)
            )
        return archive


class PublishForm(forms.Form):
    kind = forms.TypedChoiceField(label=_("Publish as"), coerce=PublicationKind, widget=forms.RadioSelect)
    note = forms.CharField(
        label=_("Note"),
        help_text=_("Optional. It is shown above the tables."),
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 3}),
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, kinds: list[PublicationKind], revision: int) -> None:
        super().__init__(data, initial={"revision": revision, "kind": kinds[0] if len(kinds) == 1 else None})
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in kinds]  # type: ignore[attr-defined]


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(name, name) for name in ("accept", "check_log", "refuse")])
    hand_over = forms.BooleanField(
        label=_("Give the entry to this sender"),
        help_text=_("They get a new private link, and the old one stops working."),
        required=False,
    )
    note = forms.CharField(label=_("Note to the sender"), required=False, max_length=500)
