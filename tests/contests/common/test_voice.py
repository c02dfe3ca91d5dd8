import json
from datetime import UTC, datetime

import pytest
from django.utils import translation

from contests.common.country_names import COUNTRY_NAMES
from contests.common.voice import said, titled
from contests.desk.erasure.redacting import redact
from contests.models import Version
from scoring.findings import Finding, Severity
from scoring.messages import _
from scoring.storage import to_json
from tests.contests.helpers import edi, send

GERMAN = {
    "{call} is also on line {line}. Keep both QSOs. Only one will count.": "{call} steht doppelt.",
    "Overall": "Gesamt",
    "Single operator, low power": "Einmann, kleine Leistung",
    "up to 5 W": "bis 5 W",
}


@pytest.fixture
def catalogue(monkeypatch):
    monkeypatch.setattr(translation, "gettext", lambda template: GERMAN.get(template, template))


def test_numbers_and_dates_follow_the_language():
    message = _("{a} {b} {c}", a=12345, b=0.5, c=datetime(2026, 3, 7, 14, 5, tzinfo=UTC))
    assert said(message) == "12\u202f345 0.5 2026-03-07 14:05"
    with translation.override("de"):
        assert said(message) == "12\u202f345 0,5 7. März 2026 14:05"


@pytest.mark.parametrize(
    ("title", "shown"),
    [
        ("Overall SO", "Gesamt SO"),
        ("Single operator, low power, up to 5 W", "Einmann, kleine Leistung, bis 5 W"),
        ("145 MHz {SO}, 100%", "145 MHz {SO}, 100%"),
    ],
)
def test_a_stored_title_is_translated_where_it_is_known(catalogue, title, shown):
    assert titled(title) == shown


def test_countries_are_named_in_the_language():
    assert COUNTRY_NAMES["DL"] == "Fed. Rep. of Germany"
    with translation.override("cs"):
        assert [COUNTRY_NAMES[prefix] for prefix in ("DL", "S5", "OK")] == ["Německo", "Slovinsko", "Česko"]


def test_a_stored_finding_is_worded_when_shown_and_an_old_one_still_shows(db, contest, client, catalogue):
    entry = send(edi(worked=["S51BBB", "S51BBB"])).entry
    assert "doppelt" not in json.dumps(entry.current.findings)
    assert "S51BBB steht doppelt." in client.get(entry.private_path).text

    old = {"code": "no_power", "severity": "warning", "line": None, "message": "As <it> was {stored}."}
    Version.objects.update(findings=[old])
    assert "As &lt;it&gt; was {stored}." in client.get(entry.private_path).text


def test_removed_text_leaves_a_findings_values_too(db, contest, organiser):
    entry = send(edi(PClub="Secret Club")).entry
    message = _("The log gives {club}.", club="Secret Club")
    Version.objects.update(findings=[to_json(Finding("club", Severity.NOTE, None, message))])

    redact(entry, {("club", "Secret Club"): "S59A"}, organiser)

    (finding,) = Version.objects.get().findings
    assert (said(finding), "Secret" in json.dumps(finding)) == ("The log gives S59A.", False)
