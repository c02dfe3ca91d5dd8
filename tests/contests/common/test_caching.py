"""Shared answers, and the stamp that says when they are out of date."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from django.db import connection, transaction
from django.db.models import F
from django.http import HttpResponse
from django.middleware.csrf import get_token
from django.utils import translation

from contests.common.caching import cached_page
from contests.common.changes import look
from contests.common.site import current_site
from contests.models import Contest
from contests.models.change import WATCHED, Change
from contests.models.site import Site
from tests.contests.helpers import make_contest


def counting(finish=lambda request, response: None):
    numbers = count(1)

    @cached_page
    def view(request):
        response = HttpResponse(f"{next(numbers)} {request.get_full_path()} {request.COOKIES}")
        finish(request, response)
        return response

    return view


def test_a_page_is_drawn_once_a_language_with_nothing_of_its_visitor(contest, rf):
    view = counting()
    first = view(rf.get("/a/?q=1&fbclid=mine&utm_source=x", headers={"Cookie": "sender=secret"}))

    assert first.text == view(rf.get("/a/?q=1")).text == "1 /a/?q=1 {}"
    assert first["Cache-Control"] == "public, max-age=0, s-maxage=30"
    assert view(rf.get("/a/?q=2")).text == "2 /a/?q=2 {}"
    with translation.override("de"):
        assert view(rf.get("/a/?q=1")).text.startswith("3")


@pytest.mark.parametrize(
    "finish",
    [
        lambda request, response: get_token(request),
        lambda request, response: response.set_cookie("own"),
        lambda request, response: response.setdefault("Cache-Control", "no-cache"),
        lambda request, response: setattr(response, "status_code", 503),
    ],
    ids=["form", "cookie", "own lifetime", "error"],
)
def test_what_is_one_visitors_is_not_kept(contest, rf, finish):
    view = counting(finish)
    first, second = view(rf.get("/b/")), view(rf.get("/b/"))

    assert first.text != second.text
    assert "public" not in second.get("Cache-Control", "")


def test_the_stamp_moves_with_what_is_shown_and_not_with_each_log(contest):
    before = look()
    Contest.objects.update(revision=F("revision") + 1, scored_revision=1)
    assert look() == before
    Contest.objects.update(revision=F("revision") + 1, slug="moved")
    assert look() != before
    assert Change.objects.filter(table="contests_contest").count() == 1
    assert WATCHED.keys() <= set(connection.introspection.table_names())


def test_a_look_brings_settings_that_another_process_changed(db):
    Site.objects.update_or_create(pk=1, defaults={"name": "Elsewhere"})
    look()

    assert current_site().title == "Elsewhere"


@pytest.mark.django_db(transaction=True)
def test_writers_do_not_wait_for_each_other_and_the_slower_one_shows_too(organiser):
    def rename_june():
        with connection.cursor() as cursor:
            cursor.execute("SET lock_timeout = '5s'")
        Contest.objects.filter(slug="june").update(title="Quick")
        stamp = look()
        connection.close()
        return stamp

    make_contest(organiser, "may"), make_contest(organiser, "june")
    before = look()
    with transaction.atomic(), ThreadPoolExecutor(1) as other:
        Contest.objects.filter(slug="may").update(title="Slow")
        meanwhile = other.submit(rename_june).result()

    assert len({before, meanwhile, look()}) == 3
