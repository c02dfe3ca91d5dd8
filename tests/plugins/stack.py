"""`stack`: the real `serve`, with all its processes, on a free port and a temporary data folder."""

import email
import email.policy
import json
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

from tests.plugins.environment import clean_environment

ROBOT = [sys.executable, "-m", "robot"]


def wait_for(condition, seconds=120):
    """The first true value that `condition` gives."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s in vain"
        time.sleep(0.1)
    return value


class Stack:
    """Runs inside a `with` block. Keyword arguments in capitals are settings."""

    def __init__(self, data, command="serve", program=ROBOT, **settings):
        self.data = Path(data)
        self.mail_folder = self.data / "mail"
        self.command = command
        self.program = program
        self.environment = clean_environment(**settings)

    def __enter__(self):
        self._output = tempfile.NamedTemporaryFile("ab")
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        print(self.output())  # pytest shows it if a test has failed
        self._output.close()

    def start(self, port=0):
        earlier = len(self.output())
        self.process = subprocess.Popen(
            [*self.program, self.command, "--port", str(port), "--data", self.data],
            env=self.environment,
            stdout=self._output,
            stderr=subprocess.STDOUT,
        )

        def announced():
            assert self.process.poll() is None, self.output()
            return re.search(r"Ready at (\S+)", self.output()[earlier:])

        self.url = wait_for(announced, 300)[1].rstrip("/")

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(60)

    def output(self):
        return Path(self._output.name).read_text(errors="replace")

    def manage(self, *arguments, **settings):
        """Run a management command against this site, and return what it printed."""
        done = subprocess.run(
            [*self.program, "manage", "--data", self.data, *arguments],
            env=self.environment | settings,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def mails(self):
        """All mail so far, oldest first, as `email.message.EmailMessage`."""
        files = sorted(self.mail_folder.glob("*.eml"))
        return [email.message_from_bytes(file.read_bytes(), policy=email.policy.default) for file in files]

    def children(self):
        """The supervised processes' ids, by name."""
        rows = json.loads((self.data / "processes.json").read_text())["children"]
        return {name: row["pid"] for name, row in rows.items()}

    def family(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("site")) as running:
        yield running
