"""The Atom feed of publications, and the calendar of contests and their deadlines."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import linebreaks
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_safe

from contests.common.guards import contest_at
from contests.common.site import current_site
from contests.models import Contest, Publication
from contests.models.run import IMPORTED
from scoring.export import printable

_IN_FEED = 50
_IN_CALENDAR = timedelta(days=400)
_OPEN_TO_ALL = {"Access-Control-Allow-Origin": "*"}


def _named(title: str) -> str:
    return " · ".join(filter(None, [current_site().name, title]))


def _title(contest: Contest) -> str:
    title = printable(contest.title)
    return _("%(title)s (simulated)") % {"title": title} if contest.simulated else title


@require_safe
@conditional_page
def feed(request: HttpRequest) -> HttpResponse:
    site = settings.SITE_URL
    atom = Atom1Feed(
        title=_named(_("Contest results")),
        link=f"{site}/",
        description="",
        feed_url=f"{site}{reverse('feed')}",
        author_name=current_site().title,
        language=get_language(),
    )
    news = Publication.objects.filter(source="").select_related("contest").order_by("-pk")
    for publication in news[:_IN_FEED]:
        address = f"{site}{publication.get_absolute_url()}"
        lines = [
            _("Publication %(number)s.") % {"number": publication.number},
            *map(printable, publication.note.splitlines()),
        ]
        atom.add_item(
            title=f"{_title(publication.contest)}: {publication.get_kind_display()}",
            link=address,
            unique_id=address,
            description=linebreaks("\n".join(lines), autoescape=True),
            pubdate=publication.published_at,
            updateddate=publication.published_at,
            categories=[publication.kind],
        )
    return HttpResponse(atom.writeString("utf-8"), content_type=atom.content_type, headers=_OPEN_TO_ALL)


@require_safe
@conditional_page
def calendar(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    """Of one contest, or of all from a year ago on."""
    recent = Contest.objects.filter(ends_at__gte=timezone.now() - _IN_CALENDAR).exclude(IMPORTED)
    contests = [contest_at(slug)] if slug else recent
    whole = icalendar.Calendar()
    whole.add("prodid", "-//contest-robot//calendar//EN")
    whole.add("version", "2.0")
    whole.add("x-wr-calname", _title(contests[0]) if slug else _named(_("Contests")))
    # A calendar must hold a component, even when there is no contest.
    whole.add_component(icalendar.Timezone.from_tzid("UTC"))
    for contest in contests:
        for event in _events(contest):
            whole.add_component(event)
    return HttpResponse(whole.to_ical(), content_type="text/calendar; charset=utf-8", headers=_OPEN_TO_ALL)


def _events(contest: Contest) -> Iterator[icalendar.Event]:
    title = _title(contest)
    yield _event(contest, "contest", title, contest.starts_at, contest.ends_at)
    deadlines = {
        "logs_due": _("Deadline for logs: %(contest)s"),
        "manager_uploads_due": _("Deadline for managers' uploads: %(contest)s"),
        "preliminary_due": _("Preliminary results expected: %(contest)s"),
        "validation_due": _("Deadline for validation: %(contest)s"),
        "final_due": _("Final results expected: %(contest)s"),
    }
    for name, words in deadlines.items():
        if due := getattr(contest, name):
            yield _event(contest, name, words % {"contest": title}, due)


def _event(
    contest: Contest, name: str, summary: str, start: datetime, end: datetime | None = None
) -> icalendar.Event:
    event = icalendar.Event()
    event.add("uid", f"{contest.slug}.{name}@{urlsplit(settings.SITE_URL).hostname}")
    # To the day, so that the ETag holds between a calendar's visits.
    event.add("dtstamp", timezone.now().replace(hour=0, minute=0, second=0, microsecond=0))
    event.add("summary", summary)
    event.add("description", current_site().title)
    event.add("dtstart", start)
    if end:
        event.add("dtend", end)
    event.add("url", f"{settings.SITE_URL}{contest.get_absolute_url()}")
    event.add("transp", "TRANSPARENT")
    return event
