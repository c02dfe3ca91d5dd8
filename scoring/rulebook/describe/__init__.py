"""A rulebook in plain words, generated from its settings.

Each sentence is a template that `translate` sees before it is filled in. Extract them with the keyword `_`.
"""

from scoring.rulebook.describe import checking, dates, qsos, scores, tables
from scoring.rulebook.describe import year as years
from scoring.rulebook.describe.wording import Grid, Topic, Translate, Voice, _
from scoring.rulebook.schema import Rulebook

__all__ = ["Grid", "Topic", "calendar", "describe"]

_TOPICS = (
    (_("Sections"), tables.sections),
    (_("Entries"), tables.entries),
    (_("Exchange"), qsos.exchange),
    (_("Operating"), qsos.operating),
    (_("Scoring"), scores.points),
    (_("Checking"), checking.checking),
    (_("Logs that are wrong as a whole"), checking.faults),
    (_("Tables"), tables.rankings),
    (_("Year table"), years.year),
    (_("Awards"), tables.awards),
)


def describe(rulebook: Rulebook, translate: Translate = _, *, dated: bool = False) -> tuple[Topic, ...]:
    """Topics with nothing to say are left out. The rulebook's own sentences come last, untranslated.

    The first is the dates. A contest that is `dated` has its own, so the rules for finding them are left out.
    """
    say = Voice(translate)
    source = [say(_("Source: {source}."), source=rulebook.source)] if rulebook.source else []
    topics = [
        Topic.of(
            say(_("Dates")), [*(() if dated else dates.when(rulebook, say)), *dates.limits(rulebook, say)]
        ),
        *(Topic.of(say(title), parts(rulebook, say)) for title, parts in _TOPICS),
        Topic.of(say(_("What an entrant declares")), rulebook.declaration),
        Topic.of(say(_("How we read the text")), [*source, *rulebook.readings.values()]),
        Topic.of(say(_("Left to people")), rulebook.left_to_people),
    ]
    return tuple(topic for topic in topics if topic.sentences or topic.tables)


def calendar(rulebook: Rulebook, year: int, translate: Translate = _) -> Grid:
    """That year's rounds and their deadlines. It has no rows where the organiser gives the dates."""
    return dates.calendar(rulebook, year, Voice(translate))
