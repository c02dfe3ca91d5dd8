"""What only the demo site has."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse

from contests.desk.logs import download
from contests.models import Channel, UploadedFile


def sample_log(request: HttpRequest) -> HttpResponse:
    file = UploadedFile.objects.filter(upload__channel=Channel.SAMPLE).last() if settings.DEMO else None
    if file is None:
        raise Http404
    return download(file)
