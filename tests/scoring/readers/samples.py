"""Made-up log files, and short ways to look at a reading."""

import io
import re
import zipfile
from datetime import UTC, datetime

from scoring.readers import read_file

HEADER = {
    "TName": "May contest",
    "TDate": "20260502;20260503",
    "PCall": "S50AAA",
    "PWWLo": "JN76AB",
    "PSect": "SINGLE",
    "PBand": "145 MHz",
    "RName": "Private Name",
    "RHBBS": "s50aaa@example.org",
    "SPowe": "100",
    "SAnte": "9 el yagi",
}
FIRST_LINE = len(HEADER) + 4
QSO = "260502;1405;OK1BBB;1;59;001;57;017;;JO70FD;484;;;;"
QSOS = (
    QSO,
    "260502;1412;9A1CCC/P;2;599;002;559;104;;JN85OK;256;;N;;",
    "260503;0001;DL1DDD;1;55;003;53;1002;;JN58TD;297;;;;",
)

CABRILLO = """START-OF-LOG: 3.0
CALLSIGN: G0AAA/P
GRID-LOCATOR: IO91WM
CATEGORY-OPERATOR: MULTI-OP
CATEGORY-POWER: LOW
CLUB: Hilltop Group
OPERATORS: G0AAA M0BBB @G9HHH
CLAIMED-SCORE: 999
NAME: Private Name
ADDRESS: 1 Private Road
EMAIL: g0aaa@example.org
SOAPBOX: Wet and windy
QSO:   144 PH 2026-05-02 1405 G0AAA/P       59  001 IO91WM  GW0CCC        57  017 IO81LS
QSO: 432210 CW 2026-05-02 1410 G0AAA/P 599 001 IO91WM  PA0DDD 559 004 JO22JF
QSO: 144300 FM 2026-05-02 1420 G0AAA/P 59 002 IO91WM M0EEE/M 59 001 IO92AA
END-OF-LOG:
"""

ADIF = """Exported <by> a logger
<ADIF_VER:5>3.1.0 <EOH>
<CALL:6>OK1BBB <QSO_DATE:8:D>20260502 <TIME_ON:6>140559 <BAND:2>2m <MODE:3>SSB <RST_SENT:2>59 <RST_RCVD:2>57
<STX:1>1 <SRX:2>17 <GRIDSQUARE:6>JO70fd <STATION_CALLSIGN:6>S50AAA <MY_GRIDSQUARE:6>JN76AB <EOR>
<call:6>9A1CCC<qso_date:8>20260502<time_on:4>1412<freq:7>432.200<mode:2>CW<rst_sent:3>599<rst_rcvd:3>559
<stx_string:3>001<srx_string:10>104 JN85OK<station_callsign:6>S50AAA<my_gridsquare:6>JN76AB<eor>
"""

RSGB_COVER = """Contest Title     : May contest
Band in MHz       : 144
Section Entered   : SF
Callsign Used     : G0AAA
QRH Locator Sent  : IO91WM
Name of Operator  : Private Name
Email Address     : g0aaa@example.org
"""
#            1         2         3         4         5         6         7         8
#   123456789012345678901234567890123456789012345678901234567890123456789012345678901234
RSGB_QSOS = """\
260502 1405 144  J3E GW0CCC          59  001  57  017        212 G0AAA  IO81LS   NP
-      1410 -    -   PA0DDD          55  002  51  104  JO22  340 M0BBB  JO22JF
       1420      A1A GM0EEE/P        599 003  559 1002       530        IO85AA   EH
"""

ATV_CSV = """IARU Region 1 ATV contest
Name;Private Name
Call sign;PA0AAA
Locator;JO22JF
Band;23 cm
Code sent;0418

Date;Time (UTC);Call;Report sent;Report received;Code seen;Locator;Points
2026-06-13;12:05;PE1BBB;P5 001;P4 007;0735;JO21EX;160
2026-06-14;09:30;ON4CCC;P0 002;P3 011;;JO21EE12;240
"""


ADIF_QSO = {
    "CALL": "OK1BBB",
    "QSO_DATE": "20260502",
    "TIME_ON": "1405",
    "BAND": "6m",
    "MODE": "FT8",
    "RST_RCVD": "-12",
    "GRIDSQUARE": "JO70",
    "STATION_CALLSIGN": "S50AAA",
    "MY_GRIDSQUARE": "JN76AB",
}


def record(before="", **changes):
    return (
        before
        + "".join(f"<{name}:{len(value)}>{value}" for name, value in (ADIF_QSO | changes).items() if value)
        + "<EOR>\n"
    )


def as_adx(adi):
    """For records whose values hold no markup."""
    body = adi.rpartition("<EOH>")[2]
    records = (re.findall(r"<(\w+):\d+[^>]*>([^<]*)", text) for text in re.split("(?i)<EOR>", body)[:-1])
    elements = ("".join(f" <{name}>{value.strip()}</{name}>\n" for name, value in pairs) for pairs in records)
    start = '<?xml version="1.0" encoding="UTF-8"?>\n'
    start += "<ADX>\n<HEADER><ADIF_VER>3.1.4</ADIF_VER></HEADER>\n<RECORDS>\n"
    return start + "".join(f"<RECORD>\n{text}</RECORD>\n" for text in elements) + "</RECORDS>\n</ADX>\n"


def edi(*qsos, remarks="", count=None, **header):
    """A header value of None leaves its key out."""
    qsos = qsos or QSOS
    lines = [f"{key}={value}" for key, value in (HEADER | header).items() if value is not None]
    marker = f"[QSORecords;{len(qsos) if count is None else count}]"
    return "\n".join(["[REG1TEST;1]", *lines, "[Remarks]", *remarks.splitlines(), marker, *qsos, ""])


def read_all(content, name="log.txt"):
    return read_file(name, content.encode() if isinstance(content, str) else content)


def read(content, name="log.txt"):
    (reading,) = read_all(content, name)
    return reading


def codes(reading, *, besides=("no_email", "no_power", "no_antenna")):
    return [finding.code for finding in reading.findings if finding.code not in besides]


def column(reading, name):
    return [
        value.decode() if isinstance(value, bytes) else value for value in reading.log.records[name].tolist()
    ]


def row(reading, index=0, *, without=("line", "duration", "unclaimed")):
    return tuple(
        column(reading, name)[index] for name in reading.log.records.dtype.names if name not in without
    )


def content_of(log, *, without=("line",)):
    """All of a log but its file's name and these fields."""
    header = {key: value for key, value in log.header().items() if key not in ("file", *without)}
    return header, log.records[[name for name in log.records.dtype.names if name not in without]].tolist()


def minute(text):
    return int(datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()) // 60


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def workbook(sheets, kind="xlsx"):
    """From {name: rows}, with dates and times stored as a spreadsheet stores them."""
    packed = io.BytesIO()
    if kind == "xlsx":
        import openpyxl

        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for cells in rows:
                sheet.append(cells)
    else:
        import xlwt

        book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD hh:mm")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for down, cells in enumerate(rows):
                for across, value in enumerate(cells):
                    sheet.write(down, across, value, *([dated] if hasattr(value, "isoformat") else []))
    book.save(packed)
    return packed.getvalue()
