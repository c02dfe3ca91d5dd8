"""Rulings, changes, yellow cards and complaints, for the public pages and for the desk's own."""

from typing import Any

from django import template
from django.forms import BaseForm
from django.utils.translation import gettext as _

from contests.actions import complaining
from contests.desk.progress import waiting_for
from contests.desk.wording import describe_ruling
from contests.models import Contest, Entry, Publication
from contests.models.ruling import Terms
from contests.permissions import may_organise
from contests.public import published
from contests.runs.changes import Change

register = template.Library()

_SCORES_SHOWN = _RANKS_SHOWN = 300


@register.inclusion_tag("desk/changes.html")
def publication_changes(publication: Publication) -> dict[str, Any]:
    return {"changes": published.changes_in(publication)}


@register.inclusion_tag("desk/change_tables.html")
def change_tables(rows: list[Change]) -> dict[str, Any]:
    """One ruling can move a thousand stations down a place, so long lists are cut."""
    ranks = [row for row in rows if row.score_before == row.score_after and not row.call_before]
    scores = [row for row in rows if row.score_before != row.score_after or row.call_before]
    return {
        "scores": scores[:_SCORES_SHOWN],
        "more_scores": max(0, len(scores) - _SCORES_SHOWN),
        "ranks": ranks[:_RANKS_SHOWN],
        "more_ranks": max(0, len(ranks) - _RANKS_SHOWN),
        "rank_count": len(ranks),
    }


@register.inclusion_tag("desk/yellow_cards.html")
def yellow_cards(publication: Publication) -> dict[str, Any]:
    return {"cards": published.yellow_cards_in(publication)}


@register.inclusion_tag("desk/entry_rulings.html")
def entry_rulings(publication: Publication | None, entry_id: int) -> dict[str, Any]:
    return {"rulings": published.rulings_in(publication.run, entry_id) if publication else []}


@register.inclusion_tag("desk/complaints.html")
def complaints(entry: Entry) -> dict[str, Any]:
    """For the private page alone."""
    contest = entry.contest
    taken = complaining.complaints_open(contest) and complaining.published_result(entry, contest.publication)
    return {
        "entry": entry,
        "due": complaining.complaints_due(contest) if taken else None,
        "complaints": entry.complaints.all(),
    }


@register.simple_tag
def complaints_open(contest: Contest) -> bool:
    return complaining.complaints_open(contest)


@register.simple_tag(takes_context=True)
def organises(context: Any, contest: Contest) -> bool:
    return may_organise(context["request"].user, contest)


@register.simple_tag(takes_context=True)
def waiting(context: Any, contest: Contest) -> dict[str, int]:
    return waiting_for(context["request"].user, contest)


@register.filter
def described(terms: Terms) -> str:
    return describe_ruling(terms.for_engine())


@register.filter
def plain(form: BaseForm) -> BaseForm:
    """One of django-allauth's forms in the site's manner: no placeholders, and no HTML in hints."""
    for name, field in form.fields.items():
        field.widget.attrs.pop("placeholder", None)
        field.help_text = _("At least 8 characters.") if name == "password1" else ""
        if name in ("login", "email"):
            field.label = _("E-mail")
    return form
