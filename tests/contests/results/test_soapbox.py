import io

import pytest
from PIL import Image

from contests.common.refusal import RefusedError
from contests.models import Entry
from contests.models.soapbox import Soapbox
from contests.results.soapbox import actions
from contests.results.soapbox.photos import photo_from
from tests.contests.helpers import edi, import_logs, publish_now
from tests.contests.results.photos import from_a_phone, picture

PAGE = "/contests/may/soapbox/"


@pytest.fixture
def entry(contest):
    import_logs(contest, {"a.edi": edi()})
    entry = Entry.objects.get()
    actions.write(entry, "Rain & <b>wind</b>", photo_from(picture()))
    return entry


def seen(client, entry):
    """Whether the public has its text, and its photo."""
    text = "Rain &amp; &lt;b&gt;wind" in client.get(PAGE).text
    return text, client.get(f"{PAGE}{entry.pk}.jpg").status_code == 200


def test_a_photo_is_turned_upright_and_made_small_and_keeps_only_its_pixels():
    photo = photo_from(from_a_phone())
    kept = Image.open(io.BytesIO(photo.jpeg))

    assert kept.size == (photo.width, photo.height) == (853, 1280)
    assert (dict(kept.getexif()), b"Private" in photo.jpeg) == ({}, False)


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (lambda: b"<svg/>", "cannot be read"),
        (lambda: picture(kind="GIF"), "cannot be read"),
        (lambda: picture((900, 900))[:-3000], "cannot be read"),
        (lambda: picture() + bytes(12 << 20), "larger than 12 MiB"),
        (lambda: picture((4100, 4000), "PNG", compress_level=1), "more than 16 million pixels"),
    ],
)
def test_a_bad_photo_is_refused_with_the_cause(data, why):
    with pytest.raises(RefusedError, match=why):
        photo_from(data())


def test_it_appears_with_the_results(contest, entry, client):
    assert seen(client, entry) == (False, False)
    publish_now(contest)
    assert seen(client, entry) == (True, True)


def test_the_organiser_lets_through_only_what_they_read(contest, entry, client):
    read = Soapbox.objects.get().stamp
    actions.let_through(contest, entry.pk, read)
    assert seen(client, entry) == (True, True)

    actions.write(entry, "Rain & <b>wind</b>, and OK1DDD in JN78AA")
    assert seen(client, entry) == (False, False)
    with pytest.raises(RefusedError, match="just changed"):
        actions.let_through(contest, entry.pk, read)


def test_what_the_organiser_removed_cannot_simply_be_sent_again(contest, entry, client):
    publish_now(contest)
    contest.refresh_from_db()
    actions.remove(contest, entry.pk, "photo")
    assert (seen(client, entry), bytes(Soapbox.objects.get().photo)) == ((True, False), b"")

    actions.write(entry, "", actions.NO_PHOTO)
    actions.write(entry, "Rain & <b>wind</b>", photo_from(picture()))
    assert seen(client, entry) == (False, False)


@pytest.mark.parametrize("change", [{"token": "another sender's"}, {"current": None}])
def test_it_is_kept_only_while_its_senders_log_stands(contest, entry, client, change):
    publish_now(contest)
    actions.forget_orphans()
    assert Soapbox.objects.exists()
    Entry.objects.update(**change)

    assert seen(client, entry) == (False, False)
    actions.forget_orphans()
    assert not Soapbox.objects.exists()
