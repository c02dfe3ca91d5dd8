"""A QSO in the words that only managers read."""

from django.utils.translation import gettext as _

from contests.results.reports.qsos import serial
from scoring.evidence import Qso, Record


def signs(qso: Qso) -> list[str]:
    words = {
        "likely_miscopied": _("Perhaps %s") % qso.likely_call,
        "serial_out_of_order": _("Serial out of order"),
        "far": _("Unusually far"),
        "foreign_locator": _("Locator outside the call's country"),
        "unsupported_log": _("Confirmed by an isolated log"),
        "guessed": _("Logged again with other details"),
        "other_locator": _("Other logs give another locator"),
    }
    return [words.get(sign, sign) for sign in qso.signs]


def cells(record: Record, differing: list[str]) -> list[tuple[str, bool]]:
    """Time, call, sent, received, locator and mode, each with whether it holds one of these fields."""
    time = f"{record.time:%d %b %H:%M}" if record.time else ""
    marks = [_("dupe")] * record.marked_dupe + [_("not claimed")] * bool(record.unclaimed)
    columns = {
        "time duration": f"{time} +{record.duration}" if record.duration else time,
        "call": record.call,
        "sent_report sent_serial": f"{record.sent_report} {serial(record.sent_serial)}",
        "received_report received_serial exchange": (
            f"{record.received_report} {serial(record.received_serial)} {record.exchange}"
        ),
        "locator": record.locator,
        "mode marked_dupe unclaimed": ", ".join(filter(None, [record.mode, *marks])),
    }
    return [(text.strip(), not set(names.split()).isdisjoint(differing)) for names, text in columns.items()]
