import hashlib
import subprocess
import sys

from tests.robot.cli.running import robot
from tests.scoring.verification.zips import edited, small_zip


def test_it_agrees_without_django_or_a_database(tmp_path):
    (path := tmp_path / "verify.zip").write_bytes(small_zip())
    script = "import sys; sys.modules.update(django=None, psycopg=None); from robot.cli import main; main()"

    done = subprocess.run([sys.executable, "-c", script, "verify", path], capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert "The results agree" in done.stdout
    assert hashlib.sha256(path.read_bytes()).hexdigest() in done.stdout


def test_it_lists_each_difference(tmp_path):
    data = edited(small_zip(), "results/logs.json", '"score": 300', '"score": "\\u001b[2J"')
    (path := tmp_path / "verify.zip").write_bytes(data)

    done = robot("verify", path)

    assert done.exit_code == 1
    assert "S50AAA on 145 MHz: score is published as ?[2J, recomputed as 300." in done.stdout


def test_it_says_why_it_cannot_read_a_file(tmp_path):
    (path := tmp_path / "verify.zip").write_bytes(small_zip()[:500])

    damaged, absent = robot("verify", path), robot("verify", tmp_path / "none.zip")

    assert (damaged.exit_code, absent.exit_code) == (2, 2)
    assert "damaged or incomplete" in damaged.stderr
    assert "No such file" in absent.stderr
