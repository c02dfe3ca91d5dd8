"""How a new site gets its administrator."""

from datetime import timedelta

from django.core import signing
from django.utils.translation import gettext as _

from contests.common.locks import Job, sole_worker
from contests.common.refusal import RefusedError
from contests.models import User

_SALT = "contests.first-administrator"
_VALID_FOR = timedelta(days=1)


def has_administrator() -> bool:
    return User.objects.filter(is_superuser=True).exists()


def first_administrator_token() -> str:
    return signing.dumps("", salt=_SALT)


def opens_first_administrator(token: str) -> bool:
    try:
        signing.loads(token, salt=_SALT, max_age=_VALID_FOR)
    except signing.BadSignature:
        return False
    return not has_administrator()


def create_first_administrator(email: str, password: str, name: str) -> User:
    with sole_worker(Job.FIRST_ADMINISTRATOR) as ours:
        if not ours or has_administrator():
            raise RefusedError(_("This site already has an administrator."))
        return User.objects.create_superuser(email, password, name=name)
