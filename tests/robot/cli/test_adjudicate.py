import csv
import json
import os
import re
import shutil

import pytest

from robot.offline import reading
from scoring.log import Mode
from scoring.writers.atv import write_atv
from tests.robot.cli.running import robot, save
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, north
from tests.shared_data import shared


@pytest.fixture
def logs(tmp_path):
    """S50AAA scores 112 + 223. S50BBB miscopies its only serial."""
    contest = Contest()
    a, b = entrant(contest, "S50AAA", 2), contest.station("S50BBB", north(1))
    a.works(b, 10)[1]["received_serial"] = 9
    return save(contest, tmp_path / "logs")


def as_json(*arguments):
    return json.loads(robot("adjudicate", *arguments, "--format", "json").stdout)


def test_the_handbooks_first_example(tmp_path):
    text = re.sub("\n+", "\n", shared("rulebooks/iaru-r1-handbook-8.00.txt").read_text("utf-8"))
    (tmp_path / "a.edi").write_text(re.search(r"\[REG1TEST;1\]\nTName=IARU.*?;D\n", text, re.DOTALL)[0])
    (log,) = as_json("iaru-r1-subregional", tmp_path)["logs"]
    assert (log["score"], log["qsos"], log["odx"]) == (
        11579,
        24,
        {"call": "OY9JD", "locator": "IP62OA", "km": 1302},
    )


def test_json_has_the_promised_fields(logs):
    found = as_json("iaru-r1-145", logs)
    a, b = found["logs"]
    expected = {
        "file": "0.edi",
        "call": "S50AAA",
        "locator": HOME,
        "band": "145 MHz",
        "section": "SO",
        "score": 335,
    }
    assert a.items() >= {**expected, "qsos": 2, "unique_qsos": 1, "faults": []}.items()
    assert (b["deleted_qsos"], b["deleted_points_percent"], b["odx"]) == (1, 100, None)
    (record,) = b["records"]
    assert (record["call"], record["verdict"], record["points"]) == ("S50AAA", "wrong_serial", 0)
    assert "S50AAA" in (logs / "1.edi").read_text().splitlines()[record["line"] - 1]
    (table,) = found["tables"]
    assert [(row["rank"], row["call"], row["score"]) for row in table["rows"]] == [
        (1, "S50AAA", 335),
        (2, "S50BBB", 0),
    ]
    assert [(won["title"], won["table"], won["call"]) for won in found["awards"]] == [
        ("Winner", table["name"], "S50AAA")
    ]


def test_text_and_csv(logs):
    text = robot("adjudicate", "iaru-r1-145", logs).stdout
    assert "from 2024-09-07 14:00 to 2024-09-08 14:00 UTC" in text
    assert re.search(r"1 +S50AAA +JN70AA +335 .*Awards.*Winner +1 +S50AAA", text, re.DOTALL)
    rows = csv.DictReader(robot("adjudicate", "iaru-r1-145", logs, "--format", "csv").stdout.splitlines())
    assert [(row["call"], row["score"]) for row in rows] == [("S50AAA", "335"), ("S50BBB", "0")]


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_a_report_explains_one_stations_qsos(logs, form):
    text = robot("adjudicate", "iaru-r1-145", logs, "--report", "s50bbb/p", "--format", form).stdout
    assert "You logged serial number 009, but S50AAA sent 002." in text
    assert "sent no log" not in text


def test_an_unusable_file_is_reported_and_a_zip_is_read(logs, tmp_path):
    expected = as_json("iaru-r1-145", logs)["tables"]
    (tmp_path / "notes.edi").write_text("Hello")
    result = robot(
        "adjudicate",
        "iaru-r1-145",
        tmp_path / "notes.edi",
        shutil.make_archive(tmp_path / "all", "zip", logs),
        "--format",
        "json",
    )
    assert (result.exit_code, json.loads(result.stdout)["tables"]) == (0, expected)
    assert "notes.edi is left out" in result.stderr


def test_a_check_log_checks_and_is_in_no_table(logs):
    found = as_json("iaru-r1-145", logs / "1.edi", "--checklogs", logs / "0.edi")
    assert [(log["section"], log["score"]) for log in found["logs"]] == [("CHECKLOG", 335), ("SO", 0)]
    assert [row["call"] for table in found["tables"] for row in table["rows"]] == ["S50BBB"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_big_pile_is_read_the_same_in_a_second_process(logs, monkeypatch):
    def read():
        with reading.reading_pile([logs, logs / "gone.edi"], [logs / "0.edi"]) as wait:
            pile = wait()
        return [(log.header(), log.records.tobytes()) for log in (*pile.logs, *pile.borrowed)], pile.unusable

    forks, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: forks.append("forked") or fork())
    plain = read()
    monkeypatch.setattr(reading, "_MANY_FILES", 1)
    assert (read(), forks) == (plain, ["forked"])


def test_an_atv_rovers_workbook_is_checked_place_by_place(tmp_path):
    contest = Contest("iaru-r1-atv")
    fixed, *places = (
        contest.station(call, north(degrees), band="435 MHz", exchange=code)
        for call, degrees, code in (("PA0AAA", 0, "1357"), ("PA0BBB/P", 1, "2468"), ("PA0BBB/P", 2, "9753"))
    )
    for at, place in enumerate(places):
        fixed.works(place, 100 * at, mode=Mode.ATV, sent_report="P5", received_report="P5")
    (tmp_path / "fixed.xlsx").write_bytes(write_atv([fixed.log()]))
    (tmp_path / "rover.xlsx").write_bytes(write_atv([place.log() for place in places]))
    (table,) = as_json("iaru-r1-atv", tmp_path)["tables"]
    assert [(row["call"], row["score"]) for row in table["rows"]] == [
        ("PA0AAA", 2 * 335),
        ("PA0BBB/P", 2 * 335),
    ]


def test_a_zrs_channel_list_lets_the_relay_rule_be_checked(tmp_path):
    contest = Contest("zrs-marathon")
    log_strangers(contest.station("S50AAA", HOME, section="C"), 1, 1, 1, 1, start=-360, mode=Mode.FM)
    (save(contest, tmp_path) / "0.txt").write_text("1 V20\n2 V20\n3 145.250\n4 V40\n")
    (log,) = as_json("zrs-marathon", tmp_path)["logs"]
    assert [record["evidence"]["reason"] for record in log["records"]] == [None, None, "relay", "channel"]


def test_declarations_reach_sections_and_awards(tmp_path):
    contest = Contest()
    for call, band in (("M7AAA/P", "145 MHz"), ("M7AAA/P", "435 MHz"), ("G4BBB", "145 MHz")):
        entrant(contest, call, 1, band=band, section="SF", power=10)
    (file := tmp_path / "declared.toml").write_text(
        "[m7aaa]\nsingle_antenna = true\n[m7aaa.70cm]\nsingle_antenna = false\n"
        '[G4BBB]\nshared_with = ["dl1xab"]\n[G4ZZZ]'
    )
    result = robot(
        "adjudicate",
        "rsgb-general",
        save(contest, tmp_path / "logs"),
        "--declarations",
        file,
        "--format",
        "json",
    )
    found = json.loads(result.stdout)
    assert [(won["table"], won["call"]) for won in found["awards"]] == [("145 MHz SF", "M7AAA/P")]
    assert found["logs"][0]["records"][0]["verdict"] == "not_allowed"
    assert "G4ZZZ" in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[S50AAA]\nnovise = true", "S50AAA.novise: there is no such setting. Did you mean 'novice'?"),
        ('[S50AAA.2m]\nlicence_class = "extra"', "S50AAA.2m.licence_class: 'extra' is not allowed"),
        ("novice = true", "under a call"),
        ("[S50AAA/P]", "not valid TOML"),
        ("\n", "declares nothing"),
        (None, "cannot be read"),
    ],
)
def test_a_mistake_in_the_declarations(logs, tmp_path, text, message):
    if text:
        (tmp_path / "declared.toml").write_text(text)
    result = robot("adjudicate", "iaru-r1-145", logs, "--declarations", tmp_path / "declared.toml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("name", "options", "code", "message"),
    [
        ("iaru", (), 2, "iaru-r1-145"),
        ("iaru-r1-50", (), 1, "None of these logs"),
        ("iaru-r1-145", ("--start", "May"), 1, "--start: 'May' is not a date"),
        ("iaru-r1-145", ("--report", "S50ZZZ"), 1, "none of these logs is from S50ZZZ"),
    ],
)
def test_refusals(logs, name, options, code, message):
    result = robot("adjudicate", name, logs, *options)
    assert (result.exit_code, result.stdout) == (code, "")
    assert message in result.stderr


def adif(call, date="20260905", **more):
    values = {"CALL": call, "QSO_DATE": date, "TIME_ON": "1405", "MODE": "SSB", "RST_RCVD": "59", "SRX": "1"}
    values |= {"GRIDSQUARE": "JN75AA"} | more
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in values.items()) + "<EOR>\n"


@pytest.mark.parametrize(
    ("name", "given", "declared"),
    [
        ("a.adi", {"OPERATOR": "S50AAA/P", "BAND": "2m"}, '[S50AAA]\nlocator = "jn76aa"'),
        ("a.adi", {"OPERATOR": "S51OP", "BAND": "2m"}, '[S51OP]\ncall = "S50AAA/P"\nlocator = "JN76AA"'),
        ("a.adi", {}, '["A.adi"]\ncall = "s50aaa/p"\nband = "2m"\n[S50AAA."144"]\nlocator = "JN76AA"'),
        ("a.adi", {}, '["S50AAA/P"]\nfile = "a.adi"\nband = "2m"\nlocator = "JN76AA"'),
        ("s50aaa_144.adi", {"BAND": "2m", "MY_GRIDSQUARE": "JN76AA"}, '["S50AAA/P"]\nnovice = true'),
        (
            "a.adi",
            {"STATION_CALLSIGN": "S50AAA/P", "MY_GRIDSQUARE": "JN76"},
            '[S50AAA]\nband = "144"\nlocator = "JN76AA"',
        ),
    ],
)
def test_declarations_give_what_a_log_lacks(tmp_path, name, given, declared):
    (tmp_path / name).write_text(adif("9A1BBB", **given))
    (tmp_path / "d.toml").write_text(declared)

    result = robot(
        "adjudicate",
        "iaru-r1-145",
        tmp_path / name,
        "--declarations",
        tmp_path / "d.toml",
        "--format",
        "json",
    )

    (log,) = json.loads(result.stdout)["logs"]
    # One degree along a meridian is 111.2 km.
    assert (log["call"], log["locator"], log["band"], log["score"]) == ("S50AAA/P", "JN76AA", "145 MHz", 112)
    assert not result.stderr


def test_a_declared_locator_must_be_one(tmp_path, logs):
    (tmp_path / "d.toml").write_text('[S50AAA]\nlocator = "Kranj"')
    result = robot("adjudicate", "iaru-r1-145", logs, "--declarations", tmp_path / "d.toml")
    assert result.exit_code == 2
    assert "S50AAA.locator" in result.stderr
    assert "not a locator" in result.stderr


def test_the_other_logs_date_the_contest_for_a_logbook(tmp_path):
    home = {"STATION_CALLSIGN": "S50AAA", "MY_GRIDSQUARE": "JN70AA", "BAND": "2m"}
    hill = {"STATION_CALLSIGN": "S50AAA/P", "MY_GRIDSQUARE": "JN76AA", "BAND": "2m"}
    busier = [adif(f"DL{number}XX", "20250906", **home) for number in range(9)]
    (tmp_path / "book.adi").write_text(
        "".join([*busier, adif("9A1BBB", **hill), adif("DL1YY", "20261001", **home)])
    )
    partner = {"STATION_CALLSIGN": "9A1BBB", "MY_GRIDSQUARE": "JN75AA", "BAND": "2m", "GRIDSQUARE": "JN76AA"}
    (tmp_path / "partner.adi").write_text(adif("S50AAA/P", **partner))

    result = robot("adjudicate", "iaru-r1-145", tmp_path, "--format", "json")

    found = [(log["call"], log["locator"], log["score"]) for log in json.loads(result.stdout)["logs"]]
    assert found == [("9A1BBB", "JN75AA", 112), ("S50AAA/P", "JN76AA", 112)]
    assert "DL1" not in result.stdout
    assert "book.adi is a logbook" in result.stderr
