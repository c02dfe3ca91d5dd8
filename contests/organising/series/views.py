"""An organiser makes a series, and changes its rounds and rules."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_any_organiser, private, signed_in
from contests.common.permissions import may_create_contest, series_organised_by
from contests.common.refusal import RefusedError
from contests.models.series import Series
from contests.organising.rulebooks.actions import text_to_edit
from contests.organising.rulebooks.editor import Editor
from contests.organising.rulebooks.forms import RulebookForm
from contests.organising.series.actions import add_rounds, change_series_rules, create_series
from contests.organising.series.forms import AddRoundsForm, NewSeriesForm, TitleForm
from contests.results.series.standings import standings_of
from contests.results.series.views import listed


def _own(request: HttpRequest, slug: str) -> Series:
    series = get_object_or_404(Series, slug=slug)
    if not series_organised_by(signed_in(request)).filter(pk=series.pk).exists():
        raise PermissionDenied
    return series


@private
@login_required
def mine(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    context = {"page": listed(series_organised_by(user)), "may_create": may_create_contest(user)}
    return render(request, "organising/series/mine.html", context)


@for_any_organiser
def new_series(request: HttpRequest) -> HttpResponse:
    choice = RulebookForm(request.GET, signed_in(request))
    if not choice.is_valid():
        return render(request, "organising/series/new.html", {"form": choice})
    source = choice.cleaned_data["rulebook"]
    form = NewSeriesForm(request.POST or None, source, choice.cleaned_data["year"])
    if form.is_valid():
        try:
            series = create_series(signed_in(request), rulebook_name=source.name, **form.cleaned_data)
            messages.success(request, _("The series has been created."))
            return redirect("organise-series", series.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return render(request, "organising/series/new.html", {"form": form, "rulebook": source.rulebook})


@private
@login_required
def organise(request: HttpRequest, slug: str) -> HttpResponse:
    series, user = _own(request, slug), signed_in(request)
    renaming = "title" in request.POST
    title = TitleForm(request.POST if renaming else None, initial={"title": series.title})
    form = AddRoundsForm(None if renaming else request.POST or None, series, user, timezone.now().year)
    if not may_create_contest(user):
        del form.fields["sessions"]
    if title.is_valid():
        Series.objects.filter(pk=series.pk).update(**title.cleaned_data)
        messages.success(request, _("The title has been saved."))
        return redirect("organise-series", slug)
    if form.is_valid():
        try:
            add_rounds(series, user, **form.cleaned_data)
            messages.success(request, _("The rounds have been added."))
            return redirect("organise-series", slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {"series": series, "rounds": standings_of(series).rounds, "form": form, "title_form": title}
    return render(request, "organising/series/organise.html", context)


@private
@login_required
@require_POST
def remove_round(request: HttpRequest, slug: str, contest_id: int) -> HttpResponse:
    series = _own(request, slug)
    series.contests.remove(*series.contests.filter(pk=contest_id))
    messages.success(
        request, _("The contest is no longer a round of this series. You can add it again below.")
    )
    return redirect("organise-series", slug)


@private
@login_required
@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    _own(request, slug).delete()
    messages.success(request, _("The series has been deleted. Its rounds remain as contests."))
    return redirect("my-series")


@private
@login_required
def edit_rules(request: HttpRequest, slug: str) -> HttpResponse:
    series = _own(request, slug)
    editor = Editor(request, text_to_edit(series), series.rulebook_settings)
    rounds_too = not request.POST or "rounds_too" in request.POST
    if editor.saving and editor.is_current(series.rulebook_settings):
        try:
            change_series_rules(series, signed_in(request), editor.text, empty_rounds_too=rounds_too)
            messages.success(request, _("The rules have been saved."))
            return redirect("organise-series", slug)
        except RefusedError as refusal:
            editor.form.add_error(None, str(refusal))
    context = {"series": series, "rounds_too": rounds_too, **editor.context(dated=True)}
    return render(request, "organising/series/edit_rules.html", context)
