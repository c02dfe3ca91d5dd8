"""A user's own tokens."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.accounts.tokens.actions import create_token, revoke_token
from contests.accounts.tokens.forms import TokenForm
from contests.common.guards import posted, private, signed_in


@private
@login_required
def tokens(request: HttpRequest) -> HttpResponse:
    """A new secret is in this one answer, and in no session or cookie."""
    user, form, secret = signed_in(request), TokenForm(posted(request)), ""
    if form.is_valid():
        secret, form = create_token(user, form.cleaned_data["name"])[1], TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.filter(revoked_at=None)}
    return render(request, "accounts/tokens/tokens.html", context)


@private
@login_required
@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    revoke_token(get_object_or_404(signed_in(request).api_tokens, pk=token_id))
    messages.success(request, _("The token has been revoked."))
    return redirect("api-tokens")
