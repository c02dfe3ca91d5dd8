"""Entrants who send simulated logs through a site's own upload form."""

import re
from dataclasses import dataclass
from datetime import timedelta
from html import unescape
from typing import TYPE_CHECKING

import httpx

from benchmarks.processes import BenchmarkError
from scoring.log import Log
from scoring.simulation.files import edi_file

if TYPE_CHECKING:
    from contests.models import Contest

_INPUT = re.compile(r"<input ([^>]*)>")
_ATTRIBUTE = re.compile(r'([\w-]+)(?:="([^"]*)")?')
_SELECTED = re.compile(r'<select name="([^"]+)"(?:(?!</select>).)*?<option value="([^"]*)" selected', re.S)
_FILL_IN = {"power": "100", "antenna": "Yagi"}


@dataclass(frozen=True, slots=True)
class Receipt:
    token: str  # The upload's.
    data: bytes
    latencies: list[float]  # Of each request, in seconds.


def open_for_logs(contest: "Contest") -> None:
    from django.utils import timezone

    contest.logs_due = timezone.now() + timedelta(days=1)
    contest.save(update_fields=["logs_due"])


def visitor(port: int) -> httpx.Client:
    return httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60, trust_env=False, verify=False)


def send(client: httpx.Client, slug: str, log: Log) -> Receipt:
    """Drop the file, read the form, send it, and read the receipt."""
    data, latencies = edi_file(log, "Simulated"), []
    client.cookies.clear()  # Each entrant has a browser of their own.

    def answered(response: httpx.Response, status: int) -> httpx.Response:
        latencies.append(response.elapsed.total_seconds())
        if response.status_code != status:
            raise BenchmarkError(f"{log.file}: step {len(latencies)} answered {response.status_code}.")
        return response

    path = answered(client.post(f"/contests/{slug}/upload/", files={"files": (log.file, data)}), 302).headers[
        "location"
    ]
    answers = _form(answered(client.get(path), 200).text)
    answers |= {"email": f"{log.call.replace('/', '-')}@example.org".lower(), "declaration": "on"}
    answered(client.post(path, data=answers), 302)
    if "/entry/" not in answered(client.get(path), 200).text:
        raise BenchmarkError(f"{log.file}: the receipt has no private link.")
    return Receipt(path.split("/")[-2], data, latencies)


def _form(page: str) -> dict[str, str]:
    """What a browser would send, with the blanks filled in."""
    values = dict(_SELECTED.findall(page))
    for tag in _INPUT.findall(page):
        field = dict(_ATTRIBUTE.findall(tag))
        if "name" in field and (field.get("type") not in ("checkbox", "radio") or "checked" in field):
            blank = "on" if "checked" in field else _FILL_IN.get(field["name"].rpartition("-")[2], "")
            values[field["name"]] = unescape(field.get("value") or blank)
    return values


def missing(receipts: list[Receipt]) -> int:
    """Receipts for which the database lacks the very bytes, or does not have exactly one version."""
    from django.db.models import Count

    from contests.models import UploadedFile

    files = UploadedFile.objects.filter(upload__token__in=[receipt.token for receipt in receipts])
    rows = files.annotate(logs=Count("upload__versions")).values_list("upload__token", "data", "logs")
    stored = {token: (bytes(data), logs) for token, data, logs in rows}
    return sum(stored.get(receipt.token) != (receipt.data, 1) for receipt in receipts)
