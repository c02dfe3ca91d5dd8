"""A zip of EDI files, for a robot that cannot take forwarded logs. It holds personal data."""

import json
import re
import zipfile
from dataclasses import replace
from typing import IO

from django.db.models import QuerySet

from contests.entering.originals import reading_of
from contests.entering.uploads.logbooks import for_contest
from contests.models import Contest, Entry, Version
from scoring.entries import Declarations
from scoring.readers import read_files
from scoring.sections import place
from scoring.writers.edi import write_edi


def write_zip(contest: Contest, entries: QuerySet[Entry], stream: IO[bytes]) -> None:
    index = []
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for entry in entries.select_related("current").order_by("station", "id").iterator(100):
            if (version := entry.current) is None:
                continue
            words = (version.header["call"], entry.band.replace(" ", ""), entry.location)
            name = re.sub(r"[^\w.]", "-", "_".join(filter(None, words)), flags=re.ASCII)
            path = f"{'checklogs' if version.check_log else 'logs'}/{name}.edi"
            archive.writestr(path, _as_edi(contest, version))
            index.append(
                {
                    "file": path,
                    **{key: version.header[key] for key in ("call", "locator", "band")},
                    **{key: getattr(version, key) for key in ("sections", "declared", "check_log", "late")},
                    "email": entry.email,
                    "received_at": version.received_at.isoformat(timespec="seconds"),
                }
            )
        archive.writestr("index.json", json.dumps({"logs": index}, indent=1, ensure_ascii=False))


def _as_edi(contest: Contest, version: Version) -> bytes:
    """The entrant's own file, unless it is not EDI or leaves out something that they told us."""
    log, files = version.log, [(file.name, bytes(file.data)) for file in version.originals()]
    whole = read_files(files)
    readings = for_contest(whole, contest)
    written = place(contest.rulebook, log, Declarations())
    if version.check_log and not written.check_log:
        log = replace(log, section="CHECKLOG")
    elif version.sections and set(version.sections) != set(written.sections):
        log = replace(log, section=", ".join(version.sections))
    if (
        len(files) == len(whole) == 1
        and whole[0].format == "edi"
        and whole[0].log.header() == log.header()
        and len(whole[0].log.records) == version.qsos
    ):
        return files[0][1]
    reading = reading_of(readings, log.call, log.locator, log.band, version.qsos)
    personal = {"RHBBS": version.email, **(reading.private if reading else {})}
    return write_edi(
        log, contest_name=contest.title, personal=personal, remarks=reading.remarks if reading else ""
    )
