"""What a log says of its station, against its section and the entrant's other logs."""

import re
from collections import defaultdict
from collections.abc import Iterator

from scoring.messages import Message, _
from scoring.results import Doubt, Standing
from scoring.roster import Participant, station_of
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section

_SEVERAL_ANTENNAS = re.compile(r"[+&;]|\b(and|systems|directions)\b", re.IGNORECASE)
# "4 x 9 el", "4*9el", "9 el x 4" and "stacked", but not "1 x 9 el" nor a model such as "X300" or "X50".
_ARRAY = re.compile(
    r"(?<![\d.,])([2-9]|[1-9]\d)\s*[x×*х]\s*\w|[a-z]\s*[x×*]\s*[2-9]\s*$|\b(stack|array|bay)",
    re.IGNORECASE,
)


class Headers:
    def __init__(self, rulebook: Rulebook, participants: list[Participant]) -> None:
        self._rulebook, self._participants = rulebook, participants
        self._operators = [
            [item.station]
            if item.log.operators == (item.station,)
            else sorted({station_of(rulebook, call) for call in item.log.operators})
            for item in participants
        ]
        self._logs_of: dict[str, list[int]] = defaultdict(list)
        self._entrants_of: dict[str, set[str]] = defaultdict(set)
        for log, participant in enumerate(participants):
            self._logs_of[participant.entrant].append(log)
            for operator in self._operators[log] if participant.standing == Standing.ENTERED else ():
                self._entrants_of[operator].add(participant.name)

    def about(self, log: int) -> Iterator[Doubt]:
        participant = self._participants[log]
        if participant.standing != Standing.ENTERED:
            return
        if not participant.sections:
            words = _("The section “{section}” is not one of this contest's.")
            yield Doubt("no_section", participant.refusal or words.filled(section=participant.log.section))
        for code, section in participant.sections.items():
            for kind, words in self._against_section(log, section):
                header = participant.log
                message = words.filled(
                    code=code,
                    limit=section.power_on(header.band),
                    power=header.power,
                    antenna=header.antenna,
                    operators=", ".join(self._operators[log]),
                )
                yield Doubt(kind, message, subject=code)
        if len(self._logs_of[participant.entrant]) > 1:
            yield from self._across_bands(log)
        for operator in self._operators[log]:
            if len(entrants := self._entrants_of[operator]) > 1:
                yield self._elsewhere(operator, entrants, participant.name)

    def _against_section(self, log: int, section: Section) -> Iterator[tuple[str, Message]]:
        participant, operators = self._participants[log], self._operators[log]
        header = participant.log
        if limit := section.power_on(header.band):
            if not header.power:
                yield "power", _("Section {code} allows {limit} W, and the log gives no power.")
            elif header.power > limit:
                yield "power", _("Section {code} allows {limit} W, and the log gives {power} W.")
        # A club's log often names the club's own call beside its one operator.
        others = len(operators) - (participant.station in operators)
        if section.operators == "single" and len(operators) > 1:
            if others > 1 or not participant.declared.club_call:
                yield "operators", _("Section {code} is for one operator, and the log lists {operators}.")
        elif section.operators == "multi" and not others:
            yield "no_operators", _("Section {code} is for several operators, and the log lists nobody.")
        if section.single_antenna and (
            _SEVERAL_ANTENNAS.search(header.antenna)
            or (not self._rulebook.counting.antenna_arrays and _ARRAY.search(header.antenna))
        ):
            yield "antenna", _("Section {code} allows one antenna system, and the log gives “{antenna}”.")

    def _across_bands(self, log: int) -> Iterator[Doubt]:
        participant, rulebook = self._participants[log], self._rulebook
        logs = self._logs_of[participant.entrant]
        locators = {self._participants[other].log.locator[:6] for other in logs}
        if len(locators) > 1 and not (rulebook.checking.rover_km or rulebook.counting.move_between_bands):
            words = _("This station's logs give different locators: {locators}.")
            yield Doubt("locators", words.filled(locators=", ".join(sorted(locators))))
        if not any(section.operators == "single" for section in participant.sections.values()):
            return
        entered = [other for other in logs if self._participants[other].standing == Standing.ENTERED]
        crew = {operator for other in entered for operator in self._operators[other]} - {participant.station}
        if len(self._operators[log]) < 2 and len(crew) > 1:
            words = _("This is a single-operator log, and the station's logs list {operators}.")
            yield Doubt("operators", words.filled(operators=", ".join(sorted(crew))))
        multi = [
            other.log.band
            for other in (self._participants[other] for other in entered)
            if any(section.operators == "multi" for section in other.sections.values())
        ]
        if multi:
            words = _("This is a single-operator log, and the station entered as multi-operator on {bands}.")
            yield Doubt("single_and_multi", words.filled(bands=", ".join(multi)))

    @staticmethod
    def _elsewhere(operator: str, entrants: set[str], own: str) -> Doubt:
        if len(entrants) < 100:
            words = _("{operator} is also an operator of {entrants}.")
            message = words.filled(operator=operator, entrants=", ".join(sorted(entrants - {own})[:5]))
        else:
            message = _("{operator} is also an operator of many other entries.").filled(operator=operator)
        return Doubt("operator_elsewhere", message, subject=operator)
