"""Whether a ruling may be made. This is asked when it is drafted, and again when it is applied."""

from collections.abc import Iterable, Sequence

from django.db.models import Q
from django.utils.translation import gettext as _

from contests.common.permissions import may_manage_entry, may_organise
from contests.common.refusal import RefusedError
from contests.models import Contest, Entry, Preview, Proposal, ProposalStatus, User
from contests.models.ruling import ON_A_QSO, Terms
from contests.runs.carrying import carried_over
from contests.runs.inputs import current_inputs
from scoring import rulings as engine
from scoring.log import Log
from scoring.results import Standing
from scoring.roster import Roster, station_of
from scoring.rulings import RulingKind, in_force


def check_open(proposal: Proposal) -> None:
    if proposal.status != ProposalStatus.OPEN:
        raise RefusedError(_("This proposal has already been decided."))


def check_ruling(draft: Preview, by: User, before: Sequence[Preview] = ()) -> None:
    """`before` are the earlier drafts of its batch."""
    entry, ruling = draft.entry, draft.for_engine()
    if not may_manage_entry(by, entry):
        raise RefusedError(_("This entry is not one of yours."))
    own = [other.for_engine() for other in before if other.entry_id == entry.pk]
    if own and _on_its_point(own, ruling, draft.version.log):
        raise RefusedError(_("Another ruling in this preview is on the same point."))
    if not ruling.reason.strip():
        raise RefusedError(_("A ruling needs a reason."))
    if draft.version_id != entry.current_id:
        raise RefusedError(_("The entrant has sent a new log in the meantime. Look at it, and start again."))
    if draft.proposal:
        check_open(draft.proposal)
    if ruling.kind == RulingKind.YELLOW_CARD and not draft.contest.rulebook.entrants.yellow_cards:
        raise RefusedError(_("This contest's rules have no yellow cards."))
    overridden = _revoked_by(draft) if ruling.kind == RulingKind.REVOKE else _overridden_by(draft)
    final = entry.rulings.filter(pk__in=[earlier.id for earlier in overridden], by_organiser=True)
    if final.exists() and not may_organise(by, draft.contest):
        raise RefusedError(_("The organiser has ruled on this, and only an organiser can change that."))
    if RulingKind.SET_CALL in (ruling.kind, *(earlier.kind for earlier in overridden)):
        _check_new_call(draft, by, [other for other in before if other.kind == RulingKind.SET_CALL])


def _check_new_call(draft: Preview, by: User, earlier: list[Preview]) -> None:
    """A call joins logs to each other, so a new one must not displace a log or shed a disqualification."""
    contest = draft.contest
    near = _within_reach(contest, [*earlier, draft])
    before, after = (
        current_inputs(contest.pk, *tried, instead=near).roster() for tried in (earlier, [*earlier, draft])
    )
    entered = {each.entry for each in before.participants if each.standing != Standing.BORROWED}
    if entered & {aside.entry for aside in after.set_aside}:
        raise RefusedError(
            _("That call already has a log on this band, and only one of the two could count.")
        )
    if _disqualified(before) != _disqualified(after) and not may_organise(by, draft.contest):
        raise RefusedError(_("This would change who is disqualified, and only an organiser can do that."))


def _within_reach(contest: Contest, drafts: list[Preview]) -> list[int]:
    """The versions that a call could join these drafts' logs to. A whole contest takes too long to read."""
    ruled = [*contest.rulings.select_related("entry"), *drafts]
    calls = {one.text for one in ruled if one.kind == RulingKind.SET_CALL}
    stations = {one.entry.station for one in ruled} | {station_of(contest.rulebook, call) for call in calls}
    near = Q() if contest.rulebook.entrants.groups else Q(station__in=stations)
    return list(contest.entries.filter(near, current__isnull=False).values_list("current", flat=True))


def _disqualified(roster: Roster) -> set[int]:
    return {each.entry for each in roster.participants if each.standing == Standing.DISQUALIFIED}


def _revoked_by(draft: Terms) -> list[engine.Ruling]:
    history = (ruling.for_engine() for ruling in draft.entry.rulings.all())
    revoked = [ruling for ruling in in_force(history) if ruling.id == draft.number]
    if not revoked:
        raise RefusedError(_("This entry has no such ruling in force."))
    return revoked


def _overridden_by(draft: Terms) -> list[engine.Ruling]:
    log, ruling = draft.version.log, draft.for_engine()
    earlier = _on_its_point(in_force_on(draft.entry, log), ruling, log)
    # Two managers who mend the same clock must not shift it twice.
    if earlier and (earlier[-1].kind, earlier[-1].number, earlier[-1].text) == (
        ruling.kind,
        ruling.number,
        ruling.text,
    ):
        raise RefusedError(_("The same ruling is already in force."))
    return earlier


def _on_its_point(others: Iterable[engine.Ruling], ruling: engine.Ruling, log: Log) -> list[engine.Ruling]:
    return [one for one in others if _point(one, log) == _point(ruling, log) and _overlap(one, ruling, log)]


def _overlap(one: engine.Ruling, other: engine.Ruling, log: Log) -> bool:
    """Whether they have a QSO in common. Corrections of different stretches leave each other alone."""
    if not (one.stretch and other.stretch):
        return True
    ours, theirs = one.stretch.rows_in(log), other.stretch.rows_in(log)
    return ours is not None and theirs is not None and not set(ours.tolist()).isdisjoint(theirs.tolist())


def _point(ruling: engine.Ruling, log: Log) -> object:
    """What it decides. Of two rulings on one point, the later has the last word."""
    if ruling.kind in ON_A_QSO:
        return ruling.qso and ruling.qso.row_in(log)
    if ruling.kind in (RulingKind.DEDUCT, RulingKind.YELLOW_CARD):  # One for each offence.
        return ruling.kind, ruling.reason
    return RulingKind.SET_SECTION if ruling.kind == RulingKind.CHECK_LOG else ruling.kind


def in_force_on(entry: Entry, log: Log) -> list[engine.Ruling]:
    return carried_over(list(entry.rulings.all()), {entry.pk: log}, {entry.pk: entry.current_id or 0})[0]
