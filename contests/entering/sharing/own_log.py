"""What the receipt and the private page show of a log. Of other logs it reads only public claims."""

from base64 import b64encode
from typing import Any

from contests.common.lookups import rows_of
from contests.entering.sharing.forms import SoapboxForm
from contests.entering.submission import claim_in
from contests.models import Contest, Entry, Version
from contests.models.soapbox import Soapbox
from contests.results.drawing.maps import Spot, log_map
from contests.results.drawing.steps import Steps
from contests.results.received import claims
from contests.results.reports.qsos import claimed_rows
from contests.results.reports.spots import spot_of
from contests.results.soapbox.actions import is_public
from scoring import entries
from scoring.evidence import qsos_of
from scoring.locators import is_locator
from scoring.storage import from_json


def claimed_log(contest: Contest, version: Version, *, stands: bool) -> dict[str, Any]:
    sections = None if version.sections is None else tuple(version.sections)
    entry = entries.Entry(
        version.log, sections=sections, declared=from_json(entries.Declarations, version.declared)
    )
    try:
        judged = claim_in(contest, entry)
    except ValueError:  # The rules have changed since, and no longer take this log.
        return {}
    summary, qsos, prefix = judged.summary, qsos_of(judged), f"log-{version.pk}-line-"
    worked = [spot_of(qso, f"#{prefix}{qso.record.line}") for qso in qsos if qso.verdict.counts]
    ranked = stands and not version.check_log
    return {
        "summary": summary,
        "squares": len({spot.locator[:4] for spot in worked if is_locator(spot.locator)}),
        "map": log_map(
            Spot(summary.call, summary.locator), worked, [], summary.odx, Steps.over(contest.period)
        ),
        "rows": claimed_rows(qsos, prefix),
        "place": ranked
        and claims.place_among_claims(contest, version.entry, summary.section, version.claimed_score),
        "may_choose": ranked and claims.may_choose(contest),
        "shown": ranked and claims.is_shown(version.entry),
        "claims_have_begun": claims.claims_have_begun(contest),
    }


def own_soapbox(contest: Contest, entry: Entry, form: SoapboxForm | None = None) -> dict[str, Any]:
    """`entry` has a log in use."""
    stored = rows_of(Soapbox, entry_id=entry.pk, entry_token=entry.token)
    soapbox = next((soapbox for soapbox in stored if soapbox.text or soapbox.width), None)
    if soapbox:
        soapbox.entry = entry
    form = form or SoapboxForm(
        initial={"text": soapbox.text if soapbox else ""}, auto_id=f"soapbox-{entry.pk}-%s"
    )
    photo = bytes(soapbox.photo) if soapbox and soapbox.width else b""
    if not photo:
        del form.fields["remove_photo"]
    return {
        "entry": entry,
        "soapbox": soapbox,
        "form": form,
        "is_public": soapbox and is_public(soapbox, contest),
        # In the page itself, since it may have no public address yet.
        "photo_data": photo and f"data:image/jpeg;base64,{b64encode(photo).decode()}",
    }
