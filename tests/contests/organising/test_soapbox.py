from django.urls import reverse

from contests.models.soapbox import Soapbox
from contests.results.soapbox.actions import write
from contests.results.soapbox.photos import photo_from
from tests.contests.results.photos import picture
from tests.contests.scenes import client_of


def test_only_an_organiser_reads_lets_through_and_removes(scene, client):
    entry = scene.entry("S50AAA")
    write(entry, "Fog on the hill", photo_from(picture()))
    page = reverse("moderate-soapbox", args=["may"])
    decide, photo = f"{page}{entry.pk}/", f"{page}{entry.pk}.jpg"
    organiser, manager = client_of(scene.organiser), client_of(scene.slovene)
    stamp = {"stamp": Soapbox.objects.get().stamp}

    assert [
        one.status_code for one in (manager.get(page), manager.get(photo), manager.post(decide, stamp))
    ] == [403] * 3
    assert "Fog" not in client.get("/contests/may/soapbox/").text
    assert "Fog" in organiser.get(page).text
    assert organiser.get(photo)["Content-Type"] == "image/jpeg"
    organiser.post(decide, stamp)
    assert "Fog" in client.get("/contests/may/soapbox/").text
    organiser.post(decide, {"remove": "text"})
    assert "Fog" not in client.get("/contests/may/soapbox/").text
    assert client.get(f"/contests/may/soapbox/{entry.pk}.jpg").status_code == 200
