"""A publication's overview page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.models import Publication
from contests.results.digests import overview_of
from contests.results.drawing.charts import by_hour
from contests.results.drawing.maps import Spot, entrants_map
from contests.results.drawing.steps import Steps
from contests.results.frozen import frozen_page, publication_of
from contests.results.reports.qsos import VERDICTS
from contests.results.tables.reading import COUNTRY_NAMES
from scoring.verdicts import Verdict

_LONGEST_A_BAND = 3  # Where there are several bands.


@require_safe
def overview(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    return frozen_page(request, contest, "results/overview/overview.html", lambda: _overview(publication))


def _overview(publication: Publication) -> dict[str, Any]:
    overview = overview_of(publication)
    each = _LONGEST_A_BAND if sum(map(bool, overview.longest.values())) > 1 else None
    longest = [qso for qsos in overview.longest.values() for qso in qsos[:each]]
    drawn = sorted(longest, key=lambda qso: -qso.km)[:3]
    countries = sorted(overview.countries.items(), key=lambda pair: -pair[1].qsos)
    records = sum(overview.verdicts.values())
    verdicts = [
        {"name": _(VERDICTS[Verdict(code)]), "count": count, "share": 100 * count / records}
        | {"counts": Verdict(code).counts, "deleted": Verdict(code).deleted}
        for code, count in sorted(overview.verdicts.items(), key=lambda pair: -pair[1])
    ]
    return {
        "publication": publication,
        "total": overview.total,
        "bands": overview.bands.items(),
        "countries": [(COUNTRY_NAMES.get(prefix, _("Other")), activity) for prefix, activity in countries],
        "country_count": len(overview.countries.keys() - {""}),
        "longest": longest,
        "each": each,
        "odx": drawn[0] if drawn else None,
        "verdicts": verdicts,
        "map": entrants_map(
            [Spot("", one) for one in overview.locators],
            [(qso.locator, qso.other_locator) for qso in drawn],
            Steps.over(publication.run.period),
            [],
            [],
        ),
        "hours": by_hour(overview.hours, publication.run.period),
    }
