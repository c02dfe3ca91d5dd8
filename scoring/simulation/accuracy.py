"""How well an adjudication agrees with the truth of a simulated contest."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scoring.results import Results
from scoring.simulation.faults import KINDS
from scoring.simulation.truth import Expected, LogTruth
from scoring.verdicts import Verdict

_COUNTING = frozenset(verdict.code for verdict in Verdict if verdict.counts)
_COPYING = frozenset({"wrong_call", "wrong_locator", "wrong_serial", "wrong_report", "wrong_exchange"})
_LACKING = {"missing_records", "not_borne_out"}
_FAULTY_PARTNER = frozenset(
    f"partner_{kind}"
    for kind in (*KINDS, "sent_serials", "sent_reports", "own_exchange", "band", "not_borne_out")
)


class Judged(NamedTuple):
    file: str
    verdicts: Sequence[str]
    faults: Collection[str]


class Miss(NamedTuple):
    file: str
    expected: Expected
    verdict: str


@dataclass(slots=True)
class Accuracy:
    records: int = 0
    errors: int = 0  # Records that do not deserve to count.
    revealable: Counter[str] = field(default_factory=Counter)  # Those that the logs can reveal, by verdict.
    misjudged: list[Miss] = field(default_factory=list)  # Revealable errors with another verdict.
    lost: list[Miss] = field(
        default_factory=list
    )  # Good QSOs that the logs bear out, and that did not count.
    lost_for_want_of_evidence: list[Miss] = field(default_factory=list)  # Good QSOs that they cannot.
    faults: int = 0  # Revealable ones.
    faults_missed: list[tuple[str, str]] = field(default_factory=list)  # File and fault.
    faults_imagined: list[tuple[str, str]] = field(default_factory=list)
    beside_faults: int = 0  # Copying errors in QSOs that the partner's fault touches.
    sheltered: int = 0  # Those of them that counted.

    @property
    def percent_right(self) -> float:
        return 100 - 100 * len(self.misjudged) / max(self.revealable.total(), 1)

    def _add(self, miss: Miss) -> None:
        expected = miss.expected
        if expected.verdict in _COUNTING:
            # When an error that cannot be seen counts in place of its good repeat, nothing is lost.
            if miss.verdict not in _COUNTING and (expected.revealable or miss.verdict != Verdict.DUPE.code):
                (self.lost if expected.revealable else self.lost_for_want_of_evidence).append(miss)
            return
        self.errors += 1
        if expected.verdict in _COPYING and _FAULTY_PARTNER.intersection(expected.cause.split()):
            self.beside_faults += 1
            self.sheltered += miss.verdict in _COUNTING
        if expected.revealable:
            self.revealable[expected.verdict] += 1
            if miss.verdict != expected.verdict:
                self.misjudged.append(miss)


def judged_logs(results: Results) -> list[Judged]:
    codes = {verdict.value: verdict.code for verdict in Verdict}
    return [
        Judged(
            judged.summary.file,
            [codes[verdict] for verdict in judged.outcomes["verdict"].tolist()],
            [fault.kind for fault in judged.summary.faults],
        )
        for judged in results.logs
    ]


def measure(
    truth: Mapping[str, LogTruth], logs: Iterable[Judged], so_far: Accuracy | None = None
) -> Accuracy:
    """Adds to `so_far`, where several contests make one figure."""
    by_file = {log.file: log for log in logs}
    if strays := by_file.keys() ^ truth.keys():
        raise ValueError(f"The results and the truth are not of the same logs: only one has {min(strays)}.")
    accuracy = so_far or Accuracy()
    for file, (_, verdicts, faults) in by_file.items():
        planted = truth[file]
        listed = {expected.record: expected for expected in planted.records}
        accuracy.records += len(verdicts)
        for record in sorted(
            listed.keys() | {at for at, code in enumerate(verdicts) if code not in _COUNTING}
        ):
            expected = listed.get(record) or Expected(record, Verdict.CONFIRMED.code, True, "")
            accuracy._add(Miss(file, expected, verdicts[record]))
        accuracy.faults += planted.fault_revealable
        # A log that is cut to nothing looks forged, and a forged one looks cut.
        same = _LACKING if planted.fault in _LACKING else {planted.fault}
        if planted.fault_revealable and same.isdisjoint(faults):
            accuracy.faults_missed.append((file, planted.fault))
        accuracy.faults_imagined += [(file, fault) for fault in faults if fault not in same]
    return accuracy
