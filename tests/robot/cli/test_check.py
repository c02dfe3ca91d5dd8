import json

from typer.testing import CliRunner

from robot.cli import build_app
from tests.scoring.readers.samples import FIRST_LINE, QSO, edi


def check(*arguments):
    return CliRunner().invoke(build_app(("check",)), ["check", *map(str, arguments)])


def test_text_lists_findings_by_line(tmp_path):
    (tmp_path / "a.edi").write_text(edi(QSO.replace("JO70FD", "O70FD")))
    result = check(tmp_path)
    assert result.exit_code == 0
    assert result.stdout.startswith(
        f"a.edi: S50AAA, JN76AB, 145 MHz, 1 QSO, 2 May 2026\n  warning: line {FIRST_LINE}: O70FD is not"
    )
    assert result.stdout.endswith("1 log with 1 QSO can be used.\n")


def test_json_reports_a_file_that_cannot_be_used_and_goes_on(tmp_path):
    (tmp_path / "a.edi").write_text(edi())
    result = check(tmp_path / "gone.edi", tmp_path / "a.edi", "--format", "json")
    gone, good = json.loads(result.stdout)["logs"]
    assert (result.exit_code, gone["file"], gone["usable"]) == (1, "gone.edi", False)
    assert gone["findings"][0].keys() >= {"code", "line", "message"}
    expected = {
        "file": "a.edi",
        "usable": True,
        "call": "S50AAA",
        "locator": "JN76AB",
        "band": "145 MHz",
        "qsos": 3,
    }
    assert good.items() >= {**expected, "findings": []}.items()
    assert "example.org" not in result.stdout
