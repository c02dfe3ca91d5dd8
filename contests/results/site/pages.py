"""About, privacy and the news."""

from django.conf import settings
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from contests.models import News
from contests.results.tables.choosing import page_number

_NEWS_A_PAGE = 20


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    return render(request, "results/site/about.html")


@require_safe
def privacy(request: HttpRequest) -> HttpResponse:
    """The account follows the operator's settings. A test holds its fixed periods and cookies to the code."""
    context = {
        "keep_days": settings.KEEP_PERSONAL_DATA_DAYS,
        "backups": settings.BACKUPS_KEPT,
        "mailbox": bool(settings.MAILBOX),
        "mail_as_files": not settings.EMAIL_HOST,
        "language_cookie": settings.LANGUAGE_COOKIE_NAME,
    }
    return render(request, "results/site/privacy.html", context)


@require_safe
def news(request: HttpRequest) -> HttpResponse:
    page = Paginator(News.objects.all(), _NEWS_A_PAGE).get_page(page_number(request.GET))
    return render(request, "results/site/news.html", {"page": page})


@require_safe
def news_item(request: HttpRequest, news_id: int) -> HttpResponse:
    return render(request, "results/site/news_item.html", {"item": get_object_or_404(News, pk=news_id)})
