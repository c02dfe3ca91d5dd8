"""Bar, line and compass charts. Each comes with its figures, for the table that stands in for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, cos, radians, sin, sqrt

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.common.formatting import number
from contests.results.drawing.steps import Steps
from scoring.rulebook import Period

SECTORS = 24
_LEFT, _TOP, _WIDE, _HIGH = 46, 12, 306, 176
_BASE = _TOP + _HIGH


@dataclass(frozen=True, slots=True)
class Chart:
    svg: SafeString
    caption: str
    figures: Sequence[tuple[str, *tuple[int, ...]]]


def by_hour(counts: Mapping[int, int], period: Period) -> Chart | None:
    """`counts` are by hours since 1970. In a long contest, a bar holds several."""
    steps = Steps.over(period)
    values, hours = [0] * len(steps.hours), steps.hours.step
    for hour, count in counts.items():
        if steps.hours.start <= hour < steps.hours.stop:
            values[(hour - steps.hours.start) // hours] += count
    if not any(values):
        return None
    figures = list(zip(steps.names, values, strict=True))
    when, most = max(figures, key=lambda figure: figure[1])
    words = _("The best hour began at %(when)s. QSOs in that hour: %(most)s.")
    if hours > 1:
        words = _(
            "Each bar shows %(hours)s h. The best period began at %(when)s. QSOs in that period: %(most)s."
        )
    return bars(figures, steps.short_names, words % {"when": when, "most": number(most), "hours": hours})


def bars(figures: Sequence[tuple[str, int]], labels: Sequence[str], caption: str) -> Chart:
    top, parts = _axes(max(value for _name, value in figures), labels)
    width = _WIDE / len(figures)
    thick = min(width * 0.8, 36)
    for index, (name, value) in enumerate(figures):
        x, height = _LEFT + (index + 0.5) * width - thick / 2, _HIGH * value / top
        parts.append(
            f'<rect class="bar" x="{x:.1f}" y="{_BASE - height:.1f}" width="{thick:.1f}" '
            f'height="{height:.1f}" rx="1.5"><title>{escape(name)}: {value}</title></rect>'
        )
    return Chart(_svg(parts, caption), caption, list(figures))


def race(own: Sequence[int], rival: Sequence[int], steps: Steps, caption: str) -> Chart:
    """Two running totals, each as it stands at the end of each step."""
    top, parts = _axes(max(*own, *rival), steps.short_names)
    width = _WIDE / len(own)
    for kind, values in (("line rival", rival), ("line", own)):
        points = (
            f"{_LEFT + at * width:.1f} {_BASE - _HIGH * value / top:.1f}"
            for at, value in enumerate([0, *values])
        )
        parts.append(f'<path class="{kind}" d="M{" ".join(points)}"/>')
    return Chart(_svg(parts, caption), caption, list(zip(steps.names, own, rival, strict=True)))


def _axes(most: int, labels: Sequence[str]) -> tuple[int, list[str]]:
    """The figure at the top, and the grid with its labels."""
    tick, width = _tick(most), _WIDE / len(labels)
    top, parts = max(ceil(most / tick), 1) * tick, []
    for level in range(0, top + 1, tick):
        y = _BASE - _HIGH * level / top
        short = f"{level // 1000}k" if tick >= 10_000 and level else level
        parts.append(f'<path class="grid" d="M{_LEFT} {y:.1f}h{_WIDE}"/>')
        parts.append(f'<text class="end" x="{_LEFT - 6}" y="{y + 4:.1f}">{short}</text>')
    for index in range(0, len(labels), ceil(len(labels) / (8 if len(labels[0]) < 5 else 6))):
        parts.append(
            f'<text x="{_LEFT + (index + 0.5) * width:.1f}" y="{_BASE + 18}">{escape(labels[index])}</text>'
        )
    return top, parts


def by_direction(points: Sequence[int]) -> Chart | None:
    """`points` has one figure for each of `SECTORS`, clockwise from north. A wedge's area shows it."""
    most, step = max(points), 360 // SECTORS
    if not most:
        return None
    figures = [(f"{index * step}°", value) for index, value in enumerate(points)]
    caption = _("Best direction: %(bearing)s°, with %(share)s%% of the points.") % {
        "bearing": points.index(most) * step,
        "share": round(100 * most / sum(points)),
    }
    return Chart(_svg(_compass(_wedges(points, most, "bar", (-0.46, 0.46))), caption), caption, figures)


def two_by_direction(own: Sequence[int], rival: Sequence[int], caption: str) -> Chart | None:
    """Each sector is shared: its left half is `own`'s."""
    if not (most := max(*own, *rival)):
        return None
    wedges = _wedges(own, most, "bar", (-0.46, 0)) + _wedges(rival, most, "bar rival", (0, 0.46))
    figures = [
        (f"{index * 360 // SECTORS}°", *pair) for index, pair in enumerate(zip(own, rival, strict=True))
    ]
    return Chart(_svg(_compass(wedges), caption), caption, figures)


def _wedges(points: Sequence[int], most: int, kind: str, sides: tuple[float, float]) -> list[str]:
    wedges, step = [], 360 // SECTORS
    for index, value in enumerate(points):
        if value:
            radius = 87 * sqrt(value / most)
            start, end = (_towards((index + side) * step, radius) for side in sides)
            wedges.append(
                f'<path class="{kind}" d="M180 107L{start}A{radius:.1f} {radius:.1f} 0 0 1 {end}z">'
                f"<title>{index * step}°: {value}</title></path>"
            )
    return wedges


def _compass(wedges: list[str]) -> list[str]:
    # Translators: the points of the compass.
    points = ((_("N"), 180, 14), (_("E"), 279, 111), (_("S"), 180, 209), (_("W"), 81, 111))
    return [
        *(f'<circle class="grid" cx="180" cy="107" r="{radius}"/>' for radius in (29, 58, 87)),
        '<path class="grid" d="M93 107h174M180 20v174"/>',
        *wedges,
        *(f'<text x="{x}" y="{y}">{escape(name)}</text>' for name, x, y in points),
    ]


def _towards(bearing: float, radius: float) -> str:
    return f"{180 + radius * sin(radians(bearing)):.1f} {107 - radius * cos(radians(bearing)):.1f}"


def _tick(most: int) -> int:
    return next(
        tick for power in range(12) for unit in (1, 2, 5) if most / (tick := int(unit * 10**power)) <= 5
    )


def _svg(parts: list[str], description: str) -> SafeString:
    opening = f'<svg class="chart" viewBox="0 0 360 214" role="img" aria-label="{escape(description)}">'
    return SafeString(f"{opening}{''.join(parts)}</svg>")
