"""The page behind the link that a new site prints."""

from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from contests.accounts.first_administrator.actions import (
    create_first_administrator,
    opens_first_administrator,
)
from contests.accounts.forms import NewAccountForm
from contests.common.guards import posted, private
from contests.common.refusal import RefusedError


@private
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not opens_first_administrator(token):
        raise Http404
    form = NewAccountForm(posted(request))
    if form.is_valid():
        try:
            login(request, create_first_administrator(**form.cleaned_data))
            return redirect("site-settings")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return render(request, "accounts/first_administrator/first_administrator.html", {"form": form})
