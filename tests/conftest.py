import os
import tempfile
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from robot.folders import DataFolder
from tests.plugins.environment import clean_environment

pytest_plugins = ["tests.plugins.browser", "tests.plugins.stack"]

ENGINE_TESTS = Path(__file__).parent / "scoring"

settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


def pytest_configure(config):
    paths = [(config.invocation_params.dir / arg.split("::")[0]).resolve() for arg in config.args]
    if paths and all(path.is_relative_to(ENGINE_TESTS) for path in paths):
        return  # the engine is tested as it is used: without Django

    import django

    folder = tempfile.TemporaryDirectory(prefix="robot-tests-")
    config.add_cleanup(folder.cleanup)
    environment = clean_environment(
        DJANGO_SETTINGS_MODULE="tests.settings",
        DATA_DIR=folder.name,
        DATABASE_URL=os.environ.get("DATABASE_URL", ""),
    )
    with mock.patch.dict(os.environ, environment, clear=True):
        django.setup()
    import contests.tasks  # noqa: F401  Celery runs in place only the tasks that it knows.


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """pytest-django asks for this once, before the first test that needs the database."""
    from django.conf import settings

    from robot.stack.embedded import start_postgres
    from robot.stack.workplace import supervise

    database = settings.DATABASES["default"]
    database["CONN_MAX_AGE"] = 0
    database["TEST"]["NAME"] = f"test_robot_{os.getpid()}"
    if os.environ.get("DATABASE_URL"):
        yield
        return
    data = DataFolder(settings.DATA_DIR)
    with supervise(data) as supervisor:
        start_postgres(supervisor, data, durable=False)
        database["HOST"] = str(data.postgres_sockets)
        yield
