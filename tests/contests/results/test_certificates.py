import io
import unicodedata
from dataclasses import replace

import pytest
from django.template import Context, Template
from hypothesis import given, settings, strategies
from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from contests.models import Certificate, Contest, Entry, PublicationKind
from contests.models.certificate_wording import Fact, Wording
from contests.organising.contests.actions import change_contest
from contests.organising.series.actions import create_series
from contests.results.certificates.issuing import (
    certificates_of,
    issue_missing,
    publications_to_issue,
    year_certificates_of,
)
from contests.results.certificates.pdf import draw
from contests.results.certificates.typesetting import SERIF, fit
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, make_contest, publish_now

RULES = SUBREGIONAL + '[[awards]]\ntitle = "Winner"\ntables = ["band"]\n'
# A step is 112 points and two are 223, so S50AAA has 335, OE3CCC 223 and S51BBB 112.
LOGS = {
    "a.edi": edi("S50AAA", ["S51BBB", "OE3CCC"], PClub="Radioklub Žiri"),
    "b.edi": edi("S51BBB", ["S50AAA"]),
    "c.edi": edi("OE3CCC", ["S50AAA"]),
}
PLAIN = Wording(event="May", dates="May 2024", heading="Award", name="S50AAA", placing="1st", source="Final")


def text_of(pdf):
    (page,) = PdfReader(io.BytesIO(pdf)).pages
    return " ".join(page.extract_text().split())


def finish(contest, logs=LOGS):
    import_logs(contest, logs)
    publish_now(contest)
    return publish_now(contest, PublicationKind.FINAL)


def of(publication, station, award=""):
    return certificates_of(publication).get(station=station, award=award, table="145 MHz SO")


@pytest.fixture
def contest(organiser):
    return make_contest(organiser, rulebook_text=RULES)


@pytest.mark.parametrize(
    "words",
    [
        "Příliš žluťoučký kůň",
        "Cupa României: Țara Bârsei și Iași",
        "Διαγωνισμός Αιγαίου",
        "Полевой день, България, Україна",
        "<b>Cup</b> &amp; (Shield) \\ <img src='x'/>",
    ],
)
def test_text_is_printed_as_it_is(words):
    typed = unicodedata.normalize("NFD", words)
    wording = replace(PLAIN, event=typed, name=typed, credits=(Fact("Club", typed),))
    assert text_of(draw(wording, "https://example.org/")).count(words) == 3


@settings(max_examples=60)
@given(strategies.text(max_size=60), strategies.integers(1, 30))
def test_any_text_stays_in_its_space(text, repeats):
    block = fit(text * repeats, SERIF, 20, 300, lines=2)
    assert all(stringWidth(line, block.font, block.size) <= 300.01 for line in block.lines)
    assert block.height <= 2 * 20 * 1.25 + 0.1


def test_every_participant_gets_one_and_the_winner_an_award(contest):
    check_log = {"d.edi": edi("OK1DDD", ["S50AAA"], PSect="CHECKLOG")}
    borrowed = {"checklogs/e.edi": edi("S52EEE", ["S50AAA"])}
    final = finish(contest, LOGS | check_log | borrowed)
    assert list(publications_to_issue()) == [final]
    issue_missing()
    issue_missing()

    said = [(c.wording.name, c.award, c.wording.placing) for c in Certificate.objects.all()]
    assert said == [
        ("S50AAA", "Winner", "1st place of 3"),
        ("S50AAA", "", "1st place of 3"),
        ("OE3CCC", "", "2nd place of 3"),
        ("S51BBB", "", "3rd place of 3"),
        ("OK1DDD", "", "With thanks for a check log"),
    ]
    assert not publications_to_issue()
    assert not certificates_of(contest.publications.get(number=1))


def test_the_pdf_has_the_result_and_its_address_and_nothing_personal(contest, client, settings):
    Contest.objects.update(simulated=True)
    certificate = of(finish(contest), "S50AAA")
    pdf = client.get(f"/certificates/{certificate.code}.pdf").content
    page = client.get(certificate.get_absolute_url().lower()).text

    for words in ("S50AAA", "335", "Radioklub Žiri", "4–5 May 2024", "1st place of 3", "1st in Slovenia"):
        assert words in text_of(pdf)
        assert words in page
    assert settings.SITE_URL + certificate.get_absolute_url() in text_of(pdf)
    assert "SIMULATED" in text_of(pdf)
    assert "This certificate is valid" in page
    assert "private" not in f"{text_of(pdf)}{certificate.packed_wording}{page}".lower()


def test_later_results_are_reported_and_change_no_certificate(contest, client):
    first = finish(contest)
    kept, overtaken = of(first, "S50AAA", "Winner"), of(first, "S51BBB")
    before = client.get(f"/certificates/{overtaken.code}.pdf").content

    change_contest(contest, title="Renamed")
    import_logs(contest, {"d.edi": edi("S52EEE", ["OK1DDD"])})  # 334 points.
    second = publish_now(contest, PublicationKind.FINAL)

    assert "give the same rank and score" in client.get(kept.get_absolute_url()).text
    page = client.get(overtaken.get_absolute_url()).text
    assert "This result has been changed" in page
    assert "4th place of 4" in page
    assert of(second, "S51BBB").get_absolute_url() in page
    assert client.get(f"/certificates/{overtaken.code}.pdf").content == before


def test_an_unknown_code_is_said_to_be_unknown(db, client):
    page = client.get("/certificates/AAAA-BBBB-CCCC/")
    assert (page.status_code, "issued no certificate" in page.text) == (404, True)


def test_a_page_lists_only_the_entrys_own(contest):
    final = finish(contest)
    context = Context({"publication": final, "entry": Entry.objects.get(station="S51BBB").pk})
    html = Template("{% load results %}{% certificates publication entry %}").render(context)
    assert f"{of(final, 'S51BBB').code}.pdf" in html
    assert "S50AAA" not in html


def test_year_awards_wait_for_the_last_round(organiser, client):
    rules = SUBREGIONAL + '[series]\nrounds = 2\nbest = 2\n[[awards]]\ntitle = "Cup"\ntables = ["year"]\n'
    series = create_series(organiser, slug="year", title="Year", rulebook_text=rules)
    rounds = [make_contest(organiser, slug, rules) for slug in ("one", "two", "three")]
    series.contests.add(*rounds[:2])
    finish(rounds[0])
    assert not year_certificates_of(series)

    finish(rounds[1])
    cup = year_certificates_of(series).get()
    assert (cup.wording.name, cup.wording.facts[0]) == ("S50AAA", Fact("Score", "670"))
    assert cup.code in client.get("/series/year/certificates/").text
    assert "This certificate is valid" in client.get(cup.get_absolute_url()).text

    series.contests.add(rounds[2])
    assert "cannot be confirmed" in client.get(cup.get_absolute_url()).text
