import pytest

from tests.scoring.readers.samples import ADIF, as_adx, codes, column, content_of, read, read_all, record


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("change", [str, str.lower, lambda text: text.replace("\n", "")])
def test_it_reads_as_the_same_records_in_adi(encoding, change):
    readings = read_all(change(as_adx(ADIF)).encode(encoding))
    assert [content_of(one.log) for one in readings] == [content_of(one.log) for one in read_all(ADIF)]


def test_xmls_own_ways_of_writing():
    more = (
        "<!-- <CALL>DL9XX</CALL> --><NOTES/><COMMENT><![CDATA[</RECORD> <EOR>]]></COMMENT>"
        "<MY_NAME_INTL>Ji&#345;&#xED; Nov&#225;k</MY_NAME_INTL>"
        "<MY_ANTENNA>R&amp;S & <![CDATA[<dish>]]></MY_ANTENNA>"
        '<APP FIELDNAME="Points" PROGRAMID="N1MM" TYPE="N">484</APP><USERDEF FIELDNAME="EPC">1</USERDEF>'
    )
    reading = read(as_adx(record()).replace("</RECORD>", more + "</RECORD>"))
    assert (column(reading, "call"), column(reading, "claimed_points")) == (["OK1BBB"], [484])
    assert (reading.private["RName"], reading.log.antenna) == ("Jiří Novák", "R&S & <dish>")


def test_a_file_cut_short_keeps_its_qsos():
    reading = read(as_adx(record() + record(CALL="OK2CC")).rpartition("</RECORD>")[0])
    assert (column(reading, "call"), codes(reading)) == (["OK1BBB", "OK2CC"], ["cut_short"])


def test_no_entity_is_expanded():
    entity = '<!DOCTYPE ADX [<!ENTITY a "private">]><ADX>'
    text = as_adx(record(MY_ANTENNA="dish")).replace("<ADX>", entity).replace("dish", "&a;")
    assert read(text).log.antenna == "&a"
