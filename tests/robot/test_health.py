"""What the operator is told, and the backups that are made for them."""

import ssl
import zipfile
from datetime import timedelta
from unittest import mock

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from contests import tasks
from contests.models.failure import TaskFailure
from robot import health
from robot.broker import broker
from robot.folders import DataFolder
from robot.tasks import back_up


def test_a_task_that_keeps_failing_shows(client, db, monkeypatch):
    monkeypatch.setattr(health, "_broker", mock.MagicMock())
    failure = TaskFailure.objects.create(task="run_contest", arguments=[1], error="EOFError", count=2)
    assert client.get("/health/worker").status_code == 200

    TaskFailure.objects.update(count=3)
    assert client.get("/health/worker").status_code == 503
    assert "run_contest: EOFError" in health.worker_problem()
    failure.delete()
    assert client.get("/health/worker").status_code == 200


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_made_each_day_and_the_newest_are_kept(client, settings, tmp_path):
    settings.BACKUPS_KEPT, settings.BACKUP_DIR = 2, tmp_path
    for name in ("site-20200101-000000.zip", "site-20200102-000000.zip", "site-mine.zip"):
        (tmp_path / name).touch()
    assert client.get("/health/backup").status_code == 503

    back_up.delay()
    back_up.delay()

    kept, new, mine = sorted(tmp_path.iterdir())
    assert (kept.name, mine.name) == ("site-20200102-000000.zip", "site-mine.zip")
    assert "contests_contest.copy" in zipfile.ZipFile(new).namelist()
    answer = client.get("/health/backup")
    assert answer.status_code == 200
    assert 0 <= answer.json()["age_seconds"] < 600


def test_only_administrators_see_the_health_page(client, django_user_model):
    client.force_login(django_user_model.objects.create_user("organiser@example.net", is_organiser=True))
    assert client.get("/admin/status/").status_code == 302
    client.force_login(django_user_model.objects.create_superuser("admin@example.net"))
    assert "Scheduled backups are off" in client.get("/admin/status/").text


def test_expired_sessions_are_cleared(db):
    for key, days in (("old", -1), ("new", 1)):
        Session.objects.create(session_key=key, expire_date=timezone.now() + timedelta(days=days))
    tasks.sweep()
    assert Session.objects.get().session_key == "new"


@pytest.mark.parametrize(
    ("query", "check"),
    [
        ("", ssl.CERT_REQUIRED),
        ("?ssl_cert_reqs=CERT_REQUIRED", ssl.CERT_REQUIRED),
        ("?ssl_cert_reqs=required", ssl.CERT_REQUIRED),
        ("?ssl_cert_reqs=CERT_NONE", ssl.CERT_NONE),
    ],
)
def test_the_brokers_certificate_is_checked_unless_the_operator_says_no(monkeypatch, tmp_path, query, check):
    monkeypatch.setenv("REDIS_URL", f"rediss://localhost:6380/1{query}")
    url, tls = broker(DataFolder(tmp_path))
    assert url == "rediss://localhost:6380/1"
    assert (tls["ssl_cert_reqs"], tls["ssl_check_hostname"]) == (check, check == ssl.CERT_REQUIRED)
