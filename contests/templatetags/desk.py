"""Complaints, and the frame of the desk."""

from typing import Any

from django import template

from contests.desk.complaints.actions import complaints_by, complaints_due, complaints_open, published_result
from contests.desk.qso_words import cells, signs
from contests.desk.tabs import frame_of
from contests.models import Contest, Entry

register = template.Library()
register.simple_tag(complaints_due)
register.simple_tag(complaints_open)
register.filter(cells)
register.filter(signs)


@register.inclusion_tag("desk/complaints/_of_entry.html")
def complaints(entry: Entry) -> dict[str, Any]:
    """For the private page alone."""
    contest = entry.contest
    taken = complaints_open(contest) and published_result(entry, contest.publication)
    return {
        "entry": entry,
        "due": complaints_due(contest) if taken else None,
        "complaints": complaints_by(entry),
    }


@register.simple_tag(takes_context=True)
def desk_frame(context: Any, contest: Contest) -> dict[str, Any]:
    request = context["request"]
    return frame_of(request.user, contest, request.resolver_match.url_name)
