"""Which contests are the same one in other years."""

import re

from django.utils.dates import MONTHS

from contests.models import Contest

_MONTH = "|".join(map(str, MONTHS.values()))
_DATE = re.compile(
    rf"\b(?:19|20)\d\d(?:-\d\d-\d\d|[/–-]\d{{2,4}})?\b(?!\s*MHz)|\b[\d–-]{{1,5}}(?=\s+(?:{_MONTH})\b)",
    re.IGNORECASE,
)
_ROUND = re.compile(rf"\b(?:round|session)\s+\d+\b|\b(?:{_MONTH})\b", re.IGNORECASE)


def timeless(title: str, *, any_round: bool = False) -> str:
    """The title without its year and day. With `any_round`, also without its month or its round's number."""
    text = _DATE.sub("", title)
    text = _ROUND.sub("", text) if any_round else text
    return re.sub(r"\s+([,:])", r"\1", " ".join(text.replace("()", "").split())).strip(" ,:·–-") or title


def other_years(contest: Contest) -> list[Contest]:
    """Its copies and originals, and those whose titles differ only in the date. Newest first."""
    contests = list(Contest.objects.only("slug", "title", "starts_at", "previous", "publication"))
    name = timeless(contest.title).casefold()
    linked = {contest.pk} | {one.pk for one in contests if timeless(one.title).casefold() == name}
    copies = [{one.pk, one.previous_id} for one in contests if one.previous_id]
    while joined := [pair for pair in copies if len(pair & linked) == 1]:
        linked.update(*joined)
    return [one for one in contests if one.pk in linked and one.starts_at.year != contest.starts_at.year]
