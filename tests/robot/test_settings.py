import runpy
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from contests.common.lanes import Lane
from robot import checks
from robot.folders import PROJECT, DataFolder
from tests.plugins.environment import SITE_SETTINGS, clean_environment


@pytest.fixture
def load(monkeypatch, tmp_path):
    def load(**settings):
        for name in SITE_SETTINGS:
            monkeypatch.setenv(name, "")  # so that it is put back even if the settings file sets it
            monkeypatch.delenv(name)
        for name, value in {"DATA_DIR": str(tmp_path), **settings}.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(PROJECT / "robot" / "settings.py")

    return load


def test_a_public_site_passes_djangos_deployment_check(tmp_path):
    environment = clean_environment(
        DATA_DIR=tmp_path,
        SITE_URL="https://contests.example.org",
        TRUSTED_PROXIES="127.0.0.1",
        EMAIL_URL="smtp://localhost",
        DEFAULT_FROM_EMAIL="robot@example.org",
    )
    command = [sys.executable, PROJECT / "manage.py", "check", "--deploy", "--fail-level=WARNING"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert "no issues" in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("url", "secure"), [("HTTPS://Example.org/", True), ("http://example.org:81", False)]
)
def test_cookies_are_secure_on_https(load, url, secure):
    settings = load(SITE_URL=url)
    assert settings["SESSION_COOKIE_SECURE"] is settings["CSRF_COOKIE_SECURE"] is secure
    assert settings["SITE_URL"] == url.lower().rstrip("/")
    assert "example.org" in settings["ALLOWED_HOSTS"]


def test_mail_server(load):
    settings = load(EMAIL_URL="smtp+tls://me%40example.org:p%2Fw@mail.example.org")
    names = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")
    assert [settings[f"EMAIL_{n}"] for n in names] == ["mail.example.org", 587, "me@example.org", "p/w", True]


def test_the_environment_wins_over_the_settings_file(load, tmp_path):
    (tmp_path / "settings.env").write_text("SITE_URL=http://file.example.org\nWORKER_PROCESSES=5\n")
    settings = load(WORKER_PROCESSES="3")
    processes = settings["CELERY_WORKER_CONCURRENCY"] - len(Lane)
    assert (settings["SITE_URL"], processes) == ("http://file.example.org", 3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line", ["DATABASE_URL = {}", "  export DATABASE_URL='{}' ", 'DATABASE_URL= "{}"'])
def test_the_settings_file_may_be_written_as_people_write_it(load, tmp_path, line, encoding):
    text = "# Ours\r\nDATABASE_URL=postgresql:///old\r\n\r\n" + line.format(
        "postgresql://me:hunter2@db/robot"
    )
    (tmp_path / "settings.env").write_bytes(text.encode(encoding))
    database = load()["DATABASES"]["default"]
    assert (database["HOST"], database["PASSWORD"], database["NAME"]) == ("db", "hunter2", "robot")


def test_a_line_that_is_no_setting_stops_the_start_and_is_not_shown(load, tmp_path, capfd):
    (tmp_path / "settings.env").write_text("DEBUG=no\nDATABASE_URL: postgresql://me:hunter2@db/robot\n")
    with pytest.raises(ImproperlyConfigured, match="Line 2 of") as caught:
        load()
    assert "hunter2" not in str(caught.value) + "".join(capfd.readouterr())


@pytest.mark.parametrize("processes", [1, 2, 9, 14, 64])
def test_web_processes_share_the_database_connections(load, processes):
    settings = load(WEB_PROCESSES=str(processes))
    assert settings["WEB_THREADS"] >= 1
    assert processes * settings["WEB_THREADS"] + settings["CELERY_WORKER_CONCURRENCY"] < 80


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SITE_URL", "example.org"),
        ("SITE_URL", "https://example.org/robot"),
        ("DATABASE_URL", "mysql://me:hunter2@localhost/robot"),
        ("DATABASE_URL", "postgresql://me:hunter2@localhost"),
        ("REDIS_URL", "redis://:hunter2@localhost:port"),
        ("EMAIL_URL", "mail.example.org"),
        ("TRUSTED_PROXIES", "nginx"),
        ("WORKER_PROCESSES", "0"),
        ("WEB_PROCESSES", "90"),
        ("REDIS_URL", "rediss://:hunter2@localhost?ssl_cert_reqs=perhaps"),
        ("DEBUG", "perhaps"),
    ],
)
def test_a_wrong_setting_is_named_but_its_password_is_not(load, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as caught:
        load(**{name: value})
    assert "hunter2" not in str(caught.value)


def test_https_needs_a_trusted_proxy(settings):
    settings.SECURE_SSL_REDIRECT = True
    assert "TRUSTED_PROXIES" in checks.check_proxy()[0].hint


def test_a_mail_server_needs_a_sender(settings):
    settings.EMAIL_HOST = "localhost"
    assert "DEFAULT_FROM_EMAIL" in checks.check_sender()[0].hint


def test_processes_that_start_together_agree_on_the_secret_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(DataFolder.secret_key, [DataFolder(tmp_path / "new")] * 8))
    assert len(key) >= 50


def test_the_demo_has_its_own_default_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("DATA_DIR", str(tmp_path))
    assert DataFolder.choose().path == tmp_path
    assert DataFolder.choose(demo=True).path == PROJECT / "demo-data"


def test_publishing_fails_without_retries_while_the_broker_is_down(tmp_path):
    code = (
        "import time; time.sleep = None\n"  # a pause between retries would be a TypeError
        "import robot.wsgi, celery, kombu.exceptions\n"
        "try: celery.signature('contests.tasks.sweep').delay()\n"
        "except kombu.exceptions.OperationalError: print('refused')"
    )
    environment = clean_environment(DATA_DIR=tmp_path)
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=60
    )
    assert done.stdout == "refused\n", done.stderr
