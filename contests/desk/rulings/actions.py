"""A ruling is drafted, previewed by a worker, and then applied or, by a national manager, proposed."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.permissions import may_organise, may_rule
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.models import Contest, Entry, Preview, Proposal, ProposalStatus, Ruling, User
from contests.models.ruling import ON_A_QSO, Terms
from contests.runs.carrying import carried_over
from contests.runs.inputs import current_inputs
from contests.runs.working import note_change
from scoring import rulings as engine
from scoring.log import Log
from scoring.results import Standing
from scoring.roster import Roster
from scoring.rulings import RulingKind, corrected, in_force


class StalePreviewError(RefusedError):
    """The preview is being worked out afresh. Look at it again, then apply it."""


@transaction.atomic
def start_preview(draft: Preview, by: User) -> Preview:
    """`draft` is unsaved: see `forms`."""
    _check(draft, by)
    draft.author = by
    draft.save()
    wake("work_out_preview", draft.pk)
    return draft


def preview_proposal(proposal: Proposal, by: User) -> Preview:
    """Applying this preview accepts the proposal."""
    terms = proposal.terms() | {"version_id": proposal.entry.current_id}
    return start_preview(Preview(**terms, proposal=proposal), by)


def apply_preview(preview: Preview, *, reason: str = "", revision: int | None = None) -> Ruling | Proposal:
    """`revision` is that of the preview as its author saw it. Doing it twice makes one ruling."""
    with transaction.atomic():
        contest = lock_contest(preview.contest_id)
        preview = Preview.objects.select_related("entry", "author").get(pk=preview.pk)
        decides = may_rule(preview.author, preview.entry, preview.kind)
        if done := preview.ruling or (None if decides else preview.proposal):
            return done
        preview.reason = reason or preview.reason
        _check(preview, preview.author)
        if preview.revision == contest.revision and revision in (None, contest.revision):
            return _rule(contest, preview) if decides else _propose(contest, preview)
        fields = ["reason"]  # A worker may be writing the others.
        if preview.state != "pending" and preview.revision != contest.revision:
            fields += ["revision", "changes", "failed", "attempts"]
            preview.revision, preview.changes, preview.failed, preview.attempts = None, [], False, 0
            wake("work_out_preview", preview.pk)
        preview.save(update_fields=fields)
    raise StalePreviewError(
        _("Nothing was applied, since the preview was not up to date. Check it again, then go on.")
    )


@transaction.atomic
def decline_proposal(proposal: Proposal, by: User, note: str) -> None:
    lock_contest(proposal.contest_id)
    _decide(Proposal.objects.get(pk=proposal.pk), ProposalStatus.DECLINED, by, note)


def _rule(contest: Contest, preview: Preview) -> Ruling:
    by, entry = preview.author, preview.entry
    ruling = Ruling.objects.create(**preview.terms(), author=by, by_organiser=may_organise(by, contest))
    if preview.proposal:
        _decide(preview.proposal, ProposalStatus.ACCEPTED, by, "")
    preview.ruling = ruling
    preview.save()
    if ruling.kind in (RulingKind.SET_CALL, RulingKind.REVOKE):
        log = ruling.version.log
        for standing in _standing(entry, log):
            log = corrected(log, standing)
        entry.join_society_of(log.call)
    note_change(contest)
    return ruling


def _propose(contest: Contest, preview: Preview) -> Proposal:
    preview.proposal = proposal = Proposal.objects.create(**preview.terms(), author=preview.author)
    preview.save()
    for organiser in contest.organisers.filter(is_active=True):
        queue_mail(organiser.email, "desk/rulings/proposal.txt", contest, proposal=proposal)
    return proposal


def _decide(proposal: Proposal, status: ProposalStatus, by: User, note: str) -> None:
    _check_open(proposal)
    proposal.status, proposal.decided_by, proposal.decided_at = status, by, timezone.now()
    proposal.decision_note = note
    proposal.save()
    queue_mail(
        proposal.author.email, "desk/rulings/proposal_decided.txt", proposal.contest, proposal=proposal
    )


def _check_open(proposal: Proposal) -> None:
    if proposal.status != ProposalStatus.OPEN:
        raise RefusedError(_("This proposal has already been decided."))


def _check(draft: Preview, by: User) -> None:
    entry, ruling = draft.entry, draft.for_engine()
    if not ruling.reason.strip():
        raise RefusedError(_("A ruling needs a reason."))
    if draft.version_id != entry.current_id:
        raise RefusedError(_("The entrant has sent a new log in the meantime. Look at it, and start again."))
    if draft.proposal:
        _check_open(draft.proposal)
    if ruling.kind == RulingKind.YELLOW_CARD and not draft.contest.rulebook.entrants.yellow_cards:
        raise RefusedError(_("This contest's rules have no yellow cards."))
    overridden = _revoked_by(draft) if ruling.kind == RulingKind.REVOKE else _overridden_by(draft)
    final = entry.rulings.filter(pk__in=[earlier.id for earlier in overridden], by_organiser=True)
    if final.exists() and not may_organise(by, draft.contest):
        raise RefusedError(_("The organiser has ruled on this, and only an organiser can change that."))
    if RulingKind.SET_CALL in (ruling.kind, *(earlier.kind for earlier in overridden)):
        _check_new_call(draft, by)


def _check_new_call(draft: Preview, by: User) -> None:
    """A call joins logs to each other, so a new one must not displace a log or shed a disqualification."""
    before, after = (
        current_inputs(draft.contest_id, tried).roster() for tried in (None, Ruling(**draft.terms()))
    )
    entered = {each.entry for each in before.participants if each.standing != Standing.BORROWED}
    if entered & {aside.entry for aside in after.set_aside}:
        raise RefusedError(
            _("That call already has a log on this band, and only one of the two could count.")
        )
    if _disqualified(before) != _disqualified(after) and not may_organise(by, draft.contest):
        raise RefusedError(_("This would change who is disqualified, and only an organiser can do that."))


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
    earlier = [
        other
        for other in _standing(draft.entry, log)
        if _point(other, log) == _point(ruling, log) and _overlap(other, ruling, log)
    ]
    # Two managers who mend the same clock must not shift it twice.
    if earlier and (earlier[-1].kind, earlier[-1].number, earlier[-1].text) == (
        ruling.kind,
        ruling.number,
        ruling.text,
    ):
        raise RefusedError(_("The same ruling is already in force."))
    return earlier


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


def _standing(entry: Entry, log: Log) -> list[engine.Ruling]:
    return carried_over(list(entry.rulings.all()), {entry.pk: log}, {entry.pk: entry.current_id or 0})[0]
