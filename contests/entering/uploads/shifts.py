"""Moving a log that is on the wrong day or in local time. The result is a new file, sent like any other."""

from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contests.common.dates import day
from contests.common.refusal import RefusedError
from contests.entering.originals import as_sent
from contests.models import Contest, Upload, Version
from scoring.log import BLANK, Log, from_minute
from scoring.readers import Reading
from scoring.shifts import DAY, HOUR, Shift, shifts_for
from scoring.writers.edi import write_edi


class Offer(NamedTuple):
    value: str  # For the button.
    label: str
    example: str


def offers_for(contest: Contest, log: Log, index: int = 0) -> list[Offer]:
    """`index` is the log's position in its upload."""
    return [
        Offer(f"{index}:{shift.key}", _label(shift), _example(shift, log)) for shift in _shifts(contest, log)
    ]


@transaction.atomic
def shift_upload(upload: Upload, contest: Contest, readings: Sequence[Reading], value: str) -> None:
    """Rewrites the file as EDI. All its logs keep their positions, by which their answers are stored."""
    position = value.partition(":")[0]
    chosen = next((reading for index, reading in enumerate(readings) if str(index) == position), None)
    unsent = Upload.objects.select_for_update().filter(pk=upload.pk, confirmed_at=None)
    if chosen is None or not unsent.exists():
        raise _stale()
    shift, (name, *companions) = _chosen(contest, chosen.log, value), chosen.files
    data = b"".join(
        _as_edi(contest, reading, reading.log, shift if reading is chosen else None)
        for reading in readings
        if reading.files[0] == name
    )
    upload.files.filter(name__in=companions).delete()
    taken = upload.files.filter(name=_renamed(name)).exists()
    upload.files.filter(name=name).update(name=name if taken else _renamed(name), data=data)


def shifted_file(version: Version, value: str) -> tuple[str, bytes]:
    """A log that has been sent, as the file for its next version."""
    contest, log = version.entry.contest, version.log
    shift = _chosen(contest, log, value)
    return _renamed(log.file), _as_edi(contest, as_sent(version) or Reading(log), log, shift)


def _shifts(contest: Contest, log: Log) -> list[Shift]:
    return shifts_for(log, contest.rulebook.period.for_band(log.band, contest.period))


def _chosen(contest: Contest, log: Log, value: str) -> Shift:
    for shift in _shifts(contest, log):
        if shift.key == value.partition(":")[2]:
            return shift
    raise _stale()


def _stale() -> RefusedError:
    return RefusedError(_("That change no longer fits this log. Nothing was moved."))


def _as_edi(contest: Contest, reading: Reading, log: Log, shift: Shift | None) -> bytes:
    remarks = f"{reading.remarks}\n{shift.remark}" if shift else reading.remarks
    moved = shift.applied(log) if shift else log
    return write_edi(moved, contest_name=contest.title, personal=reading.private, remarks=remarks)


def _renamed(name: str) -> str:
    return f"{name.removesuffix(PurePosixPath(name).suffix).removesuffix('-moved')[-400:]}-moved.edi"


def _label(shift: Shift) -> str:
    if shift.lines:
        count = len(shift.lines)
        if shift.minutes > 0:
            label = ngettext("Move %(count)d QSO one day later", "Move %(count)d QSOs one day later", count)
        else:
            label = ngettext(
                "Move %(count)d QSO one day earlier", "Move %(count)d QSOs one day earlier", count
            )
        return label % {"count": count}
    if abs(shift.minutes) == DAY:
        return _("Move all QSOs one day later") if shift.minutes > 0 else _("Move all QSOs one day earlier")
    hours = abs(shift.minutes) // HOUR
    if shift.minutes > 0:
        label = ngettext("Move all QSOs %(count)d hour later", "Move all QSOs %(count)d hours later", hours)
    else:
        label = ngettext(
            "Move all QSOs %(count)d hour earlier", "Move all QSOs %(count)d hours earlier", hours
        )
    return label % {"count": hours}


def _example(shift: Shift, log: Log) -> str:
    dated = log.records[log.records["minute"] != BLANK]
    first = dated[dated["line"] == shift.lines[0]][0] if shift.lines else dated[0]
    old, new = (day(from_minute(first["minute"] + by), "j M, H:i") for by in (0, shift.minutes))
    values = {"call": first["call"].decode(), "old": old, "new": new}
    return _("The QSO with %(call)s moves from %(old)s to %(new)s UTC.") % values
