"""Sending, withdrawing and accepting invitations."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.accounts.forms import NewAccountForm
from contests.accounts.invitations import actions
from contests.accounts.invitations.forms import InvitationForm
from contests.common.guards import posted, private, require, signed_in
from contests.common.permissions import may_administer
from contests.common.refusal import RefusedError
from contests.models import Invitation, User


@private
@login_required
def invitations(request: HttpRequest) -> HttpResponse:
    require(may_administer(request.user))
    form = InvitationForm(posted(request))
    if form.is_valid():
        data = form.cleaned_data
        actions.invite(signed_in(request), data["email"], data["society"], data["contest"])
        messages.success(request, _("The invitation is on its way to %s.") % data["email"])
        return redirect("invitations")
    waiting = actions.open_invitations().select_related("society", "contest")
    return render(request, "accounts/invitations/invitations.html", {"form": form, "invitations": waiting})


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
    invitation = actions.invitation_for(token)
    if invitation is None:
        return render(request, "accounts/invitations/invitation.html", status=404)
    form = None
    if not User.objects.filter(email__iexact=invitation.email).exists():
        form = NewAccountForm(posted(request), initial={"email": invitation.email})
        form.fields["email"].disabled = True
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            if form:
                password, name = form.cleaned_data["password"], form.cleaned_data["name"]
                login(request, actions.accept_invitation(invitation, password=password, name=name))
            else:
                actions.accept_invitation(invitation)
            messages.success(request, _("You have accepted the invitation."))
            return redirect("desk")
        except RefusedError as refusal:
            messages.error(request, str(refusal))
    return render(request, "accounts/invitations/invitation.html", {"invitation": invitation, "form": form})
