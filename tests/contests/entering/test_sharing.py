"""Sunday night, from the receipt. QSOs along one meridian score 112, 223 and 334."""

from datetime import UTC, datetime

from django.core.files.uploadedfile import SimpleUploadedFile

from contests.desk.erasure.actions import erase_personal_data
from contests.models import Contest
from contests.models.soapbox import Soapbox
from tests.contests.helpers import confirm, drop, edi, publish_now, send
from tests.contests.results.photos import from_a_phone
from tests.contests.results.reading import rows_of, words


def test_the_receipt_has_the_map_odx_qsos_place_and_date_of_the_results(contest, client):
    Contest.objects.update(preliminary_due=datetime(2040, 5, 20, 12, tzinfo=UTC))
    rival = send(edi("OK1DDD", ("S50AAA", "S51BBB"))).entry
    send(edi("S52HID", ("OK1DDD", "OE3CCC", "S51BBB")))  # The best, but not shown.
    client.post(f"{rival.private_path}share/", {"claim": "show"})
    receipt = confirm(drop(edi("S50AAA", ("S51BBB", "OE3CCC", "S51BBB"))))
    text = words(receipt.text)

    assert "145 MHz SO 2nd of 2 claimed scores so far Your ODX 223 km OE3CCC · JN77AA" in text
    assert rows_of(receipt, "claimed") == [
        "15:00 S51BBB JN76AA 112 112",
        "15:00 OE3CCC JN77AA 223 223",
        "15:00 S51BBB JN76AA 112 – Duplicate",
    ]
    assert "Map of the QSOs of S50AAA from JN75AA." in receipt.text
    assert "Preliminary results are expected by 20 May 2040." in text
    assert "Show my claimed score" in text
    assert rows_of(client.get("/contests/may/claimed/")) == ["1 OK1DDD 557 2"]


def test_a_soapbox_is_written_on_purpose_shown_with_the_results_and_erased(contest, organiser, client):
    entry = send(edi()).entry
    share, photo = f"{entry.private_path}share/", SimpleUploadedFile("a.jpg", from_a_phone((60, 40)))
    assert not Soapbox.objects.exists()  # The file has remarks.

    own = client.post(share, {"text": " Fog\r\n\r\n\r\n\x00and <rain> ", "photo": photo}, follow=True)
    assert "Fog<br><br>and &lt;rain&gt;" in own.text
    assert "data:image/jpeg" in own.text
    report = f"{publish_now(contest).get_absolute_url()}logs/{entry.pk}/"
    assert f"/contests/may/soapbox/{entry.pk}.jpg" in client.get(report).text
    client.post(share, {"text": "Sun", "remove_photo": "on"})
    assert ("<blockquote>Sun" in client.get(report).text, ".jpg" in client.get(report).text) == (True, False)
    erase_personal_data(entry, organiser)
    assert not Soapbox.objects.exists()
    assert "<blockquote>" not in client.get(report).text


def test_a_refused_soapbox_keeps_the_text_in_the_form_and_the_author_can_remove_one(contest, client):
    share = f"{send(edi()).entry.private_path}share/"
    refused = client.post(share, {"text": "Fog", "photo": SimpleUploadedFile("a.jpg", b"<svg/>")}).text

    assert ("cannot be read as a" in refused, "Fog</textarea>" in refused) == (True, True)
    assert "at most 600 characters" in client.post(share, {"text": "x" * 601}).text
    assert client.post("/entry/guessed/share/", {"text": "Fog"}).status_code == 404
    assert not Soapbox.objects.exists()
    client.post(share, {"text": "Fog"})
    client.post(share, {"text": "Fog", "remove": ""})
    assert Soapbox.objects.get().text == ""
