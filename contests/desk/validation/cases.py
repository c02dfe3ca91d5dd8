"""An entry as its manager sees it: its result, and everything about it that is in doubt."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from django.db.models import QuerySet
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from contests.desk.rulings.forms import details_of
from contests.desk.senders.pooling import KEPT_APART, to_join
from contests.desk.validation.stakes import Place, Reach, Stakes, stakes_in
from contests.models import Complaint, Entry, Proposal, ProposalStatus, Ruling, Run, Status, Version
from contests.models.desk import Dismissal
from contests.models.ruling import KIND_LABELS
from scoring import rulings as engine
from scoring.results import Doubt as Raised
from scoring.results import Summary
from scoring.sentences import describe_fault

# What a log shows by itself. Until the deadline, a national manager is told of no other doubt.
_OWN_WORD = frozenset({"no_section", "power", "antenna", "operators", "no_operators"})
# These end with a decision of their own, and cannot be dismissed.
_TO_DECIDE = frozenset({"held_upload", "complaint", "proposal", "lost_ruling", KEPT_APART})
_UNREAD = tuple(f"current__{name}" for name in ("records", "findings", "answers", "file_names"))
_GROWTH = 1.1  # A dismissed doubt comes back beyond this. Rulings on partners move each price a little.
_CLAIM = "entry__current__claimed_score"


@dataclass(frozen=True, slots=True)
class Doubt:
    """One of the engine's doubts, or something that waits at the desk."""

    code: str
    key: str
    message: str
    at_stake: int
    reach: Reach
    lines: tuple[int, ...] = ()
    correction: engine.Ruling | None = None  # Its reason describes the fault.
    dismissal: Dismissal | None = None

    @property
    def award(self) -> bool:
        return self.reach == Reach.AWARD

    @property
    def could_change(self) -> str:
        return self.reach.name.lower()

    @property
    def can_be_dismissed(self) -> bool:
        return self.code not in _TO_DECIDE

    @property
    def needs_a_note(self) -> bool:
        """To dismiss it."""
        return self.award or self.correction is not None

    @property
    def details(self) -> dict[str, str]:
        """What to post for a preview of its correction."""
        details = details_of(self.correction) if self.correction else {}
        return {name: str(value) for name, value in details.items()}

    @property
    def query(self) -> str:
        """Fills in the form for its correction."""
        return urlencode(self.details | {"reason": self.correction.reason if self.correction else ""})

    @property
    def label(self) -> str:
        return str(KIND_LABELS[self.correction.kind]) if self.correction else ""


@dataclass(frozen=True, slots=True)
class Case:
    entry: Entry
    summary: Summary | None = None  # None until the log that stands has been checked, or may be shown so.
    places: list[Place] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)  # Open ones, gravest first.
    dismissed: list[Doubt] = field(default_factory=list)
    checked: bool = False  # Otherwise it may have doubts that nobody knows yet.

    @property
    def call(self) -> str:
        if self.summary:
            return self.summary.call
        return str(self.entry.current.header["call"]) if self.entry.current else self.entry.station

    @property
    def place(self) -> Place | None:
        return self.places[0] if self.places else None

    @property
    def awards(self) -> list[str]:
        return [f"{title}, {place.table.name}" for place in self.places for title in place.titles]

    @property
    def suggestions(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.correction]

    @property
    def corrections(self) -> list[Doubt]:
        """Dismissed ones too."""
        return [doubt for doubt in (*self.doubts, *self.dismissed) if doubt.correction]

    @property
    def dismissible(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.can_be_dismissed]

    @property
    def tokens(self) -> list[str]:
        """For a form: the doubts on show, each with its price."""
        return [f"{doubt.at_stake} {self.entry.current_id} {doubt.key}" for doubt in self.dismissible]

    def seen_among(self, tokens: Collection[str]) -> list[Doubt]:
        parts = (token.partition(" ") for token in tokens)
        prices = {name: int(price[:18]) for price, _space, name in parts if price.isdecimal()}
        return [
            doubt
            for doubt in self.dismissible
            if doubt.at_stake <= prices.get(f"{self.entry.current_id} {doubt.key}", -1) * _GROWTH
        ]

    @property
    def is_slight(self) -> bool:
        """Whether its doubts may be dismissed together with other entries'."""
        grave = (
            doubt.reach < Reach.PLACE or doubt.correction or doubt.code == "no_section"
            for doubt in self.doubts
        )
        return self.checked and self.doubts == self.dismissible and not (self.awards or any(grave))

    @property
    def needs_a_note(self) -> bool:
        return any(doubt.needs_a_note for doubt in self.dismissible)

    @property
    def to_validate(self) -> bool:
        current = self.entry.current
        return current is not None and not current.borrowed and not self.entry.is_validated


def cases_of(entries: QuerySet[Entry], run: Run | None, *, cross_checked: bool = True) -> list[Case]:
    """Without `cross_checked`, nothing in them comes from another station's log."""
    stakes = stakes_in(run) if run else None
    waiting: dict[int, list[Doubt]] = defaultdict(list)
    for key, doubt in _at_the_desk(entries, run, stakes if cross_checked else None):
        waiting[key].append(doubt)
    made = Dismissal.objects.filter(version__in=entries.values("current")).select_related("author")
    dismissals = {(one.version_id, one.key): one for one in made}
    cases = []
    for entry in entries.select_related("current").prefetch_related("society").defer(*_UNREAD):
        case, doubts = Case(entry), waiting[entry.pk]
        if stakes and entry.current and stakes.versions.get(entry.pk) == entry.current_id:
            case, summary = Case(entry, checked=True), stakes.summaries[entry.pk]
            if cross_checked:
                case = replace(case, summary=summary, places=stakes.places.get(entry.pk, []))
            doubts += _weighed(summary, stakes) if cross_checked else _by_own_word(summary, entry.current)
        for doubt in sorted(doubts, key=lambda doubt: (doubt.reach, -doubt.at_stake)):
            dismissal = dismissals.get((entry.current_id or 0, doubt.key))
            if dismissal and doubt.at_stake <= dismissal.at_stake * _GROWTH:
                case.dismissed.append(replace(doubt, dismissal=dismissal))
            else:
                case.doubts.append(doubt)
        if entry.current or doubts:
            cases.append(case)
    return cases


def _by_own_word(summary: Summary, version: Version) -> Iterator[Doubt]:
    for doubt in summary.doubts:
        if doubt.code in _OWN_WORD:
            yield Doubt(doubt.code, doubt.key, doubt.message, version.claimed_score, Reach.POINTS)


def _weighed(summary: Summary, stakes: Stakes) -> Iterator[Doubt]:
    faults = list(summary.faults)
    for doubt in summary.doubts:
        alike = [fault for fault in faults if fault.kind == doubt.code]
        # A run from before a rewording is matched by the subject, which counts the faults of one kind.
        nth = (
            [fault for fault in summary.faults if fault.kind == doubt.code][int(doubt.subject or 1) - 1 :][:1]
            if alike
            else []
        )
        fault = max(
            alike, key=lambda fault: (describe_fault(fault) == doubt.message, fault in nth), default=None
        )
        if fault:
            faults.remove(fault)
        stake = doubt.at_stake or (summary.deleted_points if fault else 0)  # Older runs priced no doubt.
        reach = _reach_of(doubt, stake, summary, stakes, of_a_fault=fault is not None)
        correction = fault.correction(summary.entry, describe_fault(fault, _)) if fault else None
        yield Doubt(doubt.code, doubt.key, doubt.message, stake, reach, doubt.lines, correction)


def _reach_of(doubt: Raised, stake: int, summary: Summary, stakes: Stakes, *, of_a_fault: bool) -> Reach:
    if doubt.award:
        return Reach.AWARD
    if doubt.code == "no_section":
        return stakes.reach_on_joining(summary.band, summary.score)
    if not of_a_fault and doubt.code != "many_deleted":
        return stakes.reach(summary.entry, gain=0, loss=stake)
    # A fault's price includes its partners' QSOs. The log itself can win back only what it has lost.
    lost = max(summary.claimed_score - summary.score, summary.deleted_points * max(summary.multiplier, 1))
    gain = stake if doubt.code == "own_locator" else min(stake, lost)
    return stakes.reach(summary.entry, gain=gain, loss=stake if of_a_fault else 0)


def _at_the_desk(
    entries: QuerySet[Entry], run: Run | None, stakes: Stakes | None
) -> Iterator[tuple[int, Doubt]]:
    """What the engine does not raise. Until it is decided, the log's whole score is taken to hang on it."""
    held = Version.objects.filter(status=Status.HELD)
    complaints = Complaint.objects.filter(answered_at=None)
    proposals = Proposal.objects.filter(status=ProposalStatus.OPEN)
    lost = Ruling.objects.filter(pk__in=run.lost_rulings if run else [])
    for code, words, rows, claim in (
        ("held_upload", _("Uploads that wait for a decision: %s."), held, "claimed_score"),
        ("complaint", _("Complaints that wait for an answer: %s."), complaints, _CLAIM),
        ("proposal", _("Proposed penalties that wait for the organiser: %s."), proposals, _CLAIM),
        ("lost_ruling", _("Rulings whose QSO is no longer in the log: %s."), lost, _CLAIM),
    ):
        claims = defaultdict(list)
        for entry, band, points in rows.filter(entry__in=entries).values_list("entry", "entry__band", claim):
            claims[entry, band].append(points or 0)
        for (entry, band), points in claims.items():
            reach = _reach_of_claim(stakes, entry, band, max(points)) if stakes else Reach.POINTS
            yield entry, Doubt(code, code, words % len(points), max(points), reach)
    for apart in to_join(entries):
        own = apart.entry
        claimed = own.current.claimed_score if own.current else 0
        words = _("Another sender has a log under this call or group, and the two do not count together.")
        reach = _reach_of_claim(stakes, own.pk, own.band, claimed) if stakes else Reach.POINTS
        yield own.pk, Doubt(KEPT_APART, KEPT_APART, words, claimed, reach)
    for log in run.set_aside if run else ():
        yield log["entry"], Doubt("set_aside", "set_aside", log["message"], 0, Reach.POINTS)


def _reach_of_claim(stakes: Stakes, entry: int, band: str, claim: int) -> Reach:
    if entry not in stakes.places:
        return stakes.reach_on_joining(band, claim)
    score = stakes.summaries[entry].score
    return stakes.reach(entry, gain=max(claim - score, 0), loss=score)
