"""What a publication says of text that was struck from it."""

from collections import defaultdict
from typing import Any

from django import template

from contests.models import Publication
from contests.models.redaction import Redaction

register = template.Library()


@register.inclusion_tag("desk/erasure/_redactions.html")
def redactions(publication: Publication | None, entry_id: int | None = None) -> dict[str, Any]:
    if publication is None:
        return {}
    made = Redaction.objects.filter(
        entry__results__run=publication.run_id, made_at__gt=publication.published_at
    )
    fields = defaultdict(list)
    for one in (made.filter(entry=entry_id) if entry_id else made).select_related("entry"):
        fields[one.entry.station, one.made_at.date()].append(one.get_field_display())
    return {"struck": [(call, ", ".join(sorted(set(names))), day) for (call, day), names in fields.items()]}
