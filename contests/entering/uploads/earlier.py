"""What a sender has answered before: for the log that is being corrected, or else last time."""

from typing import Any

from django.db.models import Q

from contests.entering.originals import as_sent
from contests.entering.senders.keys import Keys
from contests.models import Contest, Entry, Status, Version
from scoring.log import Log
from scoring.roster import station_of

_OF_BAND = ("power", "antenna", "single_antenna", "power_permit")
_LOOKED_AT = 40


def earlier_answers(version: Version | None, log: Log | None = None) -> dict[str, Any]:
    """`kept` names the answers that outrank the new `log`, since its file says there what the old one did."""
    if version is None or version.borrowed:
        return {}
    answers = {name: value for name, value in version.declared.items() if value is not None}
    answers |= {name: version.header[name] for name in ("power", "antenna", "exchange", "locator", "club")}
    return answers | {
        "antenna_height": version.header["antenna_height"],
        "sections": version.sections,
        "shared_with": " ".join(answers.get("shared_with", ())),
        "kept": _kept(version, log) if log else set(),
    }


def _kept(version: Version, log: Log) -> set[str]:
    kept = set()
    if version.sections is not None and version.header["section"] == log.section:
        kept.add("sections")
    changed = version.answers.keys() & {"power", "antenna", "antenna_height", "club", "exchange"}
    if changed and (old := as_sent(version)):
        kept |= {name for name in changed if getattr(old.log, name) == getattr(log, name)}
    return kept


class History:
    """One sender's logs, as far as their keys show. A stranger under the same call is told nothing."""

    def __init__(self, keys: Keys, contest: Contest) -> None:
        self.keys, self.contest = keys, contest
        self._by_station: dict[str, list[Version]] = {}

    def of(self, call: str) -> list[Version]:
        """Newest first. Without a call, those of any station."""
        station = station_of(self.contest.rulebook, call) if call else ""
        if not (self.keys.sender or self.keys.link):
            return []
        if station not in self._by_station:
            own = self.keys.own_versions()
            if self.keys.link:
                own |= Q(pk__in=Entry.objects.filter(token=self.keys.link).values("current"))
            versions = Version.objects.filter(own, status=Status.ACCEPTED, borrowed=False)
            versions = versions.filter(entry__station=station) if station else versions
            found = versions.select_related("entry__contest").defer("records", "findings").order_by("-id")
            self._by_station[station] = list(found[:_LOOKED_AT])
        return self._by_station[station]

    def answers_for(self, log: Log, entry: Entry | None = None) -> dict[str, Any]:
        """`entry` is the one that the log would join."""
        if entry and entry.current and not entry.current.borrowed and self.keys.opens(entry):
            return earlier_answers(entry.current, log)
        rulebook, versions = self.contest.rulebook, self.of(log.call)
        # The same rules first, since only those ask the same questions.
        versions = sorted(
            versions, key=lambda one: one.entry.contest.rulebook_name != self.contest.rulebook_name
        )
        if not versions:
            return {}
        on_band = next((version for version in versions if version.entry.band == log.band), None)
        answers = earlier_answers(on_band or versions[0], log)
        answers["locator"] = self.of(log.call)[0].header["locator"]
        then = (on_band or versions[0]).entry.contest.rulebook
        if on_band is None:
            answers = {name: value for name, value in answers.items() if name not in _OF_BAND}
            answers["kept"] &= {"club"}
        if rulebook.extra != then.extra or rulebook.extra == "code":  # A code is new in each contest.
            answers["exchange"] = ""
            answers["kept"].discard("exchange")
        offered = rulebook.sections_on(log.band)
        answers["sections"] = [
            code
            for code in answers["sections"] or ()
            if code in offered and code in then.sections and offered[code].title == then.sections[code].title
        ]
        if not answers["sections"]:
            answers["kept"].discard("sections")
        return answers | {"from_last_time": True}
