"""Runs each example of docs/api.md, and holds the answer against the one printed there."""

import json
import os
import re
import shutil
import subprocess

import pytest

from robot.folders import PROJECT
from tests.contests.helpers import edi, make_contest
from tests.contests.publishing import entry_of, publish_small

MANUAL = (PROJECT / "docs" / "api.md").read_text()
EXAMPLES = re.findall(r"```sh\n(.*?)```\n```json\n(.*?)```", MANUAL, re.DOTALL)


def shortened(answer, like):
    if isinstance(like, dict):
        return {name: shortened(answer[name], value) for name, value in like.items()}
    return [shortened(*pair) for pair in zip(answer, like, strict=True)] if isinstance(like, list) else answer


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_the_curl_examples_give_what_the_manual_says(live_server, contest, organiser, tmp_path):
    publish_small(contest)
    make_contest(organiser, "june")
    (tmp_path / "log.edi").write_bytes(edi())
    names = {"SITE": live_server.url, "CONTEST": "may", "OPEN": "june", "ENTRY": str(entry_of("S50AAA"))}
    names["PATH"] = os.environ["PATH"]
    assert len(EXAMPLES) == MANUAL.count("```sh") > 5

    for commands, printed in EXAMPLES:
        done = subprocess.run(
            ["sh", "-euc", commands], env=names, cwd=tmp_path, capture_output=True, text=True
        )

        assert done.returncode == 0, (commands, done.stderr)
        assert shortened(json.loads(done.stdout), json.loads(printed)) == json.loads(printed), commands
        if link := re.search(r'"private_link":"(.*?)"', done.stdout):
            names["LINK"] = link[1]
