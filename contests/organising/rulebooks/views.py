"""An organiser's own rulebooks."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_any_organiser, signed_in
from contests.models.series import LibraryRulebook
from contests.organising.rulebooks.actions import save_rulebook, source_named
from contests.organising.rulebooks.editor import Editor
from contests.results.rules import shelves
from scoring.rulebook import RulebookError

_COPY = """extends = "{name}"
title = "My {title}"

# Write only what differs. For example, without the # signs:
# [checking]
# time_tolerance = 5
"""


@for_any_organiser
def library(request: HttpRequest) -> HttpResponse:
    context = {"own": signed_in(request).rulebooks.defer("text"), "shelves": shelves()}
    return render(request, "organising/rulebooks/library.html", context)


@for_any_organiser
def edit(request: HttpRequest, rulebook_id: int | None = None) -> HttpResponse:
    """A new one starts from the rulebook that the query's `copy` names, or else empty."""
    user = signed_in(request)
    own = (
        LibraryRulebook(owner=user)
        if rulebook_id is None
        else get_object_or_404(user.rulebooks, pk=rulebook_id)
    )
    editor = Editor(request, own.text or ("" if request.POST else _copy(request)), own.text)
    if editor.saving and editor.is_current(own.text):
        save_rulebook(own, editor.text)
        messages.success(
            request, _("The rulebook has been saved. Contests that exist keep their own copies.")
        )
        return redirect("library")
    return render(request, "organising/rulebooks/edit.html", {"own": own, **editor.context()})


def _copy(request: HttpRequest) -> str:
    if "copy" not in request.GET:
        return ""
    try:
        source = source_named(signed_in(request), request.GET["copy"])
    except RulebookError:
        raise Http404 from None
    return _COPY.format(name=source.name, title=source.rulebook.title) if source.name else source.text


@for_any_organiser
@require_POST
def delete(request: HttpRequest, rulebook_id: int) -> HttpResponse:
    get_object_or_404(signed_in(request).rulebooks, pk=rulebook_id).delete()
    messages.success(request, _("The rulebook has been deleted. Contests keep their own copies."))
    return redirect("library")
