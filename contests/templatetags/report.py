"""A QSO's evidence, for any page that shows it."""

from django import template
from django.utils.safestring import SafeString

from contests.reports.qsos import QsoWriter
from scoring.evidence import Qso
from scoring.results import Summary

register = template.Library()


@register.simple_tag
def side_by_side(qso: Qso, summary: Summary) -> SafeString:
    """`summary` is that of the QSO's own log."""
    return QsoWriter(summary).side_by_side(qso)
