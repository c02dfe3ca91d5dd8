"""Who may do what. Pages, the API and the admin all ask here."""

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from contests.models import Contest, User

Visitor = User | AnonymousUser


def may_create_contest(user: Visitor) -> bool:
    return isinstance(user, User) and user.is_active and (user.is_superuser or user.is_organiser)


def contests_organised_by(user: Visitor) -> QuerySet[Contest]:
    """An administrator may act as the organiser of any contest."""
    if not isinstance(user, User) or not user.is_active:
        return Contest.objects.none()
    return Contest.objects.all() if user.is_superuser else Contest.objects.filter(organisers=user)


def may_organise(user: Visitor, contest: Contest) -> bool:
    return contests_organised_by(user).filter(pk=contest.pk).exists()
