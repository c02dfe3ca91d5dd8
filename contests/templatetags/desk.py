"""Complaints, and what waits at the desk."""

from typing import Any

from django import template

from contests.common.permissions import may_organise
from contests.desk.complaints.actions import complaints_due, complaints_open, published_result
from contests.desk.progress import waiting_for
from contests.models import Contest, Entry

register = template.Library()
register.simple_tag(complaints_open)


@register.inclusion_tag("desk/complaints/_of_entry.html")
def complaints(entry: Entry) -> dict[str, Any]:
    """For the private page alone."""
    contest = entry.contest
    taken = complaints_open(contest) and published_result(entry, contest.publication)
    return {
        "entry": entry,
        "due": complaints_due(contest) if taken else None,
        "complaints": entry.complaints.all(),
    }


@register.simple_tag(takes_context=True)
def organises(context: Any, contest: Contest) -> bool:
    return may_organise(context["request"].user, contest)


@register.simple_tag(takes_context=True)
def waiting(context: Any, contest: Contest) -> dict[str, int]:
    return waiting_for(context["request"].user, contest)
