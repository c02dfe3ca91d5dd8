"""The ORM is the reference for each plain query."""

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from contests.common.lookups import fetch, insert, row_of, rows_of, update
from contests.models import Channel, Contest, Device, Entry, Mail, Sender, Upload, UploadedFile, Version
from tests.contests.helpers import edi, publish_now, send


def values(rows):
    return [{name: value for name, value in vars(row).items() if name != "_state"} for row in rows]


def test_rows_are_what_the_orm_gives(contest):
    send(edi("OE3CCC"))
    entry = send(edi()).entry
    publish_now(contest)

    filled = [model for model in apps.get_app_config("contests").get_models() if model.objects.exists()]
    assert {Contest, Device, Entry, Mail, Upload, UploadedFile, Version} < set(filled)
    for model in filled:
        last = model.objects.latest("pk")
        assert values(rows_of(model, **{model._meta.pk.attname: last.pk})) == values([last])
    assert [one.station for one in rows_of(Entry, contest_id=contest.pk)] == ["OE3CCC", "S50AAA"]
    assert row_of(Entry, contest_id=contest.pk, station="S50AAA") == entry
    assert row_of(Entry, contest_id=contest.pk, station="' OR ''='") is None


def test_related_rows_come_in_the_same_query(contest, django_assert_num_queries):
    version = Version.objects.get(pk=send(edi()).pk)

    with django_assert_num_queries(1):
        entry = row_of(Entry, "current", "validated_version", id=version.entry_id, erased_at=None)
        assert values([entry.current]) == values([version])
        assert entry.validated_version is None


@pytest.mark.parametrize("count", [0, 1, 2, 5])
def test_rows_are_stored_as_they_were_given(contest, count):
    upload = Upload(contest=contest, channel=Channel.MAIL, completions={"0": {"call": "Ž\0'%s"}})
    files = [UploadedFile(upload=upload, name=f"{n}'%s", data=bytes(range(256))) for n in range(count)]

    insert(upload, *files)

    assert values([upload]) == values(Upload.objects.all())
    assert values(files) == values(upload.files.all())
    assert not any(row._state.adding for row in (upload, *files))


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("count", [1, 3])
def test_if_one_row_is_refused_none_is_stored(count):
    def with_devices(digests):
        sender = Sender()
        return sender, *(Device(sender=sender, digest=each, expires_at=timezone.now()) for each in digests)

    insert(*with_devices("a"))
    with pytest.raises(IntegrityError):
        insert(*with_devices("cba"[-count:]))

    assert (Sender.objects.count(), Device.objects.count()) == (1, 1)


def test_an_update_counts_and_changes_only_the_rows_that_fit(contest):
    one, other = Upload.objects.create(), Upload.objects.create()
    sent = {"confirmed_at": timezone.now(), "contest_id": contest.pk, "completions": {"0": {}}}

    assert [update(Upload, sent, id=one.pk, confirmed_at=None) for _click in range(2)] == [1, 0]
    assert list(Upload.objects.order_by("pk").values(*sent)) == [
        sent,
        {name: vars(other)[name] for name in sent},
    ]


@pytest.mark.django_db(transaction=True)
def test_a_plain_query_is_prepared_once_and_takes_part_in_transactions():
    connection.close()
    with transaction.atomic():
        insert(Sender())
        transaction.set_rollback(True)
    for _time in range(3):
        assert fetch("SELECT count(*) FROM contests_sender") == [(0,)]
        assert not Sender.objects.exists()

    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        assert cursor.fetchall() == [("SELECT count(*) FROM contests_sender",)]


def test_a_row_may_refer_to_one_that_was_saved_after_it_was_made_but_not_to_an_unsaved_one(db):
    upload = Upload(contest=Contest())
    file = UploadedFile(upload=upload, name="log.edi", data=b"")
    with pytest.raises(ValueError, match="not in"):
        insert(upload)
    upload.contest = None
    upload.save()

    insert(file)

    assert values([file]) == values(upload.files.all())
