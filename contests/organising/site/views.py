"""Until the site has a contest, saving one page leads on to the next, and at last to the first contest."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_administrator, posted
from contests.common.site import change_site, remember_site, stored_site
from contests.models import Contest, News
from contests.organising.site.actions import save_settings
from contests.organising.site.forms import NewsForm, PagesForm, SettingsForm


def _is_first_start() -> bool:
    return not Contest.objects.exists()


@for_administrator
def settings(request: HttpRequest) -> HttpResponse:
    remember_site(site := stored_site())  # Another process may have saved them a moment ago.
    form, first = SettingsForm(posted(request), request.FILES, site), _is_first_start()
    if form.is_valid():
        save_settings(**form.changes())
        messages.success(request, _("The settings have been saved."))
        return redirect("site-pages" if first else "site-settings")
    return render(request, "organising/site/settings.html", {"form": form, "first_start": first})


@for_administrator
def pages(request: HttpRequest) -> HttpResponse:
    remember_site(site := stored_site())
    form, first = PagesForm(posted(request), initial=vars(site)), _is_first_start()
    if form.is_to_be_saved():
        change_site(**form.cleaned_data)
        saved = (
            _("The site is set up. Now create your first contest.")
            if first
            else _("The pages have been saved.")
        )
        messages.success(request, saved)
        return redirect("new-contest" if first else "site-pages")
    return render(request, "organising/site/pages.html", {"form": form, "first_start": first})


@for_administrator
def news(request: HttpRequest, news_id: int | None = None) -> HttpResponse:
    item = None if news_id is None else get_object_or_404(News, pk=news_id)
    form = NewsForm(posted(request), initial=vars(item) if item else None)
    if form.is_to_be_saved():
        if item:
            News.objects.filter(pk=item.pk).update(**form.cleaned_data)
        elif not News.objects.filter(**form.cleaned_data).exists():  # A double click.
            News.objects.create(**form.cleaned_data)
        messages.success(request, _("The news has been published."))
        return redirect("site-news")
    context = {"form": form, "item": item, "items": News.objects.defer("text")}
    return render(request, "organising/site/news.html", context)


@for_administrator
@require_POST
def delete_news(request: HttpRequest, news_id: int) -> HttpResponse:
    News.objects.filter(pk=news_id).delete()
    messages.success(request, _("The news has been deleted."))
    return redirect("site-news")
