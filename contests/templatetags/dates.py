"""Takes the place of Django's `date` filter in every template, so that a pattern follows the language."""

import datetime

from django import template
from django.template import defaultfilters

from contests.common.dates import day

register = template.Library()


@register.filter(expects_localtime=True)
def date(value: object, pattern: str | None = None) -> str:
    if isinstance(value, datetime.date) and pattern and not pattern.endswith("_FORMAT"):
        return day(value, pattern)
    return defaultfilters.date(value, pattern)  # type: ignore[arg-type]
