"""Importing past results in the browser: choose a file, correct the preview, import."""

import re
from collections import Counter
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_any_organiser, posted, require, signed_in
from contests.common.permissions import imports_organised_by
from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.models.run import IMPORTED
from contests.organising.archive import forms
from contests.organising.archive.actions import import_results, remove_import
from contests.organising.archive.headings import Role
from contests.organising.archive.reading import ResultsFile, read_results
from contests.organising.notes import ImportNotesForm
from contests.runs.imported import imported_logs, tables_of
from scoring.readers import limits

_A_PAGE = 30
_FILE_NAME = re.compile(r"\.(?:csv|xlsx?|t[sx][vt])\)?$", re.IGNORECASE)
_ROWS_SHOWN, _SENTENCES_SHOWN = 3, 20


@for_any_organiser
def archive(request: HttpRequest) -> HttpResponse:
    form = forms.FileForm()
    if request.method == "POST":
        try:
            return _preview(request, None)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
    own = imports_organised_by(signed_in(request)).select_related("publication")
    page = Paginator(own, _A_PAGE).get_page(request.GET.get("page"))
    return render(request, "organising/archive/archive.html", {"form": form, "page": page})


@for_any_organiser
def change(request: HttpRequest, slug: str) -> HttpResponse:
    """With a file it replaces the results, and without one it changes their details or texts."""
    contest = _own_import(request, slug)
    notes = ImportNotesForm(posted(request) if "write_up" in request.POST else None, initial=vars(contest))
    if notes.is_to_be_saved():
        Contest.objects.filter(pk=contest.pk).update(**notes.cleaned_data)
        messages.success(request, _("The texts have been saved."))
        return redirect("change-import", slug)
    details = forms.DetailsForm(
        posted(request) if "details" in request.POST else None, forms.details_of(contest), contest
    )
    try:
        if details.is_valid() and contest.publication:
            logs = imported_logs(contest.publication.run_id)
            import_results(details.details, logs, signed_in(request), replacing=contest)
            messages.success(request, _("The details have been saved."))
            return redirect("change-import", slug)
        if request.method == "POST" and not (details.is_bound or notes.is_bound):
            return _preview(request, contest)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    context = {"contest": contest, "form": forms.FileForm(), "details": details, "notes": notes}
    return render(request, "organising/archive/change.html", context)


@for_any_organiser
@require_POST
def remove(request: HttpRequest, slug: str) -> HttpResponse:
    contest = _own_import(request, slug)
    if "sure" not in request.POST:
        return redirect("change-import", slug)
    try:
        remove_import(contest)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("“%(title)s” has been removed.") % {"title": contest.title})
    return redirect("archive")


def _own_import(request: HttpRequest, slug: str) -> Contest:
    contest = get_object_or_404(Contest.objects.filter(IMPORTED).select_related("publication"), slug=slug)
    require(imports_organised_by(request.user).filter(pk=contest.pk).exists())
    return contest


def _file(request: HttpRequest) -> tuple[str, bytes]:
    if file := request.FILES.get("file"):
        return file.name or "", file.read(limits.FILE_BYTES + 1)
    if "packed" not in request.POST:
        raise RefusedError(_("Choose a file."))
    return request.POST.get("name", ""), forms.unpacked(request.POST["packed"])


def _preview(request: HttpRequest, contest: Contest | None) -> HttpResponse:
    name, data = _file(request)
    corrections = forms.corrections_in(request.POST)
    found = read_results(name, data, corrections=corrections)
    initial = forms.details_of(contest) if contest else {}
    if not contest or _FILE_NAME.search(initial["source"]):  # The organiser's own words stay.
        initial["source"] = found.source
    initial |= request.POST.dict()
    details = forms.DetailsForm(request.POST if "import" in request.POST else None, initial, contest)
    if details.is_valid() and not found.problems:
        try:
            contest = import_results(details.details, found.logs, signed_in(request), replacing=contest)
        except RefusedError as refusal:
            details.add_error(None if contest else "slug", str(refusal))
        else:
            messages.success(request, _("The results have been imported, and are public now."))
            return redirect("results", contest.slug)
    context = {
        "contest": contest,
        "name": name,
        "packed": forms.packed(data),
        "details": details,
        "corrections": forms.CorrectionsForm(initial=request.POST.dict()),
        "columns": [(column, corrections.roles.get(key)) for key, column in found.columns.items()],
        "roles": Role.choices,
        "role_field": forms.ROLE_FIELD,
        "corrected": "preview" in request.POST,
    }
    return render(request, "organising/archive/preview.html", context | _outcome(found))


def _outcome(found: ResultsFile) -> dict[str, Any]:
    by_entry = {log.entry: log for log in found.logs}
    return {
        "found": found,
        "tables": [
            (table, [by_entry[row.entries[0]] for row in table.rows[:_ROWS_SHOWN]])
            for table in tables_of(found.logs)
        ],
        "unranked": Counter(log.standing.value for log in found.logs if not log.rank).most_common(),
        "problems": found.problems[:_SENTENCES_SHOWN],
        "more_problems": len(found.problems[_SENTENCES_SHOWN:]),
        "notes": found.notes[:_SENTENCES_SHOWN],
        "more_notes": len(found.notes[_SENTENCES_SHOWN:]),
    }
