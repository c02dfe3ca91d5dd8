"""Parts of a publication, for any page that shows them."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from contests.common.country_names import COUNTRY_NAMES, by_name
from contests.models import Contest, Phase, Publication
from contests.models.ruling import Terms
from contests.results.certificates.issuing import certificates_of
from contests.results.decisions import published
from contests.results.decisions.wording import describe_ruling
from contests.results.received.claims import claims_have_begun
from contests.results.reports.qsos import QsoWriter
from contests.results.sharing import briefs
from contests.results.tables.columns import MEDALS
from contests.runs.changes import Change
from contests.runs.imported import station_of
from scoring.calls import base_call
from scoring.evidence import Qso
from scoring.results import Summary

register = template.Library()


_SCORES_SHOWN = _RANKS_SHOWN = 300


@register.inclusion_tag("results/certificates/_of_entry.html")
def certificates(publication: Publication | None, entry_id: int) -> dict[str, Any]:
    found = certificates_of(publication).filter(entries__contains=[entry_id]) if publication else ()
    return {"certificates": found}


@register.inclusion_tag("results/decisions/changes.html")
def publication_changes(publication: Publication) -> dict[str, Any]:
    return {"changes": published.changes_in(publication)}


@register.inclusion_tag("results/decisions/change_tables.html")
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


@register.inclusion_tag("results/decisions/yellow_cards.html")
def yellow_cards(publication: Publication) -> dict[str, Any]:
    return {"cards": published.yellow_cards_in(publication)}


@register.inclusion_tag("results/decisions/entry_rulings.html")
def entry_rulings(publication: Publication | None, entry_id: int) -> dict[str, Any]:
    return {"rulings": published.rulings_in(publication.run, entry_id) if publication else []}


@register.filter
def described(terms: Terms) -> str:
    return describe_ruling(terms.for_engine())


@register.simple_tag
def side_by_side(qso: Qso, summary: Summary) -> SafeString:
    """`summary` is that of the QSO's own log."""
    return QsoWriter(summary).side_by_side(qso)


@register.simple_tag
def medal(rank: int | None) -> SafeString:
    """Beside words that give the rank. Nothing below the third place."""
    if rank not in MEDALS:
        return SafeString("")
    return format_html('<span class="medal {}" aria-hidden="true">{}</span>', MEDALS[rank], rank)


@register.simple_tag
def log_url(contest: Contest, publication: Publication, entry_id: int, call: str) -> str:
    """Its report. An imported result has none, so its call is looked up in the tables."""
    if publication.source:
        return reverse("publication", args=[contest.slug, publication.number], query={"call": call})
    return reverse("report", args=[contest.slug, publication.number, entry_id])


@register.filter
def country_name(prefix: str) -> str:
    return COUNTRY_NAMES.get(prefix, prefix)


register.simple_tag(briefs.results_in_brief)
register.simple_tag(briefs.log_in_brief)


@register.filter
def has_claims(contest: Contest) -> bool:
    return contest.phase in (Phase.OPEN, Phase.CHECKING) and claims_have_begun(contest)


register.filter(base_call)
register.filter(by_name)
register.filter(station_of)
