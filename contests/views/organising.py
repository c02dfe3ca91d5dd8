"""The organiser's pages for setting a contest up and publishing it."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from contests.actions import RefusedError, publishing
from contests.actions.organising import change_contest, create_contest
from contests.forms.organiser import NewContestForm, PublishForm, RulebookForm, SettingsForm
from contests.models import Contest, Status, Version
from contests.permissions import contests_organised_by, may_create_contest
from contests.runs.working import working_run
from contests.views.guards import for_organiser, private, signed_in
from contests.views.tables import tables_html
from scoring.rulebook import builtin_text, load_rulebook


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@private
@login_required
def desk(request: HttpRequest) -> HttpResponse:
    contests = contests_organised_by(request.user).select_related("publication")
    context = {"contests": contests, "may_create": may_create_contest(request.user)}
    return render(request, "organiser/desk.html", context)


@private
@login_required
def new_contest(request: HttpRequest) -> HttpResponse:
    """The rulebook and year come in the query; the rest is asked once they are known."""
    if not may_create_contest(request.user):
        raise PermissionDenied
    choice = RulebookForm(request.GET or None)
    if not choice.is_valid():
        return render(request, "organiser/new_contest.html", {"form": choice})
    name = choice.cleaned_data["rulebook"]
    rulebook = load_rulebook(name)
    form = NewContestForm(posted(request), rulebook, choice.cleaned_data["year"])
    if form.is_valid():
        try:
            contest = create_contest(
                signed_in(request), rulebook_name=name, rulebook_text=builtin_text(name), **form.cleaned_data
            )
            messages.success(request, _("The contest has been created."))
            return redirect("organise", contest.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return render(request, "organiser/new_contest.html", {"form": form, "rulebook": rulebook})


@for_organiser
def overview(request: HttpRequest, contest: Contest) -> HttpResponse:
    context = {
        "contest": contest,
        "run": working_run(contest),
        "counts": contest.entries.exclude(current=None).aggregate(
            entered=Count("pk", filter=Q(current__borrowed=False)),
            borrowed=Count("pk", filter=Q(current__borrowed=True)),
        ),
        "held": Version.objects.filter(entry__contest=contest, status=Status.HELD).count(),
        "publications": contest.publications.all(),
    }
    return render(request, "organiser/overview.html", context)


@for_organiser
def settings(request: HttpRequest, contest: Contest) -> HttpResponse:
    form = SettingsForm(posted(request), contest)
    if form.is_valid():
        change_contest(contest, **form.cleaned_data)
        messages.success(request, _("The settings have been saved."))
        return redirect("organise", contest.slug)
    return render(request, "organiser/settings.html", {"contest": contest, "form": form})


@for_organiser
def working_results(request: HttpRequest, contest: Contest, table: str | None = None) -> HttpResponse:
    run, base = working_run(contest), reverse("working-results", args=[contest.slug])
    context = {
        "contest": contest,
        "run": run,
        "tables": tables_html(request, run.pk, base, table) if run else "",
    }
    return render(request, "organiser/results.html", context)


@for_organiser
def publish(request: HttpRequest, contest: Contest) -> HttpResponse:
    kinds = publishing.kinds_to_publish(contest)
    form = PublishForm(posted(request), kinds, contest.revision)
    if form.is_valid():
        try:
            publication = publishing.publish(contest, signed_in(request), **form.cleaned_data)
            messages.success(request, _("The results have been published."))
            return redirect(publication)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = PublishForm(None, kinds, contest.revision)
            form.initial.update(note=request.POST.get("note", ""), kind=request.POST["kind"])
    context = {
        "contest": contest,
        "form": form,
        "run": working_run(contest),
        "obstacle": publishing.why_not_publish(contest),
        "held": Version.objects.filter(entry__contest=contest, status=Status.HELD).count(),
    }
    return render(request, "organiser/publish.html", context)
