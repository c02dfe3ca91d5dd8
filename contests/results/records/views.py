from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.country_names import by_name
from contests.results.digests import catch_up
from contests.results.records.finding import Records
from contests.results.tables.choosing import Choice
from scoring.bands import BAND_INDEX


@require_safe
@cached_page
def records(request: HttpRequest) -> HttpResponse:
    """Of one band: by default the busiest."""
    complete, found, choice = catch_up(), Records.read(), Choice.read(request.GET)
    choices, logs = found.choices(), Counter[str]()
    for band, _section, _country, count in choices:
        if band:  # Imported results may name none.
            logs[band] += count
    band = choice.band or max(logs, key=logs.__getitem__, default="")
    sections = sorted({one[1] for one in choices if one[1]})
    countries = {one[2] for one in choices if one[2]}
    section = next((code for code in sections if code.upper() == choice.section.upper()), choice.section)
    country = next(
        (prefix for prefix in countries if prefix.upper() == choice.country.upper()), choice.country
    )
    context = {
        "complete": complete,
        "simulated": any(one.contest.simulated for one in found.publications.values()),
        "band": band,
        "section": section,
        "country": country,
        "country_name": choice.country_name,
        "bands": sorted(logs, key=BAND_INDEX.__getitem__),
        "sections": sections,
        "countries": by_name(countries),
        "longest": found.longest(band, section, country),
        "by_band": found.longest_by_band(section, country),
        "scores": found.scores(band, section, country),
    }
    return render(request, "results/records/records.html", context)
