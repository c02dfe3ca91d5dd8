"""Lists an entry's certificates on any page."""

from typing import Any

from django import template

from contests.certificates.issuing import certificates_of
from contests.models import Publication

register = template.Library()


@register.inclusion_tag("certificates/_of_entry.html")
def certificates(publication: Publication | None, entry_id: int) -> dict[str, Any]:
    found = certificates_of(publication).filter(entries__contains=[entry_id]) if publication else ()
    return {"certificates": found}
