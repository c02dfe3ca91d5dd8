"""Backups of a running site, restored into another."""

import json
import re
import subprocess
import zipfile
from pathlib import Path

import httpx
import pytest

from tests.plugins.environment import clean_environment
from tests.plugins.stack import ROBOT, Stack

SET_UP = """
from contests.models import Contest, User
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from contests.organising.site.actions import logo_from, save_settings
from tests.contests.results.photos import picture
import time
save_settings(name="Český radioklub", logo=logo_from(picture()))
contest = make_contest(User.objects.create_user("organiser@example.org"))
import_logs(contest, {"a.edi": edi(RName="Řehoř\\\\N\\t"), "b.edi": edi("S51BBB", ["S50AAA"])})
while contest.imports.filter(finished_at=None).exists() or Contest.objects.get().is_stale:
    time.sleep(0.1)
publish_now(contest)
print(contest.entries.first().private_path)
"""
PUBLIC = ("/contests/may/results/1/", "/contests/may/results/1/logs/1/", "/api/v1/contests/may/results/")


def command(*arguments):
    return subprocess.run(
        [*ROBOT, *map(str, arguments)], env=clean_environment(), capture_output=True, text=True
    )


def pages(stack):
    answers = [httpx.get(stack.url + path, trust_env=False).raise_for_status() for path in PUBLIC]
    return [answer.text.replace(stack.url, "") for answer in answers]


def logo(stack):
    path = re.search(r"/site/logo/\w+\.png", pages(stack)[0])[0]
    return httpx.get(stack.url + path, trust_env=False).raise_for_status().content


@pytest.fixture(scope="module")
def backed_up(tmp_path_factory):
    folder = tmp_path_factory.mktemp("backup")
    with Stack(folder / "first") as site:
        link = site.manage("shell", "-c", SET_UP).split()[-1]
        before = pages(site), logo(site)
        assert command("backup", folder / "site.zip", "--data", site.data).returncode == 0
    return folder, link, before


def test_a_site_restored_while_it_runs_serves_the_same_publications_and_links(backed_up):
    folder, link, before = backed_up
    assert (folder / "site.zip").stat().st_mode & 0o077 == 0
    with Stack(folder / "second") as site:
        restored = command("restore", folder / "site.zip", "--data", site.data)
        assert restored.returncode == 0, restored.stderr
        assert (pages(site), logo(site)) == before
        assert "S50AAA" in httpx.get(site.url + link, trust_env=False).text
        add_user = "from contests.models import User; print(User.objects.create_user('new@example.org').pk)"
        assert site.manage("shell", "-c", add_user).split()[-1] == "2"
    assert (folder / "second" / "secret-key").read_text() == (folder / "first" / "secret-key").read_text()


def test_a_backup_of_the_first_format_and_an_earlier_schema_is_migrated(tmp_path):
    """The file holds the invented logs of `SET_UP`. It is never to be written again."""
    restored = command("restore", Path(__file__).with_name("backup-1.zip"), "--data", tmp_path / "site")
    assert restored.returncode == 0, restored.stderr
    with Stack(tmp_path / "site") as site:
        table, report, results = pages(site)
        assert "S51BBB" in table
        assert "S51BBB" in report
        assert [(row["call"], row["score"]) for row in json.loads(results)["results"]] == [
            ("S50AAA", 112),
            ("S51BBB", 112),
        ]
        entry = httpx.get(site.url + "/entry/P4dbaxBPbgOyHtY_z3Sy0oJVDXObMzPt/", trust_env=False)
        assert "S50AAA" in entry.text


def test_a_refused_restore_names_the_cause_and_changes_nothing(backed_up):
    folder, _, _ = backed_up
    with zipfile.ZipFile(folder / "site.zip") as whole:
        members = {name: whole.read(name) for name in whole.namelist()}
    manifest = json.loads(members["manifest.json"])
    later = manifest | {"migrations": [*manifest["migrations"], ["contests", "9999_later"]]}
    for name, changes in (
        ("later", {"manifest.json": json.dumps(later)}),
        ("bad", {"contests_user.copy": "x\n"}),
    ):
        with zipfile.ZipFile(folder / name, "w") as changed:
            for member, data in (members | changes).items():
                changed.writestr(member, data)
    (folder / "short").write_bytes((folder / "site.zip").read_bytes()[:-100])

    for arguments, cause in (
        (["site.zip"], "--replace"),
        (["later", "--replace"], "later release"),
        (["short", "--replace"], "cut short"),
        (["bad", "--replace"], "nothing was changed"),
    ):
        refused = command("restore", folder / arguments[0], *arguments[1:], "--data", folder / "first")
        assert (refused.returncode, cause in refused.stderr) == (1, True), refused.stderr
    count = "from contests.models import Entry; print(Entry.objects.count())"
    assert Stack(folder / "first").manage("shell", "-c", count).split()[-1] == "2"


def test_a_mistyped_folder_is_not_made_into_a_site(tmp_path):
    refused = command("backup", tmp_path / "site.zip", "--data", tmp_path / "sitte")
    assert (refused.returncode, "holds no site" in refused.stderr) == (1, True)
    assert not list(tmp_path.iterdir())
