"""A manager's view of one entry."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, for_organiser, own_entry, posted, signed_in
from contests.common.permissions import may_name_known_sender, may_rule, may_see_cross_check
from contests.common.refusal import RefusedError
from contests.desk.returning import way_back
from contests.desk.rulings.history import awaits_run, with_states
from contests.desk.senders.forms import KnownSenderForm
from contests.desk.senders.pooling import pooled_with
from contests.desk.validation.actions import (
    change_address,
    dismiss_doubt,
    move_entry,
    reopen_doubt,
    withdraw_validation,
)
from contests.desk.validation.cases import Doubt
from contests.desk.validation.forms import AddressForm, DismissalForm, MoveForm
from contests.desk.validation.reviewing import cases_for, following, judged_for, queue_for
from contests.desk.validation.views import validate_posted
from contests.entering.originals import original_readings
from contests.entering.senders.known import known_address
from contests.models import Contest, Version
from contests.models.ruling import KIND_LABELS, ON_A_QSO
from contests.results.tables.choosing import typed
from contests.runs.working import working_run
from scoring.evidence import Qso, qsos_of
from scoring.results import JudgedLog
from scoring.rulings import RulingKind
from scoring.sentences import explain
from scoring.verdicts import Verdict

_PERSONAL = (
    (gettext_lazy("Name"), ["RName"]),
    (gettext_lazy("Address"), ["RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun"]),
    (gettext_lazy("Phone"), ["RPhon"]),
    (gettext_lazy("Contact"), ["RHBBS"]),
    (gettext_lazy("Contest site"), ["PAdr1", "PAdr2"]),
)
_LOST_SHOWN = 15  # With the page's other parts still in reach. The filter below them has the rest.


@for_manager
def entry(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, code = own_entry(request.user, contest, entry_id), request.GET.get("society", "")
    cases = queue_for(request.user, contest, code)
    query = f"?{urlencode({'society': code})}" if code else ""
    after = following(cases, entry.pk)
    onward = reverse("entry-versions", args=[contest.slug, after.entry.pk]) + query if after else ""
    queue = reverse("queue", args=[contest.slug]) + query
    if data := posted(request):
        if "withdraw" in data:
            withdraw_validation(entry)
        elif validate_posted(request, contest) and "next" in data:
            return redirect(onward or queue)
        return redirect(request.path + query)
    found = [case for case in cases if case.entry == entry]
    found = found or cases_for(request.user, contest, contest.entries.filter(pk=entry.pk))
    outdated = awaits_run(contest, signed_in(request), entry)
    versions = entry.versions.defer("records").order_by("-number")
    context: dict[str, Any] = {
        "contest": contest,
        "entry": entry,
        "case": next(iter(found), None),
        "code": code,
        "here": request.path + query,
        "queue": f"{queue}#entry-{entry.pk}",
        "after": after,
        "onward": onward,
        "cross_checked": may_see_cross_check(request.user, contest),
        "outdated": outdated,
        "personal": _personal_data(entry.current) if entry.current else [],
        "kinds": [
            (kind.value, KIND_LABELS[kind], may_rule(request.user, entry, kind)) for kind in _kinds(contest)
        ],
        "history": with_states(
            entry.rulings.select_related("author", "entry").reverse(), working_run(contest)
        ),
        "proposals": entry.proposals.select_related("author", "entry"),
        "complaints": entry.complaints.all(),
        "versions": [(version, version.originals().defer("data")) for version in versions],
        "address": AddressForm(initial={"email": entry.email}),
        "move": MoveForm(initial={"society": entry.society}),
        "pooled": pooled_with(entry),
    }
    if may_name_known_sender(request.user, entry):
        context["known"] = KnownSenderForm(initial={"address": known_address(entry.station)})
    if not outdated and (judged := judged_for(request.user, entry)):
        context |= _qsos(request, contest, judged, found[0].doubts)
    return render(request, "desk/validation/entry.html", context)


def _kinds(contest: Contest) -> list[RulingKind]:
    """Those that are about a whole entry, and make sense under these rules."""
    rulebook = contest.rulebook
    possible = {
        RulingKind.YELLOW_CARD: rulebook.entrants.yellow_cards,
        RulingKind.SET_EXCHANGE: rulebook.extra != "none",
        RulingKind.SET_BAND: len(rulebook.bands) > 1,
        **dict.fromkeys((RulingKind.SWAP_SERIALS, RulingKind.SHIFT_SERIALS), rulebook.exchange.serial),
        **dict.fromkeys((*ON_A_QSO, RulingKind.REVOKE), False),
    }
    return [kind for kind in RulingKind if possible.get(kind, True)]


def _qsos(request: HttpRequest, contest: Contest, judged: JudgedLog, doubts: list[Doubt]) -> dict[str, Any]:
    """The lost ones, dearest first; and those that the query asks for."""
    qsos, search = qsos_of(judged), typed(request.GET, "call").upper()
    checked = may_see_cross_check(request.user, contest)
    lines = {line for doubt in doubts for line in doubt.lines}
    lost = sorted((qso for qso in qsos if qso.verdict.deleted), key=lambda qso: -qso.worth)
    filters = {
        "doubtful": (_("In doubt"), [qso for qso in qsos if qso.signs or qso.record.line in lines]),
        "lost": (_("Scoring nothing"), [qso for qso in qsos if not qso.verdict.counts]),
        "unique": (_("Uniques"), [qso for qso in qsos if checked and qso.verdict == Verdict.UNIQUE]),
        "longest": (_("Longest"), sorted(qsos, key=lambda qso: -qso.km)[:10]),
        "all": (_("All"), qsos),
    }
    show = request.GET.get("show", "")
    if show not in filters:
        show = "doubtful" if filters["doubtful"][1] else "longest" if len(qsos) > _LOST_SHOWN else "all"
    shown = [qso for qso in qsos if search in qso.record.call] if search else filters[show][1]

    def explained(some: list[Qso]) -> list[tuple[Qso, str]]:
        return [
            (qso, explain(qso, contest.rulebook, _) if checked or not qso.verdict.counts else "")
            for qso in some
        ]

    return {
        "lost": explained(lost[:_LOST_SHOWN]),
        "lost_count": len(lost),
        "qsos": explained(shown),
        "filters": [(name, label, len(some)) for name, (label, some) in filters.items() if some],
        "show": "" if search else show,
        "search": search,
    }


@for_manager
@require_POST
def doubt(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), DismissalForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("Name the doubt, and keep the note to 500 characters."))
        data = form.cleaned_data
        if "reopen" in request.POST:
            reopen_doubt(entry, data["key"])
        else:
            dismiss_doubt(entry, signed_in(request), data["key"], data["note"], version=data["version"])
            messages.success(request, _("The doubt has been dismissed."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect(way_back(request, contest) or reverse("entry-versions", args=[contest.slug, entry.pk]))


def _personal_data(version: Version) -> list[tuple[str, str]]:
    """It is kept nowhere but in the file as it was sent."""
    readings = original_readings(version)
    own = [reading for reading in readings if reading.log.call in ("", version.header["call"])]
    if not own:
        return []
    private = own[0].private
    rows = [(str(label), ", ".join(filter(None, map(private.get, keys)))) for label, keys in _PERSONAL]
    return [(label, text) for label, text in (*rows, (_("Remarks"), own[0].remarks)) if text]


@for_manager
@require_POST
def address(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), AddressForm(request.POST)
    if form.is_valid():
        change_address(entry, signed_in(request), form.cleaned_data["email"])
        messages.success(request, _("The address has been saved."))
    else:
        messages.error(request, _("That is not an e-mail address, so nothing was changed."))
    return redirect("entry-versions", contest.slug, entry.pk)


@for_organiser
@require_POST
def move(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), MoveForm(request.POST)
    if form.is_valid():
        move_entry(entry, form.cleaned_data["society"])
        messages.success(request, _("The entry's society has been saved."))
    else:
        messages.error(request, _("There is no such society."))
    return redirect("entry-versions", contest.slug, entry.pk)
