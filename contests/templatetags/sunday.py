"""A log as its sender sees it, for the receipt and the private page."""

from typing import Any

from django import template

from contests.entering.sharing.own_log import claimed_log, own_soapbox
from contests.models import Version

register = template.Library()

_MOST_ON_A_PAGE = 8  # One upload can hold a whole club's logs, and each map takes a while.


@register.inclusion_tag("entering/sharing/_own_log.html", takes_context=True)
def own_log(context: Any, version: Version, link: str = "") -> dict[str, Any]:
    """`link` is the private link of the version's sender, if they have one."""
    number = context.get("forloop", {}).get("counter", 1)
    if number > _MOST_ON_A_PAGE:
        return {}
    entry = version.entry
    contest, stands = entry.contest, bool(link) and entry.current_id == version.pk
    shown: dict[str, Any] = {"contest": contest, "version": version, "stands": stands, "first": number == 1}
    if not (stands and contest.publication_id):  # From then on there is the report.
        shown |= claimed_log(contest, version, stands=stands)
    return shown | (own_soapbox(contest, entry) if stands else {})
