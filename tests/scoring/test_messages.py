import json
import pickle
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from scoring.findings import Finding, Severity
from scoring.messages import Voice, _, joined, listed, named, ngettext, pgettext
from scoring.readers import read_file
from scoring.results import Penalty, Remark, Summary
from scoring.storage import from_json, message_in, to_json
from tests.scoring.builders import Contest


class Marking(Voice):
    def template(self, template, plural, count, context):
        return f"<{context}{count if plural else ''}|{template}>"

    def number(self, number):
        return f"#{number}"

    def day(self, day):
        return f"{day.day}.{day.month}."


SAMPLE = joined(
    ngettext(
        "{count} QSO at {time}.",
        "{count} QSOs at {time}.",
        count=3,
        time=datetime(2026, 5, 2, 14, 5, tzinfo=UTC),
    ),
    _("Add {parts}.", parts=listed(["S50AAA", 1.5, pgettext("log", "report")])),
)
MARKED = "<3|#3 QSO at 2.5. 14:05.> <|Add <|S50AAA, #1.5 and <log|report>>.>"


def stored(message):
    return json.loads(json.dumps(to_json(Finding("code", Severity.NOTE, None, message))))


def test_a_message_is_its_english():
    assert SAMPLE == "3 QSOs at 2026-05-02 14:05. Add S50AAA, 1.5 and report."
    assert stored(SAMPLE)["message"] == SAMPLE


@pytest.mark.parametrize(
    "kept",
    [
        lambda message: message,
        lambda message: pickle.loads(pickle.dumps(message)),
        lambda message: message_in(stored(message)),
        lambda message: from_json(Finding, stored(message)).message,
    ],
)
def test_a_voice_words_it_anew_however_it_was_kept(kept):
    assert Marking()(kept(SAMPLE)) == MARKED


def test_what_was_stored_as_english_shows_as_it_is():
    old = {"code": "no_power", "severity": "warning", "line": None, "message": "No {power}."}
    assert Marking()(message_in(old)) == Marking()(from_json(Finding, old).message) == "No {power}."


@pytest.mark.parametrize("text", ["{count}", "{call.__class__}", "{0", "%s", "report"])
def test_a_users_text_is_neither_template_nor_translated(text):
    assert Marking()(message_in(stored(_("{call} {count}", call=text, count=2)))) == f"<|{text} #2>"
    assert named(text) == text


def test_only_the_values_that_the_sentence_shows_are_stored():
    assert "Ljubljana" not in json.dumps(stored(_("{call}", call="S50AAA", city="Ljubljana")))


def test_a_readers_findings_keep_their_values():
    data = b"[REG1TEST;1]\nPCall=S50AAA\n[QSORecords;2]\n260502;1400;S51A;1;59;001;59;001;;ZZ99ZZ;1;;;;\n"
    found = {finding.code: Marking()(finding.message) for finding in read_file("a.edi", data)[0].findings}
    assert found["bad_locator"].startswith("<|ZZ99ZZ is not a locator.")
    assert found["record_count"].startswith("<2|")
    assert all(words.startswith("<") for words in found.values())


def test_a_stored_summarys_notes_and_penalties_keep_their_values():
    contest = Contest()
    contest.station("S50AAA").works(contest.station("OK1BBB"), 5)
    summary = replace(
        contest.run().results.logs[0].summary,
        notes=(Remark("old", "As stored."), Remark("new", SAMPLE)),
        penalties=(Penalty("dupes", 1, SAMPLE),),
        unranked=SAMPLE,
    )
    kept = from_json(Summary, json.loads(json.dumps(to_json(summary))))
    texts = [*(each.message for each in (*kept.notes, *kept.penalties)), kept.unranked]
    assert list(map(Marking(), texts)) == ["As stored.", MARKED, MARKED, MARKED]
