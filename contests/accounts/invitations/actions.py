"""An administrator invites organisers and national managers."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.models import Contest, Invitation, Society, User
from contests.models.access import digest_of
from contests.models.fields import new_token

_VALID_FOR = timedelta(days=14)


@transaction.atomic
def invite(
    by: User, email: str, society: Society | None = None, contest: Contest | None = None
) -> Invitation:
    """Without a society, as an organiser: of `contest`, or of contests that they will create."""
    role = {"email": email.strip().lower(), "society": society, "contest": None if society else contest}
    Invitation.objects.filter(**role).delete()  # Inviting again ends the earlier link.
    secret = new_token()
    invitation = Invitation.objects.create(
        **role, digest=digest_of(secret), invited_by=by, expires_at=timezone.now() + _VALID_FOR
    )
    queue_mail(invitation.email, "accounts/invitations/invitation.txt", invitation=invitation, secret=secret)
    return invitation


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        expires_at__gt=timezone.now(), invited_by__is_active=True, invited_by__is_superuser=True
    )


def invitation_for(secret: str) -> Invitation | None:
    return open_invitations().filter(digest=digest_of(secret)).first()


@transaction.atomic
def accept_invitation(invitation: Invitation, *, password: str | None = None, name: str = "") -> User:
    """An account that exists only gains the role: its password and second factor stay as they are."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise RefusedError(_("This invitation has been used or withdrawn."))
    user = User.objects.filter(email__iexact=invitation.email).first()
    if user and password:
        raise RefusedError(_("An account already has this address. Open the invitation again."))
    user = user or User.objects.create_user(invitation.email, password, name=name)
    if invitation.society:
        invitation.society.managers.add(user)
    elif invitation.contest:
        invitation.contest.organisers.add(user)
    else:
        user.is_organiser = True
        user.save(update_fields=["is_organiser"])
    return user
