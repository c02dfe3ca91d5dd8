"""All that the site holds about one sender, as a zip."""

import json
import re
import zipfile
from pathlib import PurePosixPath
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder

from contests.desk.complaints.actions import complaints_by
from contests.desk.erasure.actions import own_versions
from contests.desk.erasure.files import as_edi
from contests.entering.my_station.listing import entries_of
from contests.entering.senders.keys import Keys
from contests.models import Entry, Letter, Mail, Version
from contests.models.sender import KnownAddress
from contests.models.soapbox import STANDING, Soapbox

_OF_LOG = (
    "number",
    "received_at",
    "status",
    "email",
    "language",
    "header",
    "sections",
    "declared",
    "decision_note",
)


def write_own_data(keys: Keys, stream: IO[bytes]) -> None:
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        versions = own_versions(keys).select_related("entry__contest", "upload")
        data: dict[str, Any] = {
            "address": keys.address,
            "logs": [_log(archive, version) for version in versions.iterator(50)],
            "entries": [_entry(archive, entry) for entry in entries_of(keys).select_related("contest")],
        }
        if address := keys.address:
            data |= {
                "known_for": list(
                    KnownAddress.objects.filter(email=address).values_list("station", flat=True)
                ),
                "mails_to_you": list(Mail.objects.filter(to__iexact=address).values("subject", "created_at")),
                "mails_from_you": list(
                    Letter.objects.filter(sender=address).values("subject", "received_at")
                ),
            }
        text = json.dumps(data, cls=DjangoJSONEncoder, indent=1, ensure_ascii=False)
        archive.writestr("data.json", text.encode(errors="backslashreplace"))


def _log(archive: zipfile.ZipFile, version: Version) -> dict[str, Any]:
    """An imported file may hold other stations' logs, so of that only their own is given."""
    entry = version.entry
    if version.from_entrant:
        files = [(PurePosixPath(file.name).name, bytes(file.data)) for file in version.originals()]
    else:
        files = [(f"{entry.station}.edi", as_edi(version, personal=True))]
    paths = []
    for number, (name, content) in enumerate(files, 1):
        plain = re.sub(r"[^\w.-]", "_", name[-100:])
        paths.append(f"{entry.contest.slug}/{version.pk}-{number}-{plain}")
        archive.writestr(paths[-1], content)
    return {"contest": entry.contest.title, "files": paths} | {
        name: getattr(version, name) for name in _OF_LOG
    }


def _entry(archive: zipfile.ZipFile, entry: Entry) -> dict[str, Any]:
    soapbox = Soapbox.objects.filter(STANDING, entry=entry).first()
    if soapbox and soapbox.width:
        archive.writestr(f"{entry.contest.slug}/photo-{entry.pk}.jpg", bytes(soapbox.photo))
    return {
        "contest": entry.contest.title,
        "entry": str(entry),
        "email": entry.email,
        "soapbox": soapbox.text if soapbox else "",
        "complaints": [
            {"about": one.subject, "text": one.text, "made_at": one.created_at, "answer": one.answer}
            for one in complaints_by(entry)
        ],
    }
