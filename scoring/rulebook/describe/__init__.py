"""A rulebook in plain words, generated from its settings."""

from collections.abc import Iterable

from scoring.messages import ENGLISH, Translate, Voice, _, named
from scoring.rulebook.describe import checking, dates, qsos, scores, tables
from scoring.rulebook.describe import year as years
from scoring.rulebook.describe.wording import Grid, Topic
from scoring.rulebook.schema import Rulebook

__all__ = ["Grid", "Topic", "calendar", "describe"]

_TOPICS = (
    (_("Sections"), tables.sections),
    (_("Entries"), tables.entries),
    (_("Exchange"), qsos.exchange),
    (_("Operating"), qsos.operating),
    (_("Scoring"), scores.points),
    (_("Checking"), checking.checking),
    (_("Logs with an error in many QSOs"), checking.faults),
    (_("Tables"), tables.rankings),
    (_("Year table"), years.year),
    (_("Awards"), tables.awards),
)


def describe(rulebook: Rulebook, translate: Translate = ENGLISH, *, dated: bool = False) -> tuple[Topic, ...]:
    """Topics with nothing to say are left out. The rulebook's own sentences come last.

    The first is the dates. A contest that is `dated` has its own, so the rules for finding them are left out.
    """
    say = Voice.of(translate)

    def own(sentences: Iterable[str]) -> list[str]:
        return [say(named(sentence)) for sentence in sentences]

    source = [say(_("Source: {source}."), source=named(rulebook.source))] if rulebook.source else []
    topics = [
        Topic.of(
            say(_("Dates")), [*(() if dated else dates.when(rulebook, say)), *dates.limits(rulebook, say)]
        ),
        *(Topic.of(say(title), parts(rulebook, say)) for title, parts in _TOPICS),
        Topic.of(say(_("What an entrant declares")), own(rulebook.declaration)),
        Topic.of(
            say(_("How the robot reads the official rules")), [*source, *own(rulebook.readings.values())]
        ),
        Topic.of(say(_("What the robot cannot check")), own(rulebook.left_to_people)),
    ]
    return tuple(topic for topic in topics if topic.sentences or topic.tables)


def calendar(rulebook: Rulebook, year: int, translate: Translate = ENGLISH) -> Grid:
    """That year's rounds and their deadlines. It has no rows where the organiser gives the dates."""
    return dates.calendar(rulebook, year, Voice.of(translate))
