"""The Lithuanian activity contest: scores from its rules, and verdicts beside its organiser's."""

import csv
from collections import Counter
from datetime import date

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.log import BLANK
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from scoring.verdicts import Verdict
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, north
from tests.shared_data import shared


def test_a_point_a_km_times_the_band_and_each_squares_bonus_once_across_the_microwaves():
    contest = Contest("lyac")
    entrant(contest, "LY1AA", 0, 1, 1, section="BENDRA")
    for band, degrees in (("2.4 GHz", (1,)), ("5.7 GHz", (1,)), ("10 GHz", (1, 2)), ("24 GHz", (0,))):
        entrant(contest, "LY1AA", *degrees, band=band, section="")
    run = contest.run()
    assert run.table("145 MHz OPEN") == [(1, "LY1AA", 1 + 112 + 112 + 2 * 500)]
    assert run.table("Microwaves OPEN") == [(1, "LY1AA", 2 * 112 + 4 * 112 + 5 * (112 + 223) + 6 + 3 * 500)]


def test_times_under_ten_minutes_apart_or_whole_hours_and_all_three_digits():
    contest = Contest("lyac")
    own = contest.station("LY1AA", HOME)
    changes = ({"minute": 109}, {"minute": 210}, {"minute": 422}, {"received_report": "598"}, {})
    for number, change in enumerate(changes, 1):
        ours, theirs = own.works(
            contest.station(f"YL{number}XY{'ABCDEF'[number]}", north(number)), 100 * number
        )
        for record in (ours, theirs):
            record.update(sent_report="599", received_report="599", sent_serial=BLANK, received_serial=BLANK)
        ours.update(change)
    assert contest.run().verdicts(own) == [
        "confirmed",
        "wrong_time",
        "confirmed",
        "wrong_report",
        "confirmed",
    ]


def compared():
    """The QSOs between two entrants, by how our verdict stands to the organiser's."""
    rulebook, folder = load_rulebook("lyac"), shared("data/lyac-2015")
    with (folder / "verdicts.csv").open(encoding="utf-8") as file:
        official = {
            (row["round"], row["file"], int(row["line"])): row["official"] for row in csv.DictReader(file)
        }
    for day in sorted(path for path in folder.iterdir() if path.is_dir()):
        entries = [Entry(reading.log) for reading in read_paths([day])]
        results = adjudicate(rulebook, entries, period=rulebook.period.on(date.fromisoformat(day.name)))
        for judged in results.logs:
            for qso in qsos_of(judged):
                theirs = official[day.name, judged.summary.file.split("/")[-1], qso.record.line]
                if not theirs.startswith("no_log"):
                    yield standing(qso, theirs == "confirmed"), day.name, judged.summary.call, theirs, qso


def standing(qso, counted):
    if qso.verdict.counts == counted:
        return "agree"
    if qso.verdict == Verdict.OUTSIDE_PERIOD:
        return "outside the period"
    partner = qso.partner
    miscopied = partner and partner.verdict == Verdict.WRONG_CALL
    return "protected" if qso.verdict.counts and partner and (partner.faults or miscopied) else "differ"


def test_the_real_logs_of_2015_agree_with_the_organiser():
    found = Counter(kind for kind, *_ in compared())
    assert found.total() == 2297
    assert found["agree"] / (found["agree"] + found["differ"]) >= 0.995, found
