"""An entry: a log, with what its sender said about it."""

from dataclasses import dataclass
from typing import Literal

from scoring.log import Log

LicenceClass = Literal["full", "intermediate", "foundation"]


@dataclass(frozen=True, slots=True)
class Declarations:
    """What a log cannot show. None means not asked; `Rulebook.questions` names those that a contest needs."""

    club_call: bool | None = None
    novice: bool | None = None
    licence_class: LicenceClass | None = None
    youth: bool | None = None
    single_antenna: bool | None = None
    power_permit: bool | None = None
    shared_with: tuple[str, ...] = ()  # Other calls that used the same rig or antenna.
    group: str = ""  # Joins the logs of a team that used a different call on each band.


@dataclass(frozen=True, slots=True)
class Entry:
    log: Log
    id: int = 0  # Rulings and results name an entry by this. Leave it 0 to have the entries numbered.
    sections: tuple[str, ...] | None = None  # Section codes. None: whatever the log's own text means.
    check_log: bool = False
    borrowed: bool = False  # A check log taken from a concurrent contest.
    declared: Declarations = Declarations()
    party: int = 0  # Logs under one call or group are one entrant's only if they have the same party.
