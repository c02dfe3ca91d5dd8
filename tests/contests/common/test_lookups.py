from contests.common.lookups import row_of, rows_of
from contests.models import Contest, Device, Entry, Publication, Upload, UploadedFile, Version
from tests.contests.helpers import edi, publish_now, send


def values(rows):
    return [{name: value for name, value in vars(row).items() if name != "_state"} for row in rows]


def test_rows_are_what_the_orm_gives(contest):
    send(edi("OE3CCC"))
    entry = send(edi()).entry
    publish_now(contest)

    for model in (Contest, Device, Entry, Publication, Upload, UploadedFile, Version):
        last = model.objects.latest("pk")
        assert values(rows_of(model, id=last.pk)) == values([last])
    assert [one.station for one in rows_of(Entry, contest_id=contest.pk)] == ["OE3CCC", "S50AAA"]
    assert row_of(Entry, contest_id=contest.pk, station="S50AAA") == entry
    assert row_of(Entry, contest_id=contest.pk, station="' OR ''='") is None
