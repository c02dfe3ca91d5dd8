"""Sending logs: drop the files, check what was read, get a receipt."""

from collections.abc import Iterable
from datetime import timedelta

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from contests.common.guards import contest_at, posted, private
from contests.common.lookups import row_of, rows_of
from contests.common.refusal import RefusedError
from contests.entering.senders.devices import Browser
from contests.entering.senders.keys import Keys
from contests.entering.submission import Submission
from contests.entering.uploads import actions, unusable
from contests.entering.uploads.allowance import TooOftenError
from contests.entering.uploads.review import Review
from contests.entering.uploads.sending import Origin, send_logs
from contests.entering.uploads.shifts import shift_upload
from contests.models import Contest, Entry, Phase, Upload, Version
from contests.models.upload import ENTRANTS_CHANNELS

_RECEIPT_ON_SHARED = timedelta(minutes=10)


# Storing files rests on no cookie, so there is nothing to forge, and public pages need set none.
@csrf_exempt
@private
@require_http_methods(["GET", "HEAD", "POST"])
def drop(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    contest = contest_at(slug) if slug else None
    back = contest.get_absolute_url() if contest else "/"
    return receive(request, dropped(request), back, contest) if request.method == "POST" else redirect(back)


def dropped(request: HttpRequest) -> Iterable[tuple[str, bytes]]:
    files = request.FILES.getlist("files")
    if sum(file.size or 0 for file in files) > actions.RAW_BYTES:
        raise actions.too_much()
    yield from ((file.name or "", file.read()) for file in files)


def receive(
    request: HttpRequest,
    files: Iterable[tuple[str, bytes]],
    back: str,
    contest: Contest | None,
    entry: Entry | None = None,
) -> HttpResponse:
    try:
        return redirect(actions.store_upload(files, contest, entry, address=request.META["REMOTE_ADDR"]))
    except actions.UnusableError as refusal:
        return redirect(unusable.address_for(refusal.readings, contest, entry))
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
    upload = row_of(Upload, "contest", token=token)
    if upload is None or upload.channel not in ENTRANTS_CHANNELS:
        raise Http404
    browser = Browser.of(request)
    if upload.confirmed_at:
        response = redirect(upload) if request.method == "POST" else _receipt(request, upload, browser)
    elif upload.contest is None or "contest" in request.POST:
        response = _choose_contest(request, upload)
    elif "shift" in request.POST:
        response = _shift(request, upload, upload.contest)
    else:
        response = _review(request, upload, upload.contest, browser)
    return browser.mark(response)


def _review(request: HttpRequest, upload: Upload, contest: Contest, browser: Browser) -> HttpResponse:
    review = Review(upload, contest, posted(request), browser.sender)
    if review.complete():
        return redirect(upload)
    if submissions := review.submissions():
        try:
            _send(request, review, submissions, browser)
            return redirect(upload)
        except RefusedError as refusal:
            review.sender.add_error(None, str(refusal))
    if request.method == "POST" and Upload.objects.filter(pk=upload.pk).exclude(confirmed_at=None).exists():
        return redirect(upload)  # The first of two clicks has sent it meanwhile.
    fitting = actions.contests_for(card.reading.log for card in review.refused) if not review.ready else []
    context = {
        "contest": contest,
        "review": review,
        "elsewhere": [other for other in fitting if other != contest],
    }
    return render(request, "entering/uploads/review.html", context)


def _send(request: HttpRequest, review: Review, submissions: list[Submission], browser: Browser) -> None:
    answers = review.sender.cleaned_data
    if not answers["shared"]:
        browser.remember()
    sender = browser.sender
    # Whoever a shared computer remembers may be somebody else, who must not be given this log.
    if answers["shared"] and sender and not review.regular:
        sender = None
    origin = Origin(request.META["REMOTE_ADDR"], sender, browser.digest, answers["join"])
    send_logs(review.contest, review.upload, submissions, answers["email"], origin)
    if answers["shared"]:
        browser.forget()


def _shift(request: HttpRequest, upload: Upload, contest: Contest) -> HttpResponse:
    try:
        shift_upload(upload, contest, actions.readings_of(upload), request.POST["shift"])
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect(upload)


def _choose_contest(request: HttpRequest, upload: Upload) -> HttpResponse:
    readings = actions.readings_of(upload)
    fitting = actions.contests_for(reading.log for reading in readings)
    for contest in fitting:
        if contest.slug == request.POST.get("contest"):
            actions.choose_contest(upload, contest)
            return redirect(upload)
    if not fitting:
        return redirect(unusable.address_for(readings, None, None))
    contests = sorted(fitting, key=lambda contest: contest.phase != Phase.OPEN)
    return render(request, "entering/uploads/choose.html", {"readings": readings, "contests": contests})


def _receipt(request: HttpRequest, upload: Upload, browser: Browser) -> HttpResponse:
    context = {"contest": upload.contest, "upload": upload}
    if not _may_see_receipt(upload, browser):
        return render(request, "entering/uploads/sent.html", context)
    versions = rows_of(Version, "entry", upload_id=upload.pk)
    for version in versions:
        if upload.contest and version.entry.contest_id == upload.contest_id:
            version.entry.contest = upload.contest
    shown = {"versions": versions, "browser": browser}
    return render(request, "entering/uploads/receipt.html", context | shown)


def _may_see_receipt(upload: Upload, browser: Browser) -> bool:
    """Its address is not enough: that stays in a shared computer's history, and a stranger may know it."""
    if not upload.browser:  # It was sent before browsers were told apart, or no browser has its address.
        return True
    just_sent = upload.confirmed_at is not None and timezone.now() - upload.confirmed_at < _RECEIPT_ON_SHARED
    if just_sent and upload.browser == browser.digest:
        return True
    return upload.versions.filter(Keys(browser.sender).own_versions()).exists()
