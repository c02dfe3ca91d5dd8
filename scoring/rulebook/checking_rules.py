"""The settings of the cross-check. The defaults are the IARU's."""

from typing import Annotated, Literal

from pydantic import Field

from scoring.rulebook.values import ANY_CASE, Count, Minutes, Positive, Settings

ComparedField = Annotated[
    Literal["call", "time", "locator", "serial", "report", "exchange", "mode"], ANY_CASE
]


class Checking(Settings):
    formerly = {"weigh_evidence": False}

    weigh_evidence: bool = True  # False: the checking of the first release, by which its results verify.
    time_tolerance: Minutes = 10
    forgive_whole_hours: bool = False
    report_digits: Annotated[Literal["two", "given", "all"], ANY_CASE] = "two"
    exact_calls: bool = False  # A wrong prefix or suffix costs the QSO.
    uk_regions: bool = False  # G4ABC and GW4ABC are one station.
    compare_modes: bool = False
    both_lose: bool = False
    both_lose_for: tuple[ComparedField, ...] = ()  # In place of `both_lose`: only for these fields.
    correct_faults: bool = True
    disqualification_annuls: bool = False
    rover_km: Count = 0  # A station that moves this far is a new one. 0: nobody may move.
    miscopy_edits: Annotated[int, Field(ge=0, le=6, strict=True)] = 2
    miscopy_clues: Annotated[int, Field(ge=2, le=3, strict=True)] = 2
    fault_records: Positive = 3
    fault_percent: Annotated[int, Field(ge=51, le=100, strict=True)] = 75
    missing_one_in: Positive = 3
    majority_logs: Positive = 4
    majority_percent: Annotated[int, Field(ge=51, le=100, strict=True)] = 80

    @property
    def modes_compared(self) -> bool:
        return self.compare_modes or "mode" in self.both_lose_for
