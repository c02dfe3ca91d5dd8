"""The first administrator, invitations and API tokens. django-allauth has the rest."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.actions import RefusedError, inviting
from contests.actions.accounts import create_first_administrator, opens_first_administrator
from contests.actions.tokens import create_token, revoke_token
from contests.forms.accounts import InvitationForm, NewAccountForm, TokenForm
from contests.models import Invitation, User
from contests.permissions import may_administer
from contests.views.guards import posted, private, require, signed_in


@private
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not opens_first_administrator(token):
        raise Http404
    form = NewAccountForm(posted(request))
    if form.is_valid():
        try:
            login(request, create_first_administrator(**form.cleaned_data))
            return redirect("desk")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return render(request, "accounts/first_administrator.html", {"form": form})


@private
@login_required
def invitations(request: HttpRequest) -> HttpResponse:
    require(may_administer(request.user))
    form = InvitationForm(posted(request))
    if form.is_valid():
        data = form.cleaned_data
        inviting.invite(signed_in(request), data["email"], data["society"], data["contest"])
        messages.success(request, _("The invitation is on its way to %s.") % data["email"])
        return redirect("invitations")
    waiting = inviting.open_invitations().select_related("society", "contest")
    return render(request, "accounts/invitations.html", {"form": form, "invitations": waiting})


@private
@login_required
@require_POST
def withdraw_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    require(may_administer(request.user))
    Invitation.objects.filter(pk=invitation_id).delete()
    return redirect("invitations")


@private
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    """Acts only on POST, since mail scanners open links."""
    invitation = inviting.invitation_for(token)
    if invitation is None:
        return render(request, "accounts/invitation.html", status=404)
    form = None
    if not User.objects.filter(email__iexact=invitation.email).exists():
        form = NewAccountForm(posted(request), initial={"email": invitation.email})
        form.fields["email"].disabled = True
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            if form:
                password, name = form.cleaned_data["password"], form.cleaned_data["name"]
                login(request, inviting.accept_invitation(invitation, password=password, name=name))
            else:
                inviting.accept_invitation(invitation)
            messages.success(request, _("You have accepted the invitation."))
            return redirect("desk")
        except RefusedError as refusal:
            messages.error(request, str(refusal))
    return render(request, "accounts/invitation.html", {"invitation": invitation, "form": form})


@private
@login_required
def tokens(request: HttpRequest) -> HttpResponse:
    """A new secret is in this one answer, and in no session or cookie."""
    user, form, secret = signed_in(request), TokenForm(posted(request)), ""
    if form.is_valid():
        secret, form = create_token(user, form.cleaned_data["name"])[1], TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.filter(revoked_at=None)}
    return render(request, "accounts/tokens.html", context)


@private
@login_required
@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    revoke_token(get_object_or_404(signed_in(request).api_tokens, pk=token_id))
    messages.success(request, _("The token has been revoked."))
    return redirect("api-tokens")
