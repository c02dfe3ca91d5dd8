"""Fuzzes the readers with atheris, which is installed by hand. pytest does not run this.

    python -m tests.fuzz.readers CORPUS_FOLDER -max_total_time=120 -timeout=10 -max_len=8000

An empty folder is filled with a sample of each format first. Turn each find into a test.
"""

import sys
from datetime import UTC, datetime
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["scoring", "xlrd"]):
    import xlrd  # noqa: F401

    from scoring.readers import other_formats, read_files, within  # noqa: F401
    from scoring.readers.excerpts import excerpt
    from scoring.readers.weight import weigh
    from scoring.rulebook import Period
    from scoring.shifts import shifts_for
    from scoring.writers.edi import write_edi

from tests.scoring.readers import samples, treatments

COMPANIONS = [("other.edi", samples.edi().encode())]
PERIOD = Period(datetime(2026, 5, 2, 14, tzinfo=UTC), datetime(2026, 5, 3, 14, tzinfo=UTC))


def read(data):
    data = excerpt(data, [PERIOD])
    weigh(data)
    for reading in within(read_files([("fuzzed", data), *COMPANIONS]), PERIOD):
        assert "reader_failed" not in [finding.code for finding in reading.findings]
        assert "\0" not in "".join(map(str, reading.log.header().values()))
        if reading.usable:
            assert reading.log.call
            write_edi(reading.log)
            shifts_for(reading.log, PERIOD)


def seed(corpus):
    rows = [line.split(";") for line in samples.ATV_CSV.splitlines()]
    texts = [samples.edi(), samples.CABRILLO, samples.ADIF, samples.RSGB_COVER + samples.RSGB_QSOS]
    texts += [samples.ATV_CSV, "QSO;Kanal\n1;V40\n2;145,500\n"]
    files = [text.encode() for text in texts] + [samples.edi(RName="Jiří").encode("cp1250")]
    files += [samples.workbook({"23cm": rows}, "xls"), samples.zipped({"a.edi": texts[0]})]
    for text in texts[:4]:
        treated = [
            treatments.quoted(text),
            treatments.cut_at(text, 50),
            treatments.saved(text, None, ","),
            text * 2,
        ]
        files += [*map(str.encode, treated), treatments.mailed(text, encoding="quoted-printable")]
    logbook = "".join(samples.record(QSO_DATE=f"2026050{day}", TIME_OFF="1430") for day in range(1, 10))
    files += [
        logbook.encode(),
        samples.as_adx(logbook).encode(),
        treatments.saved(texts[0], ";", "\t").encode(),
    ]
    for number, data in enumerate(files):
        (corpus / f"sample{number}").write_bytes(data)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    if not any(folder.iterdir()):
        seed(folder)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
