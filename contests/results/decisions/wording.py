"""Rulings in words."""

from django.utils.translation import gettext as _

from scoring.log import BLANK, from_minute
from scoring.rulings import QsoRef, Ruling, RulingKind


def describe_ruling(ruling: Ruling) -> str:
    moved = (
        _("Times moved %(size)s min later") if ruling.number > 0 else _("Times moved %(size)s min earlier")
    )
    words = {
        RulingKind.SHIFT_CLOCK: moved,
        RulingKind.SET_LOCATOR: _("Own locator set to %(text)s"),
        RulingKind.SET_CALL: _("Own call set to %(text)s"),
        RulingKind.SWAP_SERIALS: _("Sent and received serials swapped"),
        RulingKind.SHIFT_SERIALS: (
            _("Sent serials raised by %(size)s")
            if ruling.number > 0
            else _("Sent serials lowered by %(size)s")
        ),
        RulingKind.SET_REPORT: _("Sent report set to %(text)s"),
        RulingKind.SET_EXCHANGE: _("Own exchange set to %(text)s"),
        RulingKind.SET_BAND: _("Band set to %(text)s"),
        RulingKind.SET_MODE: _("Mode set to %(text)s"),
        RulingKind.STRIKE: _("QSO removed: %(qso)s"),
        RulingKind.REINSTATE: _("QSO restored: %(qso)s"),
        RulingKind.SET_SECTION: _("Section changed to %(text)s"),
        RulingKind.CHECK_LOG: _("Changed to a check log"),
        RulingKind.EXCLUDE: _("Log not used to check others"),
        RulingKind.DEDUCT: _("Points deducted: %(size)s"),
        RulingKind.DISQUALIFY: _("Disqualified on every band"),
        RulingKind.YELLOW_CARD: _("Yellow card"),
        RulingKind.REVOKE: _("Decision %(size)s cancelled"),
    }
    said = words[ruling.kind] % {"size": abs(ruling.number), "text": ruling.text, "qso": _qso(ruling.qso)}
    if stretch := ruling.stretch:
        ends = {"ruling": said, "first": _qso(stretch.first), "last": _qso(stretch.last)}
        return _("%(ruling)s (first QSO: %(first)s, last QSO: %(last)s)") % ends
    return said


def _qso(qso: QsoRef | None) -> str:
    if qso is None or qso.minute == BLANK:
        return qso.call if qso else ""
    return _("%(call)s at %(time)s") % {"call": qso.call, "time": f"{from_minute(qso.minute):%H:%M}"}
