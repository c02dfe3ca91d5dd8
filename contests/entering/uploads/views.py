"""Sending logs: drop the files, check what was read, get a receipt."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from contests.common.guards import contest_at, private
from contests.common.refusal import RefusedError
from contests.entering.uploads import actions
from contests.entering.uploads.allowance import TooOftenError
from contests.entering.uploads.review import Review
from contests.entering.uploads.sending import send_logs
from contests.models import Contest, Entry, Phase, Upload
from contests.models.upload import ENTRANTS_CHANNELS


# Storing files rests on no cookie, so there is nothing to forge, and public pages need set none.
@csrf_exempt
@private
@require_http_methods(["GET", "HEAD", "POST"])
def drop(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    contest = contest_at(slug) if slug else None
    back = contest.get_absolute_url() if contest else "/"
    return receive_files(request, back, contest) if request.method == "POST" else redirect(back)


def receive_files(
    request: HttpRequest, back: str, contest: Contest | None, entry: Entry | None = None
) -> HttpResponse:
    files = request.FILES.getlist("files")
    try:
        if sum(file.size or 0 for file in files) > actions.MAX_MIB * 2**20:
            raise actions.too_much()
        named = ((file.name or "", file.read()) for file in files)
        return redirect(actions.store_upload(named, contest, entry, address=request.META["REMOTE_ADDR"]))
    except TooOftenError as refusal:
        response = render(
            request, "entering/uploads/refused.html", {"message": refusal, "back": back}, status=429
        )
        response["Retry-After"] = refusal.seconds
        return response
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(back)


@private
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, token: str) -> HttpResponse:
    upload = get_object_or_404(
        Upload.objects.select_related("contest__publication"),
        token=token,
        channel__in=ENTRANTS_CHANNELS,
    )
    if upload.confirmed_at:
        return redirect(upload) if request.method == "POST" else _receipt(request, upload)
    if upload.contest is None or "contest" in request.POST:
        return _choose_contest(request, upload)
    review = Review(upload, upload.contest, request.POST if request.method == "POST" else None)
    if review.complete():
        return redirect(upload)
    if submissions := review.submissions():
        try:
            send_logs(upload.contest, upload, submissions, review.sender.cleaned_data["email"])
            return redirect(upload)
        except RefusedError as refusal:
            review.sender.add_error(None, str(refusal))
    fitting = actions.contests_for(card.reading.log for card in review.refused) if not review.ready else []
    context = {
        "contest": upload.contest,
        "review": review,
        "elsewhere": [contest for contest in fitting if contest != upload.contest],
    }
    return render(request, "entering/uploads/review.html", context)


def _choose_contest(request: HttpRequest, upload: Upload) -> HttpResponse:
    readings = actions.readings_of(upload)
    fitting = actions.contests_for(reading.log for reading in readings)
    for contest in fitting:
        if contest.slug == request.POST.get("contest"):
            actions.choose_contest(upload, contest)
            return redirect(upload)
    context = {
        "readings": readings,
        "contests": sorted(fitting, key=lambda contest: contest.phase != Phase.OPEN),
        "other_bands": not fitting and actions.contests_during(readings[0].log),
        "any_log": any(reading.usable or reading.missing for reading in readings),
    }
    return render(request, "entering/uploads/choose.html", context)


def _receipt(request: HttpRequest, upload: Upload) -> HttpResponse:
    versions = upload.versions.select_related("entry").defer("records")
    return render(
        request,
        "entering/uploads/receipt.html",
        {"contest": upload.contest, "upload": upload, "versions": versions},
    )
