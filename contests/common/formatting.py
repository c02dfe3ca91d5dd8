"""Times, numbers and sections as the site writes them."""

from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from math import floor, log10
from typing import Any

import numpy as np
from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contests.common.dates import day, span
from contests.common.habits import decimal, is_english
from contests.common.voice import titled
from contests.models import Contest, Version
from scoring.dating import dated_minutes
from scoring.entries import Declarations
from scoring.findings import Finding
from scoring.log import BLANK, Log, from_minute
from scoring.rulebook import Rulebook
from scoring.sections import Placement, place
from scoring.storage import from_json, to_json


def section_label(rulebook: Rulebook, code: str) -> str:
    section = rulebook.sections.get(code)
    return f"{code}: {titled(section.title)}" if section and section.title else code


def placement_of(version: Version, contest: Contest) -> Placement:
    log = Log(**version.header | {"operators": tuple(version.header["operators"])})
    chosen = None if version.sections is None else tuple(version.sections)
    return place(contest.rulebook, log, from_json(Declarations, version.declared), chosen)


def utc(time: datetime) -> str:
    return format_html('<time datetime="{}">{}</time>', time.isoformat(), utc_text(time))


def utc_text(time: datetime) -> str:
    return f"{day(time, 'j M Y, H:i')} UTC"


def days(contest: Contest) -> str:
    return span(contest.starts_at, contest.ends_at - datetime.resolution)


def qso_days(log: Log) -> str:
    minutes = dated_minutes([log])
    return span(from_minute(minutes.min()), from_minute(minutes.max())) if len(minutes) else ""


def with_qsos(findings: Iterable[Finding | dict[str, Any]], log: Log) -> list[dict[str, Any]]:
    """By line, each with its QSO's time and call: a phone has no way to look up a line."""
    found = [each if isinstance(each, dict) else to_json(each) for each in findings]
    rows = log.records[np.isin(log.records["line"], [each["line"] or 0 for each in found])]
    qsos = {
        line: f"{'' if minute == BLANK else format(from_minute(minute), '%H:%M')} {call.decode()}".strip()
        for line, minute, call in rows[["line", "minute", "call"]].tolist()
    }
    found.sort(key=lambda each: each["line"] or 0)
    return [each | {"qso": qsos.get(each["line"])} for each in found]


def bands(contest: Contest) -> str:
    names = list(contest.rulebook.bands)
    if len(names) <= 4:
        return ", ".join(names)
    text = ngettext("%(count)s band, %(low)s to %(high)s", "%(count)s bands, %(low)s to %(high)s", len(names))
    return text % {"count": len(names), "low": names[0], "high": names[-1]}


def nth(place: int) -> str:
    """`2nd` in English. Other languages' ordinals depend on the noun, so their sentences add the ending."""
    return str(ordinal(place)) if is_english() else str(place)


def number(value: int | None) -> str:
    """Digits in threes with narrow spaces between, since a comma is a decimal sign to most of Europe."""
    return "–" if value is None else f"{value:,}".replace(",", "\u202f")


def fraction(value: str | Fraction | int, places: int | None = None) -> str:
    """To so many decimal places, or else to six digits that matter, however small it is."""
    exact = float(Fraction(value))
    if places is None:
        places = max(0, 5 - floor(log10(exact))) if exact > 0 else 0
    text = f"{exact:.{places}f}"
    return decimal(text.rstrip("0").rstrip(".") if places else text)


def sections_in(version: Version, contest: Contest) -> str:
    """What this version enters, in words."""
    if version.check_log:
        return _("Borrowed check log") if version.borrowed else _("Check log")
    placement = placement_of(version, contest)
    if placement.check_log:
        return _("Check log")
    return "; ".join(section_label(contest.rulebook, code) for code in placement.sections) or _("No section")


def oneline(text: str) -> str:
    """For a mail's subject."""
    return " ".join(text.split())


def standing(code: str) -> str:
    """Why a log is in no table."""
    words = {
        "check_log": _("Check log"),
        "borrowed": _("Borrowed check log"),
        "disqualified": _("Disqualified"),
    }
    return words.get(code, _("Not ranked"))
