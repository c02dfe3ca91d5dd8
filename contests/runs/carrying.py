"""Which rulings carry over to the logs that stand now."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from contests.models import Version
from contests.models.ruling import CORRECTIONS, Terms
from scoring.calls import base_call
from scoring.log import Log
from scoring.rulings import IN_HEADER, Ruling, RulingKind, in_force

DRAFT = 1 << 39  # The id of a ruling that is only previewed: later than any row.
# What each correction changes in a record.
_CORRECTED = {
    RulingKind.SHIFT_CLOCK: ("minute",),
    RulingKind.SWAP_SERIALS: ("sent_serial", "received_serial"),
    RulingKind.SHIFT_SERIALS: ("sent_serial",),
    RulingKind.SET_REPORT: ("sent_report",),
    RulingKind.SET_MODE: ("mode",),
}


def carried_over(
    history: Sequence[Terms], logs: Mapping[int, Log], versions: Mapping[int, int]
) -> tuple[list[Ruling], list[int]]:
    """The rulings to apply, and the ids of the corrections that a newer log no longer needs.

    `logs` and `versions` are those that stand, by entry. An unsaved ruling comes last.
    """
    made_on = {terms.pk or DRAFT: terms.version_id for terms in history}
    standing = in_force(terms.for_engine(terms.pk or DRAFT) for terms in history if terms.entry_id in logs)
    doubtful = [
        ruling
        for ruling in standing
        if ruling.kind in CORRECTIONS and made_on[ruling.id] != versions[ruling.entry]
    ]
    earlier = Version.objects.in_bulk({made_on[ruling.id] for ruling in doubtful})
    mended = [
        ruling.id
        for ruling in doubtful
        if not _unchanged(ruling, earlier[made_on[ruling.id]].log, logs[ruling.entry])
    ]
    return [ruling for ruling in standing if ruling.id not in mended], mended


def _unchanged(ruling: Ruling, then: Log, now: Log) -> bool:
    """Whether the new log is as the old one was on the point corrected, in most QSOs that both hold."""
    if field := IN_HEADER.get(ruling.kind):
        return bool(getattr(now, field) == getattr(then, field))
    if ruling.stretch and (rows := ruling.stretch.rows_in(then)) is not None:
        then = replace(then, records=then.records[rows])
    old = set(_marks(ruling.kind, then))
    stations = {mark[0] for mark in old}
    same = [mark in old for mark in _marks(ruling.kind, now) if mark[0] in stations]
    return 2 * sum(same) > len(same)


def _marks(kind: RulingKind, log: Log) -> list[tuple[object, ...]]:
    rows = log.records[["call", *_CORRECTED[kind]]].tolist()
    # Equal serials look the same either way round.
    telling = (row for row in rows if kind != RulingKind.SWAP_SERIALS or row[1] != row[2])
    return [(base_call(call.decode()), *values) for call, *values in telling]
