import gc
import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from contests.results.drawing.borders import outlines
from contests.results.drawing.canvas import Canvas, in_frame, points_of
from contests.results.drawing.charts import by_hour
from contests.results.drawing.maps import Spot, log_map
from scoring.rulebook import Period


def on_land(canvas, locator):
    """By counting the outlines' crossings to the west of the point."""
    ((x, y),), crossings = canvas.place(points_of([locator])), 0
    assert in_frame(x, y)
    for shape in re.findall(r"M(.*?)z", "".join(canvas.parts)):
        ring = np.array(re.findall(r"-?\d+", shape), int).reshape(-1, 2).cumsum(axis=0).tolist()
        for (x0, y0), (x1, y1) in zip(ring, ring[1:] + ring[:1], strict=True):
            crossings += (y0 > y) != (y1 > y) and x0 + (y - y0) / (y1 - y0) * (x1 - x0) < x
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("home", "land", "sea"),
    [
        ("JN65TM", "JN65XL", "JN65QM"),  # Istria, and the Gulf of Trieste.
        ("JO60LJ", "JO60JM", None),  # The whole frame is inland.
        ("JN76GB", "IN80DK", "JO25AA"),  # Madrid, and the North Sea.
        ("JN76GB", "EN52AA", "HM00AA"),  # Illinois, and the Atlantic.
        ("IN80DK", "PG66AA", "MG00AA"),  # Madrid's antipode is in New Zealand.
        ("RF73JC", "QF44NQ", "RF03AA"),  # From Auckland, beside the date line.
    ],
)
def test_land_and_sea_are_where_they_belong(home, land, sea):
    canvas = Canvas(points_of([home])[:, 0], points_of([land, sea or land]))
    canvas.land()

    assert on_land(canvas, land)
    assert not (sea and on_land(canvas, sea))


def test_north_is_up_and_distances_are_true():
    canvas = Canvas(points_of(["JN75AA"])[:, 0], points_of(["JN78AA"]))
    north, east = (canvas.place(points_of(["JN78AA", "JN85AA"])) - canvas.origin) / canvas.units_a_km

    assert north == pytest.approx([0, -3 * 111.2], abs=0.01)
    assert east[0] == pytest.approx(2 * 111.2 * 0.707, abs=0.2)


def test_a_far_miscopied_locator_does_not_widen_the_map():
    home, worked = Spot("S50AAA", "JN75AA"), [Spot("S51BBB", "JN76AA")]

    assert log_map(home, worked, [Spot("S52CCC", "RN76AA"), Spot("S53DDD", "?")], None) == log_map(
        home, worked, [], None
    )
    assert log_map(home, [], [], None) is None


def test_a_long_contest_has_several_hours_to_a_bar():
    start = datetime(1970, 1, 1, tzinfo=UTC)
    chart = by_hour({0: 1, 4: 2, 5: 4, 240: 9}, Period(start, start + timedelta(days=10)))

    assert chart.figures[:2] == [("1 Jan, 00:00", 3), ("1 Jan, 05:00", 4)]
    assert sum(value for _, value in chart.figures) == 7


def test_threads_that_draw_their_first_map_together_all_get_the_borders():
    def let_another_run(_phase, _info):
        time.sleep(0.0002)

    # Threads can swap inside C code only where it collects garbage.
    usual = gc.get_threshold()
    gc.callbacks.append(let_another_run)
    gc.set_threshold(7, 10**6, 10**6)
    try:
        with ThreadPoolExecutor(6) as threads:
            loaded = list(threads.map(outlines.__wrapped__, ["110m"] * 36))
    finally:
        gc.set_threshold(*usual)
        gc.callbacks.remove(let_another_run)

    assert {len(each.rings) for each in loaded} == {len(outlines("110m").rings)}
