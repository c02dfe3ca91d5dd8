"""Which site `import-results` means."""

from robot import folders
from robot.cli import import_results as command


def test_a_running_demo_is_meant_only_where_there_is_no_site(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(folders, "PROJECT", tmp_path)
    monkeypatch.setattr(command, "run_command", lambda data, *_args: chosen.append(data))
    for name in ("DATA_DIR", "DATABASE_URL"):
        monkeypatch.delenv(name, raising=False)
    chosen, demo = [], tmp_path / "demo-data"
    (file := tmp_path / "old.csv").touch()

    def goes_to(data=None):
        command.import_results(file, "old", "Old", "2009-09-05", data)
        return chosen.pop()

    assert goes_to() is None
    (demo / "run").mkdir(parents=True)
    (demo / "run" / "address").touch()
    assert (goes_to(), goes_to(tmp_path)) == (demo, tmp_path)
    (tmp_path / "data" / "postgres").mkdir(parents=True)
    assert goes_to() is None
    assert f"--data {demo}" in capsys.readouterr().err
