"""Locators here are whole degrees apart on one meridian, so QSOs score 112, 223 and 334."""

import re

from contests.models import Entry, PublicationKind
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import entry_of, publish_small, rule
from tests.contests.results.reading import rows_of, words


def report(call, number=1):
    return f"/contests/may/results/{number}/logs/{entry_of(call)}/"


def test_a_lost_qso_shows_both_records_and_the_partner_sees_the_miscopy(contest, client):
    miscopied = edi("S50AAA", ("S51BBB", "OE3CCC")).replace(b"59;001;;JN76AA", b"59;007;;JN76AA")
    import_logs(contest, {"a.edi": miscopied, "b.edi": edi("S51BBB", ("S50AAA",))})
    publish_now(contest)
    own, partners = client.get(report("S50AAA")), client.get(report("S51BBB"))

    assert "Claimed 335 Score after checking 223" in words(own.text)
    assert "You logged serial number 007, but S51BBB sent 001." in words(own.text)
    assert rows_of(own, "sides")[1] == "Sent by S51BBB S51BBB 59 007 JN76AA S51BBB 59 001 JN76AA"
    assert re.findall("<mark>(.*?)</mark>", own.text) == ["007", "001"]
    assert [row.split(maxsplit=10)[-1] for row in rows_of(own, "qsos")] == [
        "0 ✗ Wrong serial",
        "223 ○ Unique",
    ]
    line = re.search(f'href="{report("S51BBB")}#(line-\\d+)"', own.text)[1]
    assert f'id="{line}"' in partners.text
    assert rows_of(partners, "miscopies") == ["S50AAA 15:00 001 007 ✗ Wrong serial"]
    assert "ODX OE3CCC 223 km" in own.text
    assert "Best direction: 0°, with 100% of the points." in own.text
    assert "Best direction: 180°" in partners.text


def test_the_sum_shows_every_multiplier_bonus_and_penalty(organiser, client):
    rules = f'{SUBREGIONAL}[scoring]\nmultipliers = ["countries"]\nsquare_bonus = 500\n'
    contest = make_contest(organiser, rulebook_text=rules)
    publish_small(contest)
    rule(Entry.objects.get(station="S50AAA"), "deduct", "Too much power", number=70)
    publish_now(contest, PublicationKind.FINAL)
    page = client.get(report("S50AAA", 2))

    assert rows_of(page, "ledger") == [
        "Points logged 3 QSOs without duplicates · 1 point per km 669",
        "Not in log 1 QSO −334",
        "Points that count 2 QSOs 335",
        "Multipliers Countries: 2 × 2",
        "Bonus for squares 2 × 500 +1000",
        "Penalty Too much power −70",
        f"Score {335 * 2 + 1000 - 70}",
    ]
    assert "Countries (2): OE S5" in words(page.text)
    assert "Points deducted: 70" in page.text
    earlier = client.get(report("S50AAA"))
    assert "Too much power" not in earlier.text
    assert f'<a href="{report("S50AAA", 2)}">See the newest report' in earlier.text


def test_a_check_log_has_a_report_that_the_tables_and_its_private_page_lead_to(contest, client):
    import_logs(contest, {"a.edi": edi(PSect="CHECKLOG"), "b.edi": edi("S51BBB", ("S50AAA",))})
    assert client.get(report("S50AAA")).status_code == 404
    publish_now(contest)

    assert "This log is not in any table" in client.get(report("S50AAA")).text
    for page in ("/contests/may/results/", Entry.objects.get(station="S50AAA").private_path):
        assert f'href="{report("S50AAA")}"' in client.get(page).text
    assert client.get(f"/contests/may/results/1/logs/{10**30}/").status_code == 404


def test_text_from_a_log_stays_text(contest, client):
    odd = edi("S50AAA", ("S51BBB", "OE3CCC", "OK1DDD"), SAnte="<q>Yagi")
    odd = odd.replace(b"JN76AA;1", b"<Q>;1").replace(b";OE3CCC;", b";<Q>;").replace(b";;JN78AA", b";<Q>;<Q>")
    import_logs(contest, {"a.edi": odd, "b.edi": edi("S51BBB", ("S50AAA",))})
    publish_now(contest)

    for path in (report("S50AAA"), report("S51BBB"), "/stations/OK1DDD/", "/contests/may/results/?call=<q>"):
        text = client.get(path).text.lower()
        assert ("<q>" in text, "&lt;q&gt;" in text) == (False, True), path


def test_lost_qsos_are_grouped_by_cause_and_the_figures_agree(contest, client):
    early = edi("S50AAA", ("S51BBB", "OE3CCC", "OK1DDD", "S51BBB")).replace(b";1500;", b";1300;", 3)
    import_logs(contest, {"a.edi": early})
    publish_now(contest)
    page = client.get(report("S50AAA")).text
    shown, folded = page[page.index('<ul class="causes">') :].split("<details>")[:2]

    assert f"✗ Outside the contest before the start · 3 QSOs −{112 + 223 + 334} points" in words(shown)
    assert (shown.count('class="case"'), folded.count('class="case"')) == (1, 2)
    assert "2 similar QSOs: OE3CCC, OK1DDD" in words(folded)
    assert "Claimed 112 Score after checking 112" in words(page)
    assert "Lost from the claimed score 0.00%" in words(page)
    assert "“Deleted points” (85.66%)" in page  # 669 of 781.
