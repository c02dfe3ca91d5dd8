"""What the public sees of an organiser's notes."""

from dataclasses import dataclass

from contests.models import Contest, Series
from contests.models.notes import Notes


@dataclass(frozen=True, slots=True)
class Shown:
    announcement: str
    rules_url: str
    contact_name: str
    contact_email: str
    write_up: str


def notes_of_contest(contest: Contest) -> Shown:
    """A round takes what it lacks from its series, but for the write-up.

    A cup's rounds have other rules than the cup, so the link comes only from a series with the same rulebook.
    """
    series = sorted(contest.series.all(), key=lambda one: one.pk)
    alike = [one for one in series if one.rulebook_name == contest.rulebook_name]
    sources: list[Notes] = [contest, *alike, *series]
    contact = next((one for one in sources if one.contact_name or one.contact_email), contest)
    return Shown(
        announcement=next(filter(None, (one.announcement for one in sources)), ""),
        rules_url=next(filter(None, (one.rules_url for one in sources[: 1 + len(alike)])), ""),
        contact_name=contact.contact_name,
        contact_email=contact.contact_email,
        write_up=contest.write_up if contest.publication_id else "",  # A draft may name the winners.
    )


def notes_of_series(series: Series, *, has_results: bool) -> Shown:
    write_up = series.write_up if has_results else ""
    return Shown(series.announcement, series.rules_url, series.contact_name, series.contact_email, write_up)
