"""Which rulings carry over to the logs that stand now."""

from collections.abc import Mapping, Sequence

from contests.models import Version
from contests.models.ruling import CORRECTIONS, Terms
from scoring.calls import base_call
from scoring.log import Log
from scoring.rulings import Ruling, RulingKind, in_force

DRAFT = 1 << 39  # The id of a ruling that is only previewed: later than any row.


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
        if not _unchanged(ruling.kind, earlier[made_on[ruling.id]].log, logs[ruling.entry])
    ]
    return [ruling for ruling in standing if ruling.id not in mended], mended


def _unchanged(kind: RulingKind, then: Log, now: Log) -> bool:
    """Whether the new log is as the old one was on the point corrected, in most QSOs that both hold."""
    if kind == RulingKind.SET_LOCATOR:
        return now.locator == then.locator
    if kind == RulingKind.SET_CALL:
        return now.call == then.call
    old = set(_marks(kind, then))
    stations = {mark[0] for mark in old}
    same = [mark in old for mark in _marks(kind, now) if mark[0] in stations]
    return 2 * sum(same) > len(same)


def _marks(kind: RulingKind, log: Log) -> list[tuple[str, int, int]]:
    rows = log.records[["call", "minute", "sent_serial", "received_serial"]].tolist()
    if kind == RulingKind.SHIFT_CLOCK:
        return [(base_call(call.decode()), minute, 0) for call, minute, _, _ in rows]
    # Equal serials look the same either way round.
    return [
        (base_call(call.decode()), sent, received) for call, _, sent, received in rows if sent != received
    ]
