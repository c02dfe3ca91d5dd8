from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from contests.common.guards import posted, private
from contests.common.refusal import RefusedError
from contests.entering.trying.actions import try_files
from contests.entering.trying.forms import TryForm
from contests.entering.uploads.allowance import TooOftenError
from contests.entering.uploads.views import dropped


# It reads no cookie and changes nothing, so there is nothing to forge.
@csrf_exempt
@private
@require_http_methods(["GET", "HEAD", "POST"])
def try_log(request: HttpRequest) -> HttpResponse:
    form, outcome, refusal = TryForm(posted(request), request.GET.get("contest", "")), None, None
    if form.is_valid():
        try:
            outcome = try_files(dropped(request), form.chosen, form.answers, request.META["REMOTE_ADDR"])
        except RefusedError as error:
            refusal = error
    context = {"form": form, "outcome": outcome, "refusal": refusal}
    response = render(request, "entering/trying/try.html", context)
    if isinstance(refusal, TooOftenError):
        response.status_code = 429
        response["Retry-After"] = refusal.seconds
    return response
