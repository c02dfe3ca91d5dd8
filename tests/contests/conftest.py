"""pytest can load this file before Django is set up, so the fixtures import the models themselves."""

from datetime import timedelta

import pytest
from django.utils import timezone

from contests.common.memory import forget_everything


@pytest.fixture(autouse=True)
def _empty_cache():
    forget_everything()


@pytest.fixture(autouse=True)
def _default_site(monkeypatch):
    """A look by the clock would make counts of queries vary."""
    from contests.common import site

    monkeypatch.setattr(site, "LOOK_SECONDS", float("inf"))
    monkeypatch.setattr(site, "_known", site._Known(site.Site(), float("inf")))


@pytest.fixture
def organiser(django_user_model):
    return django_user_model.objects.create_user("organiser@example.net", "secret", is_organiser=True)


@pytest.fixture
def contest(organiser):
    """An IARU subregional contest that is open for logs."""
    from tests.contests.helpers import make_contest

    return make_contest(organiser)


@pytest.fixture
def pass_deadline(contest):
    def move():
        contest.logs_due = timezone.now() - timedelta(minutes=5)
        contest.save(update_fields=["logs_due"])

    return move


@pytest.fixture
def scene(contest):
    """Six stations that all worked each other, checked, with a Slovene and an Austrian manager."""
    from tests.contests.scenes import Scene

    return Scene(contest)
