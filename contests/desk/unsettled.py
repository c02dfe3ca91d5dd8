"""What is still in doubt in a contest. Publishing warns of it, and the autopilot stops for it."""

from collections import defaultdict
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from contests.common.formatting import number
from contests.desk.validation.cases import cases_of
from contests.models import Contest, Entry
from contests.runs.working import working_run

_NAMED = 8


@dataclass(frozen=True, slots=True)
class Unsettled:
    entry: Entry
    call: str
    code: str
    message: str
    at_stake: int
    award: bool  # Whether it could change one.
    correctable: bool
    path: str

    def __str__(self) -> str:
        return f"{self.call}, {self.entry.band}: {self.message}"


def unsettled(contest: Contest) -> list[Unsettled]:
    """Every open doubt in the newest run, whether or not its entry is validated. The gravest come first."""
    cases = cases_of(contest.entries.all(), working_run(contest))
    found = [(doubt, case) for case in cases for doubt in case.doubts]
    return [
        Unsettled(
            case.entry,
            case.call,
            doubt.code,
            doubt.message,
            doubt.at_stake,
            doubt.award,
            doubt.correction is not None,
            reverse("entry-versions", args=[contest.slug, case.entry.pk]),
        )
        for doubt, case in sorted(found, key=lambda pair: (pair[0].reach, -pair[0].at_stake))
    ]


def awards_at_stake(contest: Contest, items: list[Unsettled] | None = None) -> dict[str, str]:
    """A sentence for each kind of thing that could change an award. Empty if no award is in doubt.

    `items` are what to look through, if not all that is unsettled.
    """
    words = {
        "held_upload": _("A held log could change an award: %s."),
        "complaint": _("A complaint without an answer could change an award: %s."),
        "proposal": _("A proposed penalty could change an award: %s."),
        "no_section": _("An entry in no section could win an award: %s."),
        "doubt": _("A doubt could change an award: %s."),
    }
    kinds = defaultdict(list)
    for item in unsettled(contest) if items is None else items:
        if item.award:
            kinds[item.code if item.code in words else "doubt"].append(item)
    return {f"award_{code}": words[code] % _named(items) for code, items in kinds.items()}


def warning_of(contest: Contest) -> str:
    """For any publication. Empty if every doubt has been ruled on or dismissed."""
    items = unsettled(contest)
    if not items:
        return ""
    sentences = [_("Entries with a doubt that is neither ruled on nor dismissed: %s.") % _named(items)]
    if ready := [item.at_stake for item in items if item.correctable]:
        figures = {"count": len(ready), "points": number(sum(ready))}
        sentences.append(
            _("Corrections that are ready: %(count)s, on QSOs worth %(points)s points to both sides.")
            % figures
        )
    return " ".join(sentences)


def _named(items: list[Unsettled]) -> str:
    names = list(dict.fromkeys(f"{item.call} ({item.entry.band})" for item in items))
    if len(names) <= _NAMED:
        return ", ".join(names)
    return _("%(calls)s and %(count)s more") % {
        "calls": ", ".join(names[:_NAMED]),
        "count": len(names) - _NAMED,
    }
