"""What a manager should look at before validating an entry. A doubt costs nothing by itself."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from scoring.checking.columns import Columns
from scoring.results import Doubt, Fault, Remark, Standing
from scoring.roster import Participant, station_of
from scoring.sentences import describe_fault
from scoring.totals import Totals
from scoring.verdicts import Outcomes, Sign

# "Many" is at least this many QSOs, and this share of the log's.
MANY, MANY_PERCENT = 5, 20
_SEVERAL_ANTENNAS = re.compile(r"[+&;]|\b(and|systems|directions)\b", re.IGNORECASE)


class Doubts:
    def __init__(
        self, columns: Columns, outcomes: Outcomes, totals: Totals, faults: dict[int, tuple[Fault, ...]]
    ) -> None:
        self._columns, self._totals, self._faults = columns, totals, faults
        self._signs = {
            sign: np.bincount(
                columns.log[outcomes["signs"] & int(sign) != 0], minlength=columns.log_count
            ).tolist()
            for sign in Sign
        }
        self._operators = [
            sorted({station_of(columns.rulebook, call) for call in item.log.operators})
            for item in columns.participants
        ]
        self._locators: dict[str, set[str]] = defaultdict(set)
        self._crew: dict[str, set[str]] = defaultdict(set)
        self._entrants_of: dict[str, set[str]] = defaultdict(set)
        for participant, operators in zip(columns.participants, self._operators, strict=True):
            self._locators[participant.entrant].add(participant.log.locator[:6])
            for operator in operators if participant.standing == Standing.ENTERED else ():
                self._entrants_of[operator].add(participant.entrant)
                self._crew[participant.entrant].add(operator)

    def about(self, log: int) -> Iterator[Doubt]:
        for remark in self._about(log):
            yield Doubt(remark.code, remark.message, self._totals.points[log])

    def _about(self, log: int) -> Iterator[Remark]:
        """Gravest first."""
        participant = self._columns.participants[log]
        for fault in self._faults.get(log, ()):
            yield Remark(fault.kind, describe_fault(fault))
        if participant.standing == Standing.ENTERED:
            yield from self._section(participant, self._operators[log])
            yield from self._across_logs(participant, self._operators[log])
        yield from self._qsos(log)

    def _section(self, participant: Participant, operators: list[str]) -> Iterator[Remark]:
        log = participant.log
        if not participant.sections:
            yield Remark(
                "no_section",
                participant.refusal or f"The section “{log.section}” is not one of this contest's.",
            )
        # A club's log often names the club's own call beside its one operator.
        others = [operator for operator in operators if operator != participant.station]
        for code, section in participant.sections.items():
            if section.max_power and not log.power:
                yield Remark(
                    "power", f"Section {code} allows {section.max_power:g} W, and the log gives no power."
                )
            elif section.max_power and log.power and log.power > section.max_power:
                yield Remark(
                    "power",
                    f"Section {code} allows {section.max_power:g} W, and the log gives {log.power:g} W.",
                )
            if (
                section.operators == "single"
                and len(operators) > 1
                and (len(others) > 1 or not participant.declared.club_call)
            ):
                yield Remark(
                    "operators",
                    f"Section {code} is for one operator, and the log lists {', '.join(operators)}.",
                )
            if section.single_antenna and _SEVERAL_ANTENNAS.search(log.antenna):
                yield Remark(
                    "antenna", f"Section {code} allows one antenna system, and the log gives “{log.antenna}”."
                )

    def _across_logs(self, participant: Participant, operators: list[str]) -> Iterator[Remark]:
        locators = self._locators[participant.entrant]
        if len(locators) > 1 and not self._columns.rulebook.checking.rover_km:
            yield Remark(
                "locators", f"This station's logs give different locators: {', '.join(sorted(locators))}."
            )
        crew = self._crew[participant.entrant] - {participant.station}
        single = any(section.operators == "single" for section in participant.sections.values())
        if single and len(operators) < 2 and len(crew) > 1:
            listed = ", ".join(sorted(crew))
            yield Remark("operators", f"This is a single-operator log, and the station's logs list {listed}.")
        for operator in operators:
            if len(entrants := self._entrants_of[operator]) > 1:
                named = (
                    ", ".join(sorted(entrants - {participant.entrant})[:5])
                    if len(entrants) < 100
                    else "many others"
                )
                yield Remark("operator_elsewhere", f"{operator} is also an operator of {named}.")

    def _qsos(self, log: int) -> Iterator[Remark]:
        totals = self._totals
        qsos = totals.qsos[log] + totals.deleted_qsos[log]
        for code, count, words in (
            ("many_deleted", totals.deleted_qsos[log], "are deleted"),
            ("many_uniques", totals.unique_qsos[log], "are with stations that no other log holds"),
        ):
            if count >= MANY and 100 * count >= MANY_PERCENT * qsos:
                yield Remark(code, f"{count} of {qsos} QSOs {words}.")
        if count := self._signs[Sign.LIKELY_MISCOPIED][log]:
            yield Remark(
                "likely_miscopied", f"Uniques that look like a miscopy of a much-worked call: {count}."
            )
        if count := self._signs[Sign.SERIAL_OUT_OF_ORDER][log]:
            yield Remark(
                "serial_out_of_order", f"Received serials out of order with what others received: {count}."
            )
