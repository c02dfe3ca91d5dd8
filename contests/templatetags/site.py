"""The society's name, look and words. Tags, since mail and error pages are drawn without a request."""

from django import template

from contests.common.markdown import markdown, summary
from contests.common.site import current_site
from contests.models import News
from contests.results.notes import notes_of_contest, notes_of_series

_NEWS_ON_HOME_PAGE = 3

register = template.Library()
register.filter(markdown)
register.filter(summary)
register.simple_tag(current_site)
register.simple_tag(notes_of_contest)
register.simple_tag(notes_of_series)


@register.simple_tag
def latest_news() -> list[News]:
    return list(News.objects.all()[:_NEWS_ON_HOME_PAGE])
