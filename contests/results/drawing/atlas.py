"""A map's picture, with what `static/js/maps.js` needs to name its dots, zoom it and replay it."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.html import json_script
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.results.drawing.borders import Floats
from contests.results.drawing.canvas import Canvas, in_frame, points_of
from contests.results.drawing.steps import Steps
from scoring.locators import is_locator

_CROSS = "m-9-9 18 18m0-18-18 18"
MANY = 250  # Beyond this, dots are drawn smaller.


class Spot(NamedTuple):
    call: str
    locator: str
    note: str = ""
    address: str = ""
    time: datetime | None = None


class Hop(NamedTuple):
    """A QSO in the replay of a whole contest."""

    step: int
    km: int
    call: str
    locator: str
    other_call: str
    other_locator: str


def located(spots: Sequence[Spot]) -> list[Spot]:
    return [spot for spot in spots if is_locator(spot.locator)]


def points(spots: Sequence[Spot]) -> Floats:
    return points_of([spot.locator for spot in spots])


class Atlas(Canvas):
    """With `steps` it has a replay: of its hops if it has any, or else of its dots, which add up."""

    def __init__(self, origin: Floats, fitted: Floats, steps: Steps | None = None) -> None:
        super().__init__(origin, fitted)
        self.steps = steps
        self._layers: dict[str, list[list[Any]]] = {}
        self._hops: list[list[Any]] = []
        self._notes: list[str] = []
        self.land()

    def dots(self, kind: str, spots: Sequence[Spot], *, dense: bool = False) -> None:
        placed = self.place(points(spots))
        self.marks(f"{kind} dense" if dense else kind, placed, _CROSS if kind == "crosses" else "h0")
        rows = [
            [
                x,
                y,
                self.steps.of(spot.time) if self.steps else 0,
                spot.call,
                f"{spot.locator} {spot.note}",
                spot.address,
            ]
            for spot, (x, y) in zip(spots, placed.round(1).tolist(), strict=True)
            if in_frame(x, y)
        ]
        if rows:
            self._layers[kind] = rows

    def hops(self, hops: Sequence[Hop], notes: list[str]) -> None:
        """`notes` has a sentence for each step."""
        starts = self.place(points_of([hop.locator for hop in hops])).round().astype(int).tolist()
        ends = self.place(points_of([hop.other_locator for hop in hops])).round().astype(int).tolist()
        self._hops = [[hop.step, *start, *end] for hop, start, end in zip(hops, starts, ends, strict=True)]
        self._notes = notes

    def html(self, description: str) -> SafeString:
        words = {
            "in": _("Zoom in"),
            "out": _("Zoom out"),
            "play": _("Replay"),
            "pause": _("Pause"),
            "time": _("Time in the contest"),
            "whole": _("The whole contest"),
            "so_far": _("QSOs so far:"),
        }
        data = {
            "origin": self.origin.round(1).tolist(),
            "layers": self._layers,
            "steps": self.steps.names if self.steps else [],
            "hops": self._hops,
            "notes": self._notes,
            "words": words,
        }
        return SafeString(f'<div class="stage">{self.svg(description)}{json_script(data)}</div>')
