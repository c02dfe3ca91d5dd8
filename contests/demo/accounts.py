"""A sign-in for each role."""

from django.db import transaction

from contests.models import User

PASSWORD = "demo"
ORGANISER = "organiser@demo.invalid"
ACCOUNTS = (
    ("Administrator", "admin@demo.invalid", {"is_staff": True, "is_superuser": True}),
    ("Organiser", ORGANISER, {"is_organiser": True}),
)


def exist() -> bool:
    return User.objects.filter(email__in=[email for _, email, _ in ACCOUNTS]).exists()


@transaction.atomic
def load() -> User:
    """Gives the organiser."""
    for role, email, rights in ACCOUNTS:
        if not User.objects.filter(email=email).exists():
            User.objects.create_user(email, PASSWORD, name=f"Demo {role.lower()}", **rights)
    return User.objects.get(email=ORGANISER)
