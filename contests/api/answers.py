"""Fills in the upload page's own forms from an API request, so that one set of rules holds for both."""

from typing import Any

from django import forms
from django.http import QueryDict
from rest_framework import serializers

from contests.entering.submission import Submission, errors_in
from contests.entering.uploads.actions import complete_log
from contests.entering.uploads.cards import Card
from contests.entering.uploads.forms import MissingForm
from contests.entering.uploads.log_form import CHECK_LOG, MULTIBAND_ONLY, LogForm
from contests.entering.uploads.review import Review
from contests.models import Contest, Upload
from scoring import results
from scoring.bands import band_named

Errors = dict[str, list[str]]


class Answers:
    """`power` answers for every log, and `logs.2.power` for the third alone."""

    def __init__(self, given: Any) -> None:
        self._given = given

    def get(self, name: str, index: int | None = None) -> str | None:
        names = [name] if index is None else [f"logs.{index}.{name}", name]
        return next((str(self._given[each]).strip() for each in names if self._given.get(each)), None)

    def ticked(self, name: str, index: int | None = None) -> bool | None:
        if (text := self.get(name, index)) is None:
            return None
        try:
            return serializers.BooleanField().to_internal_value(text)
        except serializers.ValidationError:
            raise serializers.ValidationError({name: "Give true or false."}) from None


def submissions_for(upload: Upload, contest: Contest, answers: Answers) -> tuple[list[Submission], str]:
    """All that is to be sent, and the sender's address. Raises ValidationError with all that is missing."""
    errors: Errors = {}
    review = Review(upload, contest, None)
    kept = [card for card in review.incomplete if not answers.ticked("leave_out", card.index)]
    for card in kept:
        _complete(review, card, answers, errors)
    if kept:
        review = Review(upload, contest, None)
    for card in review.refused:
        if not answers.ticked("leave_out", card.index):
            errors[f"logs.{card.index}"] = [
                f"{card.reading.log.file}: {message}" for message in errors_in(card.findings)
            ]
    data = QueryDict(mutable=True)
    _fill(data, review.sender, answers, None)
    for card in review.ready:
        if card.form:
            _fill(data, card.form, answers, card.index)
            _choose_sections(data, card.form, answers.get("section", card.index))
    review = Review(upload, contest, data)
    submissions = review.submissions()
    if review.ready or not errors:
        _collect(errors, review.sender, "")
    for card in review.ready:
        _collect(errors, card.form, f"logs.{card.index}")
    if errors or not submissions:
        raise serializers.ValidationError(errors)
    return submissions, review.sender.cleaned_data["email"]


def _complete(review: Review, card: Card, answers: Answers, errors: Errors) -> None:
    """The call, locator or band that the file lacks."""
    data, rulebook = QueryDict(mutable=True), review.contest.rulebook
    _fill(
        data,
        MissingForm(None, rulebook, card.reading, "", review.known_of(card.reading)),
        answers,
        card.index,
    )
    if band := data.get("band"):
        data["band"] = band_named(band[:80]) or band
    form = MissingForm(data, rulebook, card.reading, "", {})
    if form.is_valid():
        complete_log(review.upload, card.index, form.cleaned_data)
    _collect(errors, form, f"logs.{card.index}")


def _fill(data: QueryDict, form: forms.BaseForm, answers: Answers, index: int | None) -> None:
    """What is not answered stays as the page would have filled it in."""
    for field in form:
        value: Any
        if isinstance(field.field, forms.BooleanField):
            ticked = answers.ticked(field.name, index)
            value = "on" if (field.initial if ticked is None else ticked) else ""
        elif field.name in ("section", "also") or (value := answers.get(field.name, index)) is None:
            value = field.initial
        values = value if isinstance(value, list | tuple) else [] if value is None else [value]
        data.setlist(field.html_name, [str(each) for each in values])


def _choose_sections(data: QueryDict, form: LogForm, given: str | None) -> None:
    """The page has one field for a band's section and another for multi-band ones; the API has one list."""
    if given is None:
        return
    spelt = {code.upper(): code for code in form.rulebook.sections} | {results.CHECK_LOG: CHECK_LOG}
    codes = [spelt.get(code.strip().upper(), code) for code in given.split(",")]
    multiband = dict(getattr(form.fields.get("also"), "choices", ()))
    single = ",".join(code for code in codes if code not in multiband)
    data[form.add_prefix("section")] = single or MULTIBAND_ONLY
    data.setlist(form.add_prefix("also"), [code for code in codes if code in multiband])


def _collect(errors: Errors, form: forms.BaseForm | None, prefix: str) -> None:
    for name, messages in form.errors.items() if form else ():
        field = {"__all__": "", "also": "section"}.get(name, name)
        said = errors.setdefault(f"{prefix}.{field}".strip("."), [])
        said.extend(map(str, messages))
        if form and any(form.has_error(name, code) for code in ("required", "invalid_choice")):
            said.extend(_choices(form.fields[name]))


def _choices(field: forms.Field) -> list[str]:
    """What the page would have offered in a menu."""
    codes = [results.CHECK_LOG if code == CHECK_LOG else code for code, _ in getattr(field, "choices", ())]
    offered = [code for code in codes if code not in ("", MULTIBAND_ONLY)]
    return [f"Choose from: {', '.join(offered)}."] if offered else []
