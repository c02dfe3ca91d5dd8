"""Years of past, cheaply: one simulated contest goes the whole way, and PostgreSQL copies every row of it.

The same stations enter each copy, which is the worst case for their pages. Numbers inside JSON and packed
columns still name the original's entries, so a copy has tables and a history but no reports.
"""

from typing import Any

from django.apps import apps
from django.db import connection, models, transaction

from benchmarks.site import imported_contest

A_YEAR, IN_SERIES = 20, 12
_SHIFT = 1_000_000  # Between one copy's ids and the next one's.


def first_contests(entrants: int) -> None:
    """One with final results, which is the original, and one that is being checked."""
    from contests.models import PublicationKind, Society, User
    from contests.organising.publishing.actions import publish
    from contests.results.certificates.issuing import issue_missing
    from contests.results.digests import prepare_missing
    from contests.results.downloads.building import build_missing
    from contests.runs.working import bring_up_to_date
    from scoring.simulation import simulate_contest

    logs = simulate_contest(entrants=entrants).logs
    contest = imported_contest(logs)
    bring_up_to_date(contest.pk)
    for kind in PublicationKind:
        publish(contest, contest.organisers.get(), kind)
        prepare_missing()
    issue_missing()
    build_missing()
    with connection.cursor() as cursor:
        for model in _parts():
            table = model._meta.db_table
            cursor.execute(f"CREATE TEMPORARY TABLE original_{table} AS TABLE {table}")
    bring_up_to_date(imported_contest(logs, slug="checking").pk)
    User.objects.create_user("manager@example.org").societies.set(Society.objects.filter(entries__gt=0)[:1])


@transaction.atomic
def add_year(year: int) -> None:
    """From 0 for the latest, of which the original is one contest. Some are the rounds of a series."""
    from contests.models import Contest
    from contests.organising.series.actions import create_series

    numbers = range(max(1, year * A_YEAR), (year + 1) * A_YEAR)
    parts = _parts()
    with connection.cursor() as cursor:
        for model in parts:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            cursor.execute(
                f"INSERT INTO {table} ({columns}) "
                f"SELECT {', '.join(_copied(field, parts) for field in fields)} "
                f"FROM generate_series({numbers[0]}, {numbers[-1]}) n, original_{table} ORDER BY n"
            )
    copies = list(Contest.objects.filter(pk__range=(numbers[0] * _SHIFT, numbers.stop * _SHIFT)))
    for place, contest in enumerate(reversed(copies)):
        contest.title = f"Simulated {chr(ord('A') + place)} {contest.starts_at.year}"
        contest.save(update_fields=["title"])
    first = copies[0]
    series = create_series(
        first.organisers.get(), slug=f"year-{year}", title="Simulated", rulebook_text=first.rulebook_text
    )
    series.contests.set(copies[:IN_SERIES])


def _parts() -> list[type[models.Model]]:
    """The contest's table, and each that leads to it."""
    every = list(apps.get_app_config("contests").get_models(include_auto_created=True))
    parts = [apps.get_model("contests", "Contest")]
    for part in parts:
        parts += [
            model
            for model in every
            if model not in parts and any(one.related_model is part for one in model._meta.concrete_fields)
        ]
    return parts


def _copied(field: Any, parts: list[type[models.Model]]) -> str:
    """The SQL for this column in copy `n`."""
    column, target = f'"{field.column}"', field
    while target.is_relation:
        target = target.target_field
    if (target.primary_key and target.model in parts) or field.name == "entry":
        is_number = isinstance(target, models.IntegerField)
        return f"{column} + n * {_SHIFT}" if is_number else f"md5({column} || '-' || n)::uuid"
    if isinstance(field, models.DateTimeField):
        return f"{column} - n * interval '{365 // A_YEAR} days'"
    if isinstance(field, models.CharField) and (field.unique or field.name == "entry_token"):
        return f"left(md5({column} || n), {field.max_length})"
    return column
