"""Rulings that many entries need alike."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from contests.common.formatting import section_label
from contests.common.refusal import RefusedError
from contests.desk.rulings.actions import start_batch
from contests.desk.rulings.forms import RulingForm
from contests.desk.validation.cases import Case
from contests.models import Entry, Preview, User
from scoring.rulebook import Rulebook
from scoring.rulings import RulingKind

MOST_AT_ONCE = 500

Request = tuple[Entry, RulingKind, dict[str, Any]]  # The last is what the ruling's form takes.


@dataclass(frozen=True, slots=True)
class Unplaced:
    """The entries in no section whose logs say the same."""

    text: str
    cases: list[Case]
    choices: list[tuple[str, str]]


def ready_corrections(cases: Iterable[Case]) -> list[Request]:
    """Those that nobody has dismissed."""
    return [
        (case.entry, doubt.correction.kind, doubt.details | {"reason": doubt.correction.reason})
        for case in cases
        for doubt in case.doubts
        if doubt.correction
    ]


def unplaced(cases: Iterable[Case], rulebook: Rulebook) -> list[Unplaced]:
    """The largest group first."""
    groups = defaultdict(list)
    for case in cases:
        if any(doubt.code == "no_section" for doubt in case.doubts):
            groups[_said(case).casefold()].append(case)
    found = []
    for alike in groups.values():
        codes = dict.fromkeys(code for case in alike for code in rulebook.sections_on(case.entry.band))
        found.append(
            Unplaced(_said(alike[0]), alike, [(code, section_label(rulebook, code)) for code in codes])
        )
    return sorted(found, key=lambda group: -len(group.cases))


def into_section(groups: Iterable[Unplaced], text: str, sections: list[str]) -> list[Request]:
    return [
        (case.entry, RulingKind.SET_SECTION, {"sections": sections, "reason": _why(group.text, sections)})
        for group in groups
        if group.text.casefold() == " ".join(text.split()).casefold()
        for case in group.cases
    ]


def preview_together(requests: list[Request], by: User) -> tuple[Preview, list[str]]:
    """Also gives why some were left out."""
    drafts, left_out = [], []
    for entry, kind, data in requests[:MOST_AT_ONCE]:
        form = RulingForm(data, entry, entry.current, kind) if entry.current else None
        if form and form.is_valid():
            drafts.append(form.draft())
        else:
            errors = [str(error) for errors in form.errors.values() for error in errors] if form else []
            left_out.append(f"{entry}: {' '.join(errors) or _('This entry has no accepted log.')}")
    if len(requests) > MOST_AT_ONCE:
        left_out.append(_("One preview holds at most %s rulings. The rest can follow.") % MOST_AT_ONCE)
    if left_out and not drafts:
        raise RefusedError(" ".join(left_out))
    preview, refused = start_batch(drafts, by)
    return preview, left_out + refused


def _said(case: Case) -> str:
    return " ".join(case.entry.current.header["section"].split()) if case.entry.current else ""


def _why(text: str, sections: list[str]) -> str:
    """The log's own words stay out of it: the reason is public for good, and they could be anything."""
    if not text:
        return _("The log names no section, and is entered in %s.") % ", ".join(sections)
    return _("The section that the log names is read as %s.") % ", ".join(sections)
