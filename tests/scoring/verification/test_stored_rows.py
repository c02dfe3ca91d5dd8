"""Records and verdicts as the first release stored them. The bytes are built here by hand, field by field."""

import struct

import pytest

from scoring.log import Log, Unclaimed
from scoring.storage import unpack_outcomes

HEADER = Log(call="S50AAA").header()
FIELDS = (15, 29_000_000, b"9A1BBB", 1, b"59", 1, b"57", 7, b"OX", b"JN75DS", 38, True)
REC1 = struct.pack("<ii16sb4si4si8s10si?", *FIELDS)


def test_first_release_records_open_as_claimed_with_one_time():
    assert Log.restore(HEADER, b"REC1" + REC1 * 2).records.tolist() == [(*FIELDS, 0, Unclaimed.NO)] * 2


def test_first_release_verdicts_open_with_the_partners_record():
    values = (12, 0, 0, 0, 37, 38, False, b"JN75DS", b"", 0, 0, 0, 4, b"9A1BBB", 0, 12, 0)
    (outcome,) = unpack_outcomes(b"OUT1" + struct.pack("<BBBBii?10s8sHHii16sBBB", *values) + REC1)

    assert outcome[["verdict", "worth", "partner_call", "partner_verdict"]].item() == (12, 38, b"9A1BBB", 12)
    assert outcome["partner"].item() == (*FIELDS, 0, Unclaimed.NO)


def test_duration_and_unclaimed_are_stored():
    records = Log.restore(HEADER, b"REC1" + REC1).records.copy()
    records["duration"], records["unclaimed"] = 25, Unclaimed.SATELLITE

    back = Log.restore(HEADER, Log(records=records).packed_records())

    assert back.records.tolist() == [(*FIELDS, 25, Unclaimed.SATELLITE)]


def test_verdicts_are_not_taken_for_records():
    with pytest.raises(ValueError, match="OUT1"):
        Log.restore(HEADER, b"OUT1")
