"""A log's QSOs as places and directions."""

from collections.abc import Sequence

import numpy as np

from contests.results.drawing.atlas import Spot
from contests.results.drawing.charts import SECTORS
from contests.results.reports.qsos import clock
from scoring.evidence import Qso
from scoring.locators import centre, centres, is_locator, path
from scoring.verdicts import Reason


def locator_of(qso: Qso) -> str:
    """As logged. For a lost or reinstated QSO, where the partner really was, if that is known."""
    corrected = qso.verdict.deleted or qso.reason == Reason.REINSTATED
    return qso.expected_locator if corrected and qso.expected_locator else qso.record.locator


def spot_of(qso: Qso, address: str = "") -> Spot:
    record = qso.record
    note = f"· {qso.km} km · {clock(record.time)}" if qso.km else f"· {clock(record.time)}"
    return Spot(record.call, locator_of(qso), note, address, record.time)


def points_by_direction(own: str, counting: Sequence[Qso]) -> list[int]:
    """A QSO within the own locator has no direction."""
    located = [qso for qso in counting if is_locator(locator := locator_of(qso)) and locator != own]
    if not (located and is_locator(own)):
        return [0] * SECTORS
    bearings = path(*centre(own), *centres(np.array([locator_of(qso) for qso in located], "S10")))[1]
    sectors = np.round(bearings * SECTORS / 360).astype(int) % SECTORS
    return [int(total) for total in np.bincount(sectors, [qso.points for qso in located], SECTORS)]
