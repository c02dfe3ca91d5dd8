"""The stations in a published log."""

from collections.abc import Iterable
from dataclasses import dataclass

from contests.models import LogResult, Publication
from contests.results.digests import station_key
from scoring.evidence import Qso, qsos_of
from scoring.results import Summary


@dataclass(frozen=True, slots=True)
class Worked:
    summary: Summary
    address: str  # Of its report.
    counting: list[Qso]
    stations: dict[str, Qso]  # The first QSO with each that counts.
    uncounted: dict[str, Qso]  # With stations that it logged, and has no QSO with that counts.

    @property
    def station(self) -> str:
        return station_key(self.summary.call)

    def address_of(self, qso: Qso) -> str:
        return f"{self.address}#line-{qso.record.line}"


def _station(qso: Qso) -> str:
    """Whom it was really with, where the partner's log shows that."""
    return station_key(qso.partner.call if qso.partner else qso.record.call)


def worked_by(publication: Publication, entries: Iterable[int]) -> dict[int, Worked]:
    results = LogResult.objects.filter(run=publication.run_id, entry__in=list(entries))
    found = {}
    for result in results.select_related("version", "outcomes"):
        result.run = publication.run
        qsos = qsos_of(judged := result.judged())
        counting = [qso for qso in qsos if qso.verdict.counts]
        stations = {_station(qso): qso for qso in reversed(counting)}
        uncounted = {station: qso for qso in reversed(qsos) if (station := _station(qso)) not in stations}
        address = f"{publication.get_absolute_url()}logs/{result.entry_id}/"
        found[result.entry_id] = Worked(judged.summary, address, counting, stations, uncounted)
    return found
