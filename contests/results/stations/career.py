"""What a station's logs add up to over the years."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from django.utils.translation import gettext as _

from contests.common.dates import day
from contests.models import PublicationKind
from contests.results.drawing.charts import Chart, bars
from contests.results.stations.history import Appearance
from scoring.bands import BAND_INDEX
from scoring.locators import is_locator
from scoring.results import Standing

_IN_TREND = 36


class Bests(NamedTuple):
    """The logs that hold a station's bests on one band."""

    band: str
    score: Appearance
    qsos: Appearance
    squares: Appearance
    square_count: int | None
    odx: Appearance


@dataclass(frozen=True, slots=True)
class Career:
    history: list[Appearance]  # Newest first, and not empty.

    @property
    def counted(self) -> list[Appearance]:
        """A borrowed log may be in its own contest too, and a disqualified one sets no best."""
        return [one for one in self.history if one.standing in (Standing.ENTERED, Standing.CHECK_LOG)]

    @property
    def contests(self) -> int:
        return len({one.publication.pk for one in self.history})

    @property
    def qsos(self) -> int | None:
        """Of the logs that give them. Imported tables can list one log in several sections."""
        known = {
            (
                one.publication.pk,
                (one.call, one.band, one.locator) if one.publication.source else one.entry,
            ): one.qsos
            for one in sorted(self.counted, key=lambda one: one.qsos or 0)
            if one.qsos is not None
        }
        return sum(known.values()) if known or not self.counted else None

    @property
    def wins(self) -> int:
        final = (one for one in self.history if one.publication.kind == PublicationKind.FINAL)
        return sum(one.rank == 1 and (one.score or 0) > 0 for one in final)

    @property
    def years(self) -> str:
        ends = (self.history[-1], self.history[0])
        return "–".join(dict.fromkeys(str(one.publication.contest.starts_at.year) for one in ends))

    @property
    def simulated(self) -> bool:
        return any(one.publication.contest.simulated for one in self.history)

    @property
    def locator(self) -> str:
        """Where it has been most often."""
        places = Counter(one.locator for one in self.history if is_locator(one.locator))
        return max(places, key=places.__getitem__, default="")

    @property
    def club(self) -> Appearance | None:
        """The latest log that names one."""
        return next((one for one in self.history if one.club_key), None)

    @property
    def bands(self) -> list[str]:
        return sorted({one.band for one in self.counted if one.band}, key=BAND_INDEX.__getitem__)

    def squares(self, band: str = "") -> list[str]:
        return sorted(
            {square for one in self.counted if band in ("", one.band) for square in one.squares.split()}
        )

    def bests(self) -> list[Bests]:
        """Of equal ones, the first to reach it."""
        by_band = defaultdict(list)
        for one in reversed(self.counted):
            if one.band:
                by_band[one.band].append(one)
        return [
            Bests(
                band,
                max(logs, key=lambda one: -inf if one.score is None else one.score),
                max(logs, key=lambda one: -inf if one.qsos is None else one.qsos),
                most := max(logs, key=lambda one: len(one.squares)),
                None if most.publication.source else len(most.squares.split()),
                max(logs, key=lambda one: one.odx.km if one.odx else 0),
            )
            for band, logs in sorted(by_band.items(), key=lambda pair: BAND_INDEX[pair[0]])
        ]

    def trend(self, band: str = "") -> Chart | None:
        """Against the winner, since scores change with the rules and the weather."""
        ranked = [one for one in self.history if one.percent_of_winner is not None and band in ("", one.band)]
        logs = ranked[:_IN_TREND][::-1]
        if len({one.publication.pk for one in logs}) < 2:  # One contest's bands are no trend.
            return None
        figures = [
            (f"{one.publication.contest.title}, {one.band}".removesuffix(", "), one.percent_of_winner or 0)
            for one in logs
        ]
        labels = [day(one.publication.contest.starts_at, "M Y") for one in logs]
        return bars(
            figures,
            labels,
            _("Each bar shows the score of one log, as a percentage of the best score in its section."),
        )
