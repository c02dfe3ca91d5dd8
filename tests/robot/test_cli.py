import os
import shutil
import subprocess
import sys
import types

import pytest

from robot import bootstrap, cli
from robot.folders import PROJECT
from tests.plugins.stack import ROBOT


def run_python(code, **options):
    return subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.PIPE, **options).stdout


def modules_loaded_by(*arguments):
    code = (
        f"import atexit, sys; sys.argv[1:] = {list(arguments)}; atexit.register(lambda: print(*sys.modules));"
        "from robot.cli import main; main()"
    )
    return set(run_python(code, text=True).splitlines()[-1].split())


def test_help_loads_nothing_heavy():
    loaded = modules_loaded_by("--help")
    assert {f"robot.cli.{name.replace('-', '_')}" for name in cli.COMMANDS} <= loaded
    assert not loaded & {"django", "celery", "numba", "rich"}


def test_a_command_loads_no_other():
    assert {name for name in modules_loaded_by("serve", "--help") if "robot.cli." in name} == {
        "robot.cli.serve"
    }


def test_web_processes_do_not_load_numba(tmp_path):
    code = "import sys, robot.wsgi, robot.urls, contests.tasks; print('numba' in sys.modules)"
    assert run_python(code, env=os.environ | {"DATA_DIR": str(tmp_path)}) == b"False\n"


def test_a_closed_pipe_is_no_error_worth_a_message():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*ROBOT, "--version"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.stderr == b""


@pytest.mark.parametrize(("open_channel", "expected"), [(os.pipe, "Plzeň".encode()), (os.openpty, b"Plze?")])
def test_output_in_an_ascii_locale(monkeypatch, open_channel, expected):
    reading, writing = open_channel()
    module = types.SimpleNamespace(check=lambda: print("Plzeň", end=""))
    with os.fdopen(writing, "w", encoding="ascii") as stream, monkeypatch.context() as patch:
        patch.setitem(sys.modules, "robot.cli.check", module)
        patch.setattr(sys, "argv", ["contest-robot", "check"])
        patch.setattr(sys, "stdout", stream)
        with pytest.raises(SystemExit, match="0"):
            cli.main()
        assert os.read(reading, 100) == expected
    os.close(reading)


def test_run_installs_once_and_again_when_the_pins_change(tmp_path):
    checkout = tmp_path / "a checkout"
    (checkout / ".venv" / "bin").mkdir(parents=True)
    (checkout / "robot").mkdir()
    scripts = ("run", "robot/bootstrap.py", "robot/python_fits.py")
    for name in (*scripts, "pyproject.toml", "requirements.txt", "requirements-dev.txt"):
        shutil.copy(PROJECT / name, checkout / name)
    # Stand-ins that note how they were called.
    for name, script in {"python": 'echo "$PWD $*"', "uv": 'sleep 0.2; echo "$7" >> installs'}.items():
        (checkout / ".venv" / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (checkout / ".venv" / "bin" / name).chmod(0o755)

    def start(*arguments):
        environment = os.environ | {"PYTHON": sys.executable}
        return subprocess.Popen(
            [checkout / "run", *arguments], cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True
        )

    together = [start("check", "a.edi") for _ in range(2)]
    assert [each.communicate()[0] for each in together] == [f"{tmp_path} -P -m robot check a.edi\n"] * 2
    start("test").communicate()
    start("check").communicate()
    (checkout / "requirements.txt").write_text("changed\n")
    start("check").communicate()

    installs = (checkout / "installs").read_text().split()
    assert installs == ["requirements.txt", "requirements-dev.txt", "requirements.txt"]


def test_uv_gets_pips_index_and_certificate(tmp_path, monkeypatch):
    listing = (
        "global.index-url='https://a.invalid/'\n:env:.index-url='https://b.invalid/'\nglobal.cert='/ca.pem'"
    )
    (tmp_path / "listing").write_text(listing)
    for name in ("UV_INDEX_URL", "SSL_CERT_FILE"):
        monkeypatch.delenv(name, raising=False)

    environment = bootstrap.uv_environment(
        bootstrap.pip_settings(["sh", "-c", 'cat "$0"', tmp_path / "listing"])
    )

    assert (environment["UV_INDEX_URL"], environment["SSL_CERT_FILE"]) == ("https://b.invalid/", "/ca.pem")
