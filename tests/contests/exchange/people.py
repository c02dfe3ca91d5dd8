from datetime import timedelta

from django.utils import timezone

from contests.accounts.tokens.actions import create_token
from contests.models import Contest, Society, User


def manager_of(code):
    """The manager, and an API token of theirs."""
    user = User.objects.create_user(f"{code}@example.net", "secret")
    Society.objects.get(code=code).managers.add(user)
    return user, create_token(user, "National robot")[1]


def move(contest, **days):
    """Put these deadlines so many days from now."""
    times = {name: timezone.now() + timedelta(days=value) for name, value in days.items()}
    Contest.objects.filter(pk=contest.pk).update(**times)
    contest.refresh_from_db()
