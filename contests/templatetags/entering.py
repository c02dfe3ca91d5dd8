"""What pages and mails say of sending logs."""

from typing import Any

from django import template
from django.conf import settings

from contests.entering.senders.parties import stands_apart
from contests.exchange.borrowing.actions import possible_lenders
from contests.models import Contest

register = template.Library()
register.filter(stands_apart)


@register.inclusion_tag("entering/mailbox/_by_mail.html")
def logs_by_mail(contest: Contest) -> dict[str, Any]:
    if not settings.MAILBOX:
        return {}
    shares_dates = possible_lenders(contest).exists()
    return {"contest": contest, "address": settings.MAILBOX["address"], "shares_dates": shares_dates}
