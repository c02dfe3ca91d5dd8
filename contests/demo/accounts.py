"""A sign-in for each role."""

from typing import Any

from django.db import transaction

from contests.models import Society, User

PASSWORD = "demo"
ORGANISER = "organiser@demo.invalid"
MANAGER = "manager@demo.invalid"
# Neighbours, so that every simulated contest has entrants of the manager's, and others too.
_SOCIETIES = ("DARC", "CRC", "OEVSV", "ZRS")
ACCOUNTS: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("Administrator", "admin@demo.invalid", {"is_staff": True, "is_superuser": True}),
    ("Organiser", ORGANISER, {"is_organiser": True}),
    ("National manager", MANAGER, {}),
)


def exist() -> bool:
    return User.objects.filter(email__in=[email for _, email, _ in ACCOUNTS]).exists()


@transaction.atomic
def load() -> User:
    """Gives the organiser."""
    for role, email, rights in ACCOUNTS:
        if not User.objects.filter(email=email).exists():
            User.objects.create_user(email, PASSWORD, name=f"Demo {role.lower()}", **rights)
    User.objects.get(email=MANAGER).societies.add(*Society.objects.filter(code__in=_SOCIETIES))
    return User.objects.get(email=ORGANISER)
