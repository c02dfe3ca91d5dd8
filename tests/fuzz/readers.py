"""Fuzzes the readers with atheris, which is installed by hand. pytest does not run this.

    python -m tests.fuzz.readers CORPUS_FOLDER -max_total_time=120 -timeout=10 -max_len=8000

An empty folder is filled with a sample of each format first. Turn each find into a test.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["scoring", "xlrd"]):
    import xlrd  # noqa: F401

    from scoring.readers import companions, read_files  # noqa: F401
    from scoring.writers.edi import write_edi

from tests.scoring.readers import samples

COMPANIONS = [("other.edi", samples.edi().encode())]


def read(data):
    for reading in read_files([("fuzzed", data), *COMPANIONS]):
        assert "reader_failed" not in [finding.code for finding in reading.findings]
        assert "\0" not in "".join(map(str, reading.log.header().values()))
        if reading.usable:
            assert reading.log.call
            write_edi(reading.log)


def seed(corpus):
    rows = [line.split(";") for line in samples.ATV_CSV.splitlines()]
    texts = [samples.edi(), samples.CABRILLO, samples.ADIF, samples.RSGB_COVER + samples.RSGB_QSOS]
    texts += [samples.ATV_CSV, "QSO;Kanal\n1;V40\n2;145,500\n"]
    files = [text.encode() for text in texts] + [samples.edi(RName="Jiří").encode("cp1250")]
    files += [samples.workbook({"23cm": rows}, "xls"), samples.zipped({"a.edi": texts[0]})]
    for number, data in enumerate(files):
        (corpus / f"sample{number}").write_bytes(data)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    if not any(folder.iterdir()):
        seed(folder)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
