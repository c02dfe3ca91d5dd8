"""The file, the contest's details, and the corrections to our guesses."""

import zlib
from base64 import b64decode, b64encode
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.organising.archive.actions import Details
from contests.organising.archive.headings import Role
from contests.organising.archive.reading import Corrections
from contests.organising.contests.forms import slug_field, slug_for
from scoring.bands import BAND_NAMES
from scoring.readers import limits

ROLE_FIELD = "role:"  # And a column's key.
_PACKED_BYTES = 3 * limits.MIB // 2  # As text, this still fits into a form.
_FIRST_YEAR = 1920


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("File with the results"),
        help_text=_("An export of the IARU Region 1 robot, or any table as CSV, XLSX or XLS."),
    )


def packed(data: bytes) -> str:
    """The file travels in the preview's form. It may hold personal data, so the site never stores it."""
    if len(small := zlib.compress(data)) > _PACKED_BYTES:
        raise RefusedError(
            _("The file is too large. Keep only the results of this contest, and save them as CSV.")
        )
    return b64encode(small).decode()


def unpacked(text: str) -> bytes:
    try:
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(b64decode(text), limits.FILE_BYTES + 1)
    except (ValueError, zlib.error):
        data = b""
    if not data or not unpacker.eof:
        raise RefusedError(_("The file did not arrive whole. Choose it again."))
    return data


class _DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    input_formats = ["%Y-%m-%d", "%d.%m.%Y", "%d. %m. %Y"]
    default_error_messages = {"invalid": _("Give a date such as 2019-09-07.")}

    def to_python(self, value: Any) -> date | None:
        with suppress(ValueError, TypeError):
            value = datetime.fromisoformat(value)
        day = super().to_python(value)
        if day and not date(_FIRST_YEAR, 1, 1) <= day <= timezone.now().date():
            raise forms.ValidationError(_("Give a day in the past, with its whole year."))
        return day


class DetailsForm(forms.Form):
    title = forms.CharField(
        label=_("Title"),
        max_length=150,
        help_text=_("Use the same words each year, so that records compare the years."),
    )
    start = _DayField(label=_("First day"))
    end = _DayField(label=_("Last day"), required=False, help_text=_("Leave it empty if it is the same day."))
    source = forms.CharField(
        label=_("Source"), max_length=200, help_text=_("Who published these results. Everybody sees this.")
    )
    slug = slug_field()

    def __init__(self, data: Any, initial: dict[str, Any], contest: Contest | None = None) -> None:
        super().__init__(data, initial=initial)
        self.contest = contest
        if contest:
            del self.fields["slug"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("start") and data.get("end") and data["end"] < data["start"]:
            self.add_error("end", _("The last day cannot be before the first."))
        if not self.errors:
            data["slug"] = self.contest.slug if self.contest else slug_for(data["title"], data["slug"])

    @property
    def details(self) -> Details:
        one_line = {name: " ".join(self.cleaned_data[name].split()) for name in ("title", "source")}
        return Details(**self.cleaned_data | one_line)


def details_of(contest: Contest) -> dict[str, Any]:
    first, last = contest.starts_at.date(), (contest.ends_at - datetime.resolution).date()
    source = contest.publication and contest.publication.source
    return {"title": contest.title, "start": first, "end": None if last == first else last, "source": source}


class CorrectionsForm(forms.Form):
    band = forms.ChoiceField(
        label=_("Band"),
        help_text=_("For the rows that name none."),
        choices=[("", _("As the file says")), *((band, band) for band in BAND_NAMES)],
        required=False,
    )
    skipped = forms.CharField(
        label=_("Lines or sheets to leave out"),
        help_text=_("With commas between them, such as: 14, Sheet2:7, Clubs"),
        required=False,
    )


def corrections_in(posted: QueryDict) -> Corrections:
    roles = {
        name.removeprefix(ROLE_FIELD): Role(str(role))
        for name, role in posted.items()
        if name.startswith(ROLE_FIELD) and role in Role.values
    }
    band = posted.get("band", "")
    return Corrections(roles, band if band in BAND_NAMES else "", posted.get("skipped", "").split(","))
