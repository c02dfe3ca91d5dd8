"""Logs that come from no logging program: the page for typing one, and the ATV template."""

from datetime import timedelta
from functools import lru_cache
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from contests.common.guards import contest_at, posted, private
from contests.common.refusal import RefusedError
from contests.common.voice import voice
from contests.entering.paper.forms import PaperForm, column_labels
from contests.entering.private_page.views import entry_at
from contests.entering.uploads.actions import store_upload
from contests.models import Contest, Entry
from scoring.evidence import Qso, qsos_of
from scoring.log import Mode, from_minute
from scoring.readers.typed import as_typed
from scoring.results import CHECK_LOG
from scoring.rulebook import Rulebook
from scoring.sentences import explain
from scoring.verdicts import Verdict
from scoring.writers.atv import atv_template

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_REPORTS = {"ATV": "P5", "MGM": "-10", "CW": "599"}
_EXTRAS = {"postcode": "OX", "code": "2741", "text": "ABC", "none": "-"}


# As with dropped files, nothing rests on a cookie. Nor may a long log be lost to one that has expired.
@csrf_exempt
@private
@require_http_methods(["GET", "HEAD", "POST"])
def type_log(request: HttpRequest, slug: str) -> HttpResponse:
    return _typing(request, contest_at(slug), None)


@csrf_exempt
@private
@require_http_methods(["GET", "HEAD", "POST"])
def retype_log(request: HttpRequest, token: str) -> HttpResponse:
    entry = entry_at(token)
    return _typing(request, entry.contest, entry)


def _typing(request: HttpRequest, contest: Contest, entry: Entry | None) -> HttpResponse:
    form = PaperForm(posted(request), contest, _standing(entry) if entry else None)
    if form.is_valid():
        try:
            return redirect(
                store_upload([form.as_edi()], contest, entry, address=request.META["REMOTE_ADDR"])
            )
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    rulebook, first = contest.rulebook, contest.starts_at.date()
    days = ((contest.ends_at - timedelta(minutes=1)).date() - first).days + 1
    modes = {band: rulebook.operating.modes_on(band) for band in rulebook.bands}
    context = {
        "contest": contest,
        "entry": entry,
        "form": form,
        "columns": column_labels(rulebook),
        "days": [first + timedelta(days=day) for day in range(min(days, 31))],
        "modes": list(dict.fromkeys(mode for band in modes.values() for mode in band)),
        "all_modes": " ".join(mode.label for mode in Mode if mode),
        "example": _example(contest),
        "draft": f"paper:{contest.slug}:{entry.current_id if entry else ''}",
    }
    return render(request, "entering/paper/paper.html", context)


def _standing(entry: Entry) -> dict[str, Any]:
    if not (version := entry.current):
        return {}
    log = version.log
    return {
        **version.header,
        "section": CHECK_LOG if version.check_log else next(iter(version.sections or ()), ""),
        "power": log.power and f"{log.power:g}",
        "operators": "" if log.operators == (log.call,) else " ".join(log.operators),
        "email": entry.email,
        "qsos": as_typed(log, entry.contest.rulebook),
    }


def _example(contest: Contest) -> str:
    rulebook = contest.rulebook
    mode = rulebook.operating.modes[0]
    report = _REPORTS.get(mode, "59")
    values = {
        "sent_report": report,
        "sent_serial": "001",
        "received_report": report,
        "received_serial": "017",
        "locator": "JO65FR"[: rulebook.exchange.locator_length],
        "exchange": _EXTRAS[rulebook.extra],
    }
    return " ".join(
        [f"{contest.starts_at:%H%M}", "OZ0AAA", mode, *map(values.__getitem__, column_labels(rulebook))]
    )


@csrf_exempt
@private
@require_POST
def figures(request: HttpRequest, slug: str) -> HttpResponse:
    """What the engine makes of the form so far, by line. It stores nothing, and looks at no other log."""
    form = PaperForm(request.POST, contest_at(slug))
    form.is_valid()
    lines: dict[int, dict[str, Any]] = {
        line: {"problem": voice(text)} for line, text in form.problems.items()
    }
    if not (claimed := form.claimed()):
        return JsonResponse({"lines": lines, "score": None})
    for qso in qsos_of(claimed):
        lines[qso.record.line] = _figures(qso, form.contest.rulebook)
    for line, minute in claimed.log.records[["line", "minute"]].tolist():
        lines[line]["date"] = f"{from_minute(minute):%Y-%m-%d}"
    return JsonResponse({"lines": lines, "score": claimed.summary.score, "qsos": claimed.summary.qsos})


def _figures(qso: Qso, rulebook: Rulebook) -> dict[str, Any]:
    found: dict[str, Any] = {"km": qso.km, "points": qso.points}
    if qso.verdict == Verdict.DUPE:
        message = _("This is a duplicate of QSO %(number)s. Keep it in the log. It gets 0 points.") % {
            "number": qso.earlier_line
        }
        return found | {"dupe": True, "problem": message}
    return found if qso.verdict.counts else found | {"problem": explain(qso, rulebook, voice)}


@require_safe
def template(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    if contest.rulebook.extra != "code":
        raise Http404
    disposition = content_disposition_header(True, f"{contest.slug}-log.xlsx") or ""
    return HttpResponse(
        _template(contest.title),
        content_type=_XLSX,
        headers={"Content-Disposition": disposition},
    )


@lru_cache(maxsize=16)
def _template(title: str) -> bytes:
    return atv_template(contest_name=title)
