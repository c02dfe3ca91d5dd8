"""Tests of an installed package. `.ci/installed` installs one and runs them."""

import json
import os
import re
import subprocess
from urllib.request import Request, urlopen

import pytest

from tests.plugins.stack import Stack, wait_for


@pytest.fixture
def robot(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return os.environ["INSTALLED_ROBOT"]


def test_adjudicates_a_simulated_contest(robot):
    subprocess.run([robot, "simulate", "logs", "--logs=20"], check=True)
    results = json.loads(
        subprocess.check_output([robot, "adjudicate", "iaru-r1-145", "logs", "--format=json"])
    )
    assert len(results["logs"]) == 20
    assert results["tables"][0]["rows"][0]["score"] > 0


def test_serves_the_demo(robot):
    with Stack("demo", "demo", program=[robot]) as site:
        files = re.findall(r'"(/static/[^"]+)"', urlopen(site.url).read().decode())
        assert files
        assert all(urlopen(site.url + file).read() for file in files)
        german = urlopen(Request(site.url, headers={"Accept-Language": "de"})).read().decode()
        assert 'lang="de"' in german
        assert "Skip to the content" not in german
        assert json.load(urlopen(site.url + "/api/v1/contests/"))["results"]
        wait_for(lambda: json.load(urlopen(site.url + "/health"))["worker"] == "ok")
