"""The frame of a contest's desk: its tabs, where the contest stands, and the one next step."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from contests.common.permissions import may_organise
from contests.desk.complaints.actions import complaints_due, complaints_open
from contests.desk.inbox.items import inbox_of
from contests.models import Contest, Phase, User


class _Page(NamedTuple):
    label: Any
    routes: str  # Its own, and then those of the pages that belong to it.
    counts: str = ""  # The kinds of inbox item that are settled there.
    organisers: bool | None = None  # True: for them alone. False: for national managers alone.


_TABS = {
    _("Overview"): [
        _Page(_("Overview"), "organise", organisers=True),
        _Page(_("Societies"), "societies", organisers=True),
        _Page(_("Failures"), "failures", "failures", organisers=True),
    ],
    _("Validation"): [_Page(_("Validation"), "queue entry-versions erase-entry redact", "validation")],
    _("Logs"): [
        _Page(_("Entries"), "entries"),
        _Page(_("Held uploads"), "held decide", "held two_senders"),
        _Page(_("Logs to join"), "pooling", "pooling"),
        _Page(_("Import"), "imports import"),
        _Page(_("Borrow"), "loans", organisers=True),
        _Page(_("Forward"), "exchange forwarding"),
    ],
    _("Decisions"): [
        _Page(_("Complaints"), "complaints complaint", "complaints"),
        _Page(_("Rulings"), "rulings rule ruling-preview", "proposals"),
    ],
    _("Results"): [
        _Page(_("Working results"), "working-results", organisers=True),
        _Page(_("Working results"), "society-tables", organisers=False),
        _Page(_("Publish"), "publish", organisers=True),
        _Page(_("Mailings"), "mailings", organisers=True),
        _Page(_("Soapbox"), "moderate-soapbox", organisers=True),
    ],
    _("Settings"): [
        _Page(_("Settings"), "contest-settings", organisers=True),
        _Page(_("Announcement and write-up"), "contest-notes", organisers=True),
        _Page(_("Rules"), "edit-rules take-up", organisers=True),
    ],
}
_STAGES = (Phase.OPEN, Phase.CHECKING, Phase.PRELIMINARY, Phase.FINAL)


@dataclass(frozen=True, slots=True)
class Link:
    label: str
    path: str
    count: int
    current: bool


def frame_of(user: User, contest: Contest, route: str) -> dict[str, Any]:
    organiser, items = may_organise(user, contest), inbox_of(user, contest)
    counts = Counter({item.kind: item.count for item in items})
    tabs: list[Link] = []
    pages: list[Link] = []
    for label, all_pages in _TABS.items():
        links = [
            Link(
                str(page.label),
                reverse(page.routes.split()[0], args=[contest.slug]),
                sum(counts[kind] for kind in page.counts.split()),
                route in page.routes.split(),
            )
            for page in all_pages
            if page.organisers in (None, organiser)
        ]
        if links:
            current = any(link.current for link in links)
            opens = next((link for link in links if link.count), links[0])
            tabs.append(Link(str(label), opens.path, sum(link.count for link in links), current))
            pages = links if current else pages
    return {
        "organiser": organiser,
        "tabs": tabs,
        "pages": pages if len(pages) > 1 else [],
        "stages": _STAGES if contest.phase in _STAGES else (),
        "next": items[0] if items else None,
        "complaints_due": complaints_due(contest) if complaints_open(contest) else None,
        "counts": dict(counts) | {"held": counts["held"] + counts["two_senders"]},
    }
