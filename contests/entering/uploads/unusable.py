"""The page for files that cannot be used. Nothing of them is stored: its address carries what it says."""

from typing import Any

from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt

from contests.common.formatting import bands, qso_days
from contests.common.guards import private
from contests.entering.submission import Submission
from contests.entering.uploads.actions import contests_during
from contests.models import Contest, Entry
from scoring.findings import Finding, Severity
from scoring.readers import Reading
from scoring.storage import to_json

_SALT = "unusable"
_LONGEST = 3000  # Web servers refuse an address of over 4,000 characters.
_FILES, _FINDINGS = 10, 3


def address_for(readings: list[Reading], contest: Contest | None, entry: Entry | None) -> str:
    logs = [reading.log for reading in readings if reading.usable or reading.missing]
    during = contests_during(logs[0]) if logs and contest is None else []
    files = [_about(reading, contest) for reading in readings[:_FILES]]
    said = {
        "contest": contest and contest.pk,
        "link": entry and entry.private_path,
        "other_bands": [(other.title, bands(other)) for other in during[:3]],
        "any_log": bool(logs) and contest is None,
    }
    while True:
        packed = signing.dumps(
            said | {"files": files, "more": len(readings) - len(files)}, salt=_SALT, compress=True
        )
        if len(packed) <= _LONGEST or not files:
            return reverse("unusable", args=[packed])
        files.pop()


def _about(reading: Reading, contest: Contest | None) -> dict[str, Any]:
    log, errors = reading.log, [one for one in reading.findings if one.severity is Severity.ERROR]
    shown: list[Finding] = Submission(reading).errors(contest) if contest else errors
    facts = [log.call, log.band, qso_days(log)] if reading.format else []
    return {
        "name": log.file[-100:],
        "facts": " · ".join(filter(None, facts)),
        "findings": [to_json(finding) for finding in shown[:_FINDINGS]],
    }


@csrf_exempt
@private
def unusable(request: HttpRequest, packed: str) -> HttpResponse:
    try:
        said = signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        raise Http404 from None
    contest = Contest.objects.filter(pk=said["contest"]).first()
    return render(request, "entering/uploads/unusable.html", said | {"contest": contest})
