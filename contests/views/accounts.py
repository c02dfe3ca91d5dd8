"""The page that makes a new site's first administrator."""

from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from contests.actions import RefusedError
from contests.actions.accounts import create_first_administrator, opens_first_administrator
from contests.forms.accounts import FirstAdministratorForm
from contests.views.guards import private


@private
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not opens_first_administrator(token):
        raise Http404
    form = FirstAdministratorForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            user = create_first_administrator(**form.cleaned_data)
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            return redirect("desk")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return render(request, "accounts/first_administrator.html", {"form": form})
