"""An organiser makes a series, and changes its rounds and rules."""

from collections.abc import Sequence

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_any_organiser, private, signed_in
from contests.common.permissions import may_create_contest, series_organised_by
from contests.common.refusal import RefusedError
from contests.models import Contest, Phase, Series
from contests.organising.autopilot.plan import due_step
from contests.organising.mailings.year_awards import awards_to_mail, mail_year_awards
from contests.organising.rulebooks.actions import text_to_edit
from contests.organising.rulebooks.editor import Editor
from contests.organising.rulebooks.forms import RulebookForm
from contests.organising.series.actions import Reach, add_rounds, change_series_rules, create_series
from contests.organising.series.forms import AddRoundsForm, NewSeriesForm, TitleForm
from contests.organising.series.guards import for_series_organiser
from contests.results.rules import newer_settings
from contests.results.series.standings import standings_of
from contests.results.series.views import listed

_NAMED = 5
_NEXT_ROUNDS = 3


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
    return render(request, "organising/series/new.html", {"form": form, "source": source})


@for_series_organiser
def organise(request: HttpRequest, series: Series) -> HttpResponse:
    user, renaming = signed_in(request), "title" in request.POST
    title = TitleForm(request.POST if renaming else None, initial={"title": series.title})
    form = AddRoundsForm(None if renaming else request.POST or None, series, user, timezone.now().year)
    if not may_create_contest(user):
        del form.fields["sessions"]
    if title.is_valid():
        Series.objects.filter(pk=series.pk).update(**title.cleaned_data)
        messages.success(request, _("The title has been saved."))
        return redirect("organise-series", series.slug)
    if form.is_valid():
        try:
            add_rounds(series, user, **form.cleaned_data)
            messages.success(request, _("The rounds have been added."))
            return redirect("organise-series", series.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    standings = standings_of(series)
    by_hand = [each for each in (*standings.unpublished, *standings.preliminary) if not each.autopilot]
    context = {
        "series": series,
        "standings": standings,
        **_by_stage(standings.rounds),
        "by_hand": by_hand,
        "overdue": sum(bool(due_step(contest)) for contest in by_hand),
        "awards_to_mail": len(awards_to_mail(series)),
        "may_create": may_create_contest(user),
        "form": form,
        "title_form": title,
    }
    return render(request, "organising/series/organise.html", context)


def _by_stage(rounds: list[Contest]) -> dict[str, list[Contest]]:
    finished = [contest for contest in rounds if contest.phase in (Phase.FINAL, Phase.CLOSED)]
    later = [contest for contest in rounds if contest.phase == Phase.UPCOMING][_NEXT_ROUNDS:]
    current = [contest for contest in rounds if contest not in (*finished, *later)]
    return {"finished": finished, "current": current, "later": later}


@for_series_organiser
@require_POST
def mail_awards(request: HttpRequest, series: Series) -> HttpResponse:
    count = mail_year_awards(series, signed_in(request))
    messages.success(request, _("Mails to winners on their way: %(count)s.") % {"count": count})
    return redirect("organise-series", series.slug)


@for_series_organiser
@require_POST
def remove_round(request: HttpRequest, series: Series, contest_id: int) -> HttpResponse:
    series.contests.remove(*series.contests.filter(pk=contest_id))
    messages.success(
        request, _("The contest is no longer a round of this series. Its own organisers can add it again.")
    )
    return redirect("organise-series", series.slug)


@for_series_organiser
@require_POST
def delete(request: HttpRequest, series: Series) -> HttpResponse:
    series.delete()
    messages.success(request, _("The series has been deleted. Its rounds remain as contests."))
    return redirect("my-series")


@for_series_organiser
def edit_rules(request: HttpRequest, series: Series) -> HttpResponse:
    editor = Editor(request, text_to_edit(series), series.rulebook_settings)
    rounds_too = not request.POST or "rounds_too" in request.POST
    if editor.saving and editor.is_current(series.rulebook_settings):
        try:
            tell_reach(request, change_series_rules(series, editor.text, empty_rounds_too=rounds_too))
            return redirect("organise-series", series.slug)
        except RefusedError as refusal:
            editor.form.add_error(None, str(refusal))
    context = {"series": series, "rounds_too": rounds_too, **editor.context(dated=True)}
    context["outdated"] = bool(newer_settings(series))
    return render(request, "organising/series/edit_rules.html", context)


def tell_reach(request: HttpRequest, reach: Reach) -> None:
    saved = _("The rules have been saved. Rounds that now follow them: %(count)s.")
    messages.success(request, saved % {"count": len(reach.changed)})
    for words, rounds in (
        (_("These rounds keep the hours or deadlines that were set by hand: %s."), reach.own_dates),
        (_("These rounds have logs, and keep their rules and dates: %s."), reach.with_logs),
        (_("These rounds keep a rulebook of their own: %s."), reach.own_rulebook),
    ):
        if rounds:
            messages.warning(request, words % _named(rounds))


def _named(rounds: Sequence[Contest]) -> str:
    titles = "; ".join(contest.title for contest in rounds[:_NAMED])
    if len(rounds) <= _NAMED:
        return titles
    return _("%(titles)s and %(count)s more") % {"titles": titles, "count": len(rounds) - _NAMED}
