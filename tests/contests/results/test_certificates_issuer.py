"""Who issued a certificate, and in which language it is drawn. Neither changes what was issued."""

import io
from hashlib import sha256

import pytest
from django.utils import translation
from pypdf import PdfReader

from contests.models import Certificate, CertificateSet, Contest, Logo
from contests.organising.site.actions import logo_from, save_settings
from contests.results.certificates.issuing import certificates_of
from tests.contests.results.photos import picture
from tests.contests.results.test_certificates import finish, of, text_of

SOCIETY = {"name": "Český radioklub", "signer_name": "Președinte ŁÓDŹ", "signer_role": "VHF manager"}
# As release 0.1.0 stored one.
STORED = {
    **{"event": "May", "dates": "4–5 May 2024", "heading": "Certificate", "name": "S50AAA"},
    **{"placing": "1st place of 3", "facts": [{"label": "Score", "value": "335"}]},
    **{"source": "Final results.", "simulated": True},
}


def test_it_keeps_its_issuer_whatever_the_settings_become(contest, client):
    save_settings(**SOCIETY, logo=logo_from(picture((60, 40))), colour="#8b1a1a")
    certificate = of(finish(contest), "S50AAA")
    paths = [f"/certificates/{certificate.code}.pdf{query}" for query in ("", "?language=cs")]
    before = [client.get(path).content for path in paths]
    assert all(words in text_of(before[0]) for words in SOCIETY.values())
    assert [one.image.size for one in PdfReader(io.BytesIO(before[0])).pages[0].images] == [(60, 40)]

    save_settings(
        name="Other", signer_name="", logo=logo_from(picture((9, 9))), colour="#000000", language="de"
    )
    Contest.objects.update(title="Renamed")

    assert [client.get(path, headers={"Accept-Language": "pl"}).content for path in paths] == before
    assert Logo.objects.count() == 2
    assert SOCIETY["signer_name"] in client.get(certificate.get_absolute_url()).text


def test_it_is_stored_in_english_and_drawn_in_the_readers_language(contest, client):
    final = finish(contest)
    with translation.override("cs"):
        certificates_of(final)
    certificate = of(final, "S50AAA")
    assert (certificate.wording.dates, certificate.wording.placing) == ("4–5 May 2024", "1st place of 3")

    path = f"/certificates/{certificate.code}.pdf?language=cs"
    assert path in client.get(certificate.get_absolute_url(), headers={"Accept-Language": "cs"}).text
    pdf = client.get(path).content
    assert PdfReader(io.BytesIO(pdf)).root_object["/Lang"] == "cs"
    for words in ("4.–5. května 2024", "335", "Radioklub Žiri"):
        assert words in text_of(pdf)


@pytest.mark.parametrize(
    ("more", "drawn_by_release"),
    [({}, "d991e31b4de44e80"), ({"is_award": True, "place": 1}, "2120df7fb2016ddc")],
)
def test_one_from_an_earlier_release_is_drawn_as_it_was(db, client, settings, more, drawn_by_release):
    settings.SITE_URL = "https://example.org"
    issued = CertificateSet.objects.create()
    Certificate.objects.create(
        code="AAAA-BBBB-CCCC", issued_in=issued, entries=[], result=[], packed_wording=STORED | more
    )
    save_settings(**SOCIETY, logo=logo_from(picture()), colour="#8b1a1a", language="de")
    (page,) = PdfReader(io.BytesIO(client.get("/certificates/AAAA-BBBB-CCCC.pdf?language=cs").content)).pages
    assert sha256(page.get_contents().get_data()).hexdigest()[:16] == drawn_by_release
