"""A ruling is drafted, previewed by a worker, and then applied or, by a national manager, proposed."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.permissions import may_organise, may_rule, may_see_cross_check, organisers_of
from contests.common.refusal import RefusedError
from contests.common.waking import wake
from contests.desk.rulings.checks import check_open, check_ruling, in_force_on
from contests.models import Contest, Preview, Proposal, ProposalStatus, Ruling, User
from contests.models.ruling import PENALTIES
from contests.runs.previewing import ask_again, wait_for
from contests.runs.working import note_change
from scoring.rulings import RulingKind, corrected

_TRIES = 3  # Other managers may rule again while a preview is being brought up to date.


class StalePreviewError(RefusedError):
    """The preview's outcome has changed, or is not known yet. Look at it again, then apply it."""


@transaction.atomic
def start_preview(draft: Preview, by: User) -> Preview:
    """`draft` is unsaved: see `forms`."""
    check_ruling(draft, by)
    return _stored([draft], by)


@transaction.atomic
def start_batch(drafts: Iterable[Preview], by: User) -> tuple[Preview, list[str]]:
    """One preview of all that can be ruled, and why each of the others cannot."""
    taken: list[Preview] = []
    left_out = []
    for draft in drafts:
        try:
            if draft.kind in PENALTIES:
                raise RefusedError(_("A penalty needs a preview of its own."))
            check_ruling(draft, by, taken)
            taken.append(draft)
        except RefusedError as refusal:
            left_out.append(f"{draft.entry}: {refusal}")
    if not taken:
        raise RefusedError(" ".join(left_out) or _("There is nothing left to rule on."))
    return _stored(taken, by), left_out


def _stored(batch: list[Preview], by: User) -> Preview:
    first = batch[0]
    for draft in batch:
        draft.author, draft.part_of = by, None if draft is first else first
        draft.save()
    wake("work_out_preview", first.pk)
    return first


def preview_proposal(proposal: Proposal, by: User) -> Preview:
    """Applying this preview accepts the proposal."""
    terms = proposal.terms() | {"version_id": proposal.entry.current_id}
    return start_preview(Preview(**terms, proposal=proposal), by)


def apply_preview(preview: Preview, *, reason: str = "", revision: int | None = None) -> Ruling | Proposal:
    """`revision` is that of the preview as its author saw it. Doing it twice makes one ruling.

    If the contest has changed since, the preview is worked out again, and applied if its outcome is the same.
    """
    seen = revision
    for _try in range(_TRIES):
        with transaction.atomic():
            contest = lock_contest(preview.contest_id)
            preview = Preview.objects.select_related("entry", "author").get(pk=preview.pk)
            decides = may_rule(preview.author, preview.entry, preview.kind)
            if done := preview.ruling or (None if decides else preview.proposal):
                return done
            preview.reason = reason or preview.reason
            preview.save(update_fields=["reason"])  # A worker may be writing the others.
            seen = preview.revision if seen is None else seen
            batch = preview.batch
            _check_all(batch)
            if _still_holds(preview, contest, seen):
                return _rule(contest, batch) if decides else _propose(contest, preview)
        if preview.revision == contest.revision:
            break
        ask_again(preview)
        if not (seen and wait_for(preview)):
            break
    raise StalePreviewError(
        _("Nothing was applied, since the preview was not up to date. Check it again, then go on.")
    )


def _still_holds(preview: Preview, contest: Contest, seen: int | None) -> bool:
    if not may_see_cross_check(preview.author, contest):
        return True  # No outcome was shown, and a refusal would tell of one.
    since = preview.same_since or contest.revision
    return preview.revision == contest.revision and seen is not None and since <= seen <= contest.revision


def _check_all(batch: list[Preview]) -> None:
    for at, part in enumerate(batch):
        try:
            check_ruling(part, batch[0].author, batch[:at])
        except RefusedError as refusal:
            raise RefusedError(f"{part.entry}: {refusal}" if len(batch) > 1 else str(refusal)) from None


@transaction.atomic
def decline_proposal(proposal: Proposal, by: User, note: str) -> None:
    lock_contest(proposal.contest_id)
    _decide(Proposal.objects.get(pk=proposal.pk), ProposalStatus.DECLINED, by, note)


def _rule(contest: Contest, batch: list[Preview]) -> Ruling:
    by, rulings = batch[0].author, []
    by_organiser = may_organise(by, contest)
    for preview in batch:
        ruling = Ruling.objects.create(**preview.terms(), author=by, by_organiser=by_organiser)
        if preview.proposal:
            _decide(preview.proposal, ProposalStatus.ACCEPTED, by, "")
        preview.ruling, preview.revision = ruling, contest.revision
        preview.save(update_fields=["ruling", "revision"])
        if ruling.kind in (RulingKind.SET_CALL, RulingKind.REVOKE):
            log = ruling.version.log
            for standing in in_force_on(preview.entry, log):
                log = corrected(log, standing)
            preview.entry.join_society_of(log.call)
        rulings.append(ruling)
    note_change(contest)
    wake("run_contest", contest.pk)  # Without the pause that lets uploads gather: its author is waiting.
    return rulings[0]


def _propose(contest: Contest, preview: Preview) -> Proposal:
    preview.proposal = proposal = Proposal.objects.create(**preview.terms(), author=preview.author)
    preview.save(update_fields=["proposal"])
    for organiser in organisers_of(contest):
        queue_mail(organiser.email, "desk/rulings/proposal.txt", contest, proposal=proposal)
    return proposal


def _decide(proposal: Proposal, status: ProposalStatus, by: User, note: str) -> None:
    check_open(proposal)
    proposal.status, proposal.decided_by, proposal.decided_at = status, by, timezone.now()
    proposal.decision_note = note
    proposal.save()
    queue_mail(
        proposal.author.email, "desk/rulings/proposal_decided.txt", proposal.contest, proposal=proposal
    )
