"""Words that many messages share."""

from scoring.messages import Message, _, ngettext, pgettext

# Each stands alone or in a list after a colon, so it needs only its plain form.
TERMS = {
    "call": pgettext("part of a log", "call"),
    "time": pgettext("part of a log", "time"),
    "locator": pgettext("part of a log", "locator"),
    "serial": pgettext("part of a log", "serial number"),
    "report": pgettext("part of a log", "report"),
    "exchange": pgettext("part of a log", "exchange"),
    "postcode": pgettext("part of a log", "postcode"),
    "code": pgettext("part of a log", "code"),
    "mode": pgettext("part of a log", "mode"),
    "band": pgettext("part of a log", "band"),
    "section": pgettext("part of a log", "section"),
    "incomplete": pgettext("part of a log", "missing data"),
    "clock": pgettext("part of a log", "clock"),
    "own_locator": pgettext("part of a log", "own locator"),
    "own_call": pgettext("part of a log", "own call"),
    "swapped_serials": pgettext("part of a log", "order of serial numbers"),
    "sent_serials": pgettext("part of a log", "sent serial numbers"),
    "sent_reports": pgettext("part of a log", "sent reports"),
    "own_exchange": pgettext("part of a log", "own exchange"),
    "modes": pgettext("part of a log", "modes"),
}


def moved_by(hours: int) -> Message:
    if abs(hours) == 24:
        return _("one day later") if hours > 0 else _("one day earlier")
    if hours > 0:
        return ngettext("{count} hour later", "{count} hours later", count=hours)
    return ngettext("{count} hour earlier", "{count} hours earlier", count=-hours)
