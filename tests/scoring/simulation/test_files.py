import json
import subprocess
import sys

import pytest

from scoring.simulation import simulate_contest
from scoring.simulation.files import read_truth


def robot(*arguments):
    command = [sys.executable, "-m", "robot", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated") / "new" / "contest"
    done = robot("simulate", folder, "--logs", 60, "--seed", 5)
    assert (done.returncode, done.stderr) == (0, "")
    assert "60 simulated logs" in done.stdout
    return folder


def test_another_process_writes_the_same_bytes(folder, tmp_path):
    robot("simulate", tmp_path, "--logs", 60, "--seed", 5)
    assert files_in(tmp_path) == files_in(folder)


def test_the_truth_beside_the_logs_names_their_lines(folder):
    contest = simulate_contest(entrants=60, seed=5)
    assert read_truth(folder) == contest.truth
    for log, listed in zip(
        contest.logs, json.loads((folder / "truth.json").read_text())["logs"], strict=True
    ):
        lines = (folder / listed["file"]).read_text().splitlines()
        for item in listed["records"]:
            assert lines[item["line"] - 1].split(";")[2] == log.records["call"][item["record"]].decode()


def test_files_say_that_they_are_simulated_and_name_nobody(folder):
    for path in folder.glob("*.edi"):
        header = dict(line.split("=", 1) for line in path.read_text().splitlines() if "=" in line)
        assert header["TName"].startswith("Simulated")
        assert header["RName"].startswith("Private")
        assert header["RHBBS"].endswith("@example.org")


def test_every_file_is_usable_and_the_truth_is_not_taken_for_a_log(folder):
    logs = json.loads(robot("check", folder, "--format", "json").stdout)["logs"]
    assert [(log["usable"], log["band"]) for log in logs] == [(True, "145 MHz")] * 60


def test_an_earlier_contest_is_left_alone(folder):
    before = files_in(folder)
    done = robot("simulate", folder, "--logs", 3)
    assert done.returncode == 1
    assert "already holds a contest" in done.stderr
    assert files_in(folder) == before


def test_a_folder_that_cannot_be_made_is_named(folder):
    done = robot("simulate", folder / "truth.json" / "below", "--logs", 2)
    assert done.returncode == 1
    assert "below cannot be written" in done.stderr
