"""Rows that an earlier release stored."""

import hashlib
import json

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from contests.models import Contest, Series
from contests.results.series.standings import standings_of
from scoring.rulebook import load_rulebook, settings_of
from tests.contests.helpers import PERIOD

BEFORE, AFTER = ("contests", "0004_cache_columns"), ("contests", "0005_autopilot_and_editions")


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "contests", "--check", "--dry-run")


def test_old_contests_and_series_get_no_autopilot_and_keep_claims_hidden(db):
    loader = MigrationExecutor(connection).loader
    migration, state = loader.get_migration(*AFTER), loader.project_state(BEFORE)
    with connection.schema_editor() as editor:
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        migration.unapply(state.clone(), editor)
    rules = {"rulebook_settings": json.dumps(settings_of(load_rulebook("zrs-marathon"))), "slug": "old"}
    dates = {"starts_at": PERIOD.start, "ends_at": PERIOD.end, "logs_due": PERIOD.end}
    old = state.apps.get_model("contests", "Contest").objects.create(**rules, **dates)
    state.apps.get_model("contests", "Series").objects.create(**rules).contests.add(old)
    with connection.schema_editor() as editor:
        migration.apply(state, editor)

    contest, series = Contest.objects.get(), Series.objects.get()
    assert (contest.autopilot, contest.autopilot_stop, series.autopilot) == (False, {}, False)
    assert (contest.claims_from, contest.phase, contest.series.get()) == ("deadline", "checking", series)
    # Year certificates are stored under this, and would be issued anew if it changed.
    released = f"{series.pk}[({old.pk}, None, '', '2024-05-04T14:00:00+00:00')]{rules['rulebook_settings']}"
    assert standings_of(series).version == hashlib.sha256(released.encode()).hexdigest()
