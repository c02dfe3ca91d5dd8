"""Bar and compass charts. Each comes with its figures, for the table that stands in for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, cos, radians, sin, sqrt

from django.utils.formats import date_format
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.common.formatting import number
from scoring.log import from_minute, to_minute
from scoring.rulebook import Period

SECTORS = 24
_MOST_BARS = 48
_LEFT, _TOP, _WIDE, _HIGH = 46, 12, 306, 176


@dataclass(frozen=True, slots=True)
class Chart:
    svg: SafeString
    caption: str
    figures: list[tuple[str, int]]


def by_hour(counts: Mapping[int, int], period: Period) -> Chart | None:
    """`counts` are by hours since 1970. In a long contest, a bar holds several."""
    first, last = to_minute(period.start) // 60, (to_minute(period.end) - 1) // 60
    hours = ceil((last - first + 1) / _MOST_BARS)
    starts = range(first, last + 1, hours)
    values = [0] * len(starts)
    for hour, count in counts.items():
        if first <= hour <= last:
            values[(hour - first) // hours] += count
    if not any(values):
        return None
    times = [from_minute(hour * 60) for hour in starts]
    figures = [(date_format(time, "j M, H:i"), value) for time, value in zip(times, values, strict=True)]
    when, most = max(figures, key=lambda figure: figure[1])
    words = _("Most in an hour: %(most)s, from %(when)s.")
    if hours > 1:
        words = _("Each bar is %(hours)s hours. The highest is %(most)s, from %(when)s.")
    caption = words % {"when": when, "most": number(most), "hours": hours}
    tick, width = _tick(most), _WIDE / len(values)
    top, base = ceil(most / tick) * tick, _TOP + _HIGH
    parts = []
    for level in range(0, top + 1, tick):
        y = base - _HIGH * level / top
        parts.append(f'<path class="grid" d="M{_LEFT} {y:.1f}h{_WIDE}"/>')
        parts.append(f'<text class="end" x="{_LEFT - 6}" y="{y + 4:.1f}">{level}</text>')
    for index, (time, (name, value)) in enumerate(zip(times, figures, strict=True)):
        x, height = _LEFT + index * width, _HIGH * value / top
        parts.append(
            f'<rect class="bar" x="{x + width * 0.1:.1f}" y="{base - height:.1f}" width="{width * 0.8:.1f}" '
            f'height="{height:.1f}" rx="1.5"><title>{escape(name)}: {value}</title></rect>'
        )
        if index % ceil(len(values) / 8) == 0:
            label = escape(date_format(time, "H" if hours < 4 else "j M"))
            parts.append(f'<text x="{x + width / 2:.1f}" y="{base + 18}">{label}</text>')
    return Chart(_svg(parts, caption), caption, figures)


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
    parts = [f'<circle class="grid" cx="180" cy="107" r="{radius}"/>' for radius in (29, 58, 87)]
    parts.append('<path class="grid" d="M93 107h174M180 20v174"/>')
    for index, (name, value) in enumerate(figures):
        if value:
            radius = 87 * sqrt(value / most)
            start, end = (_towards((index + side) * step, radius) for side in (-0.46, 0.46))
            parts.append(
                f'<path class="bar" d="M180 107L{start}A{radius:.1f} {radius:.1f} 0 0 1 {end}z">'
                f"<title>{name}: {value}</title></path>"
            )
    # Translators: the points of the compass.
    for name, x, y in ((_("N"), 180, 14), (_("E"), 279, 111), (_("S"), 180, 209), (_("W"), 81, 111)):
        parts.append(f'<text x="{x}" y="{y}">{escape(name)}</text>')
    return Chart(_svg(parts, caption), caption, figures)


def _towards(bearing: float, radius: float) -> str:
    return f"{180 + radius * sin(radians(bearing)):.1f} {107 - radius * cos(radians(bearing)):.1f}"


def _tick(most: int) -> int:
    return next(
        tick for power in range(12) for unit in (1, 2, 5) if most / (tick := int(unit * 10**power)) <= 5
    )


def _svg(parts: list[str], description: str) -> SafeString:
    opening = f'<svg class="chart" viewBox="0 0 360 214" role="img" aria-label="{escape(description)}">'
    return SafeString(f"{opening}{''.join(parts)}</svg>")
