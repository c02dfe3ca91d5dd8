"""QSOs as HTML. Whatever came from a log is escaped here."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from html import escape

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext, gettext_noop

from contests.common.formatting import number
from contests.common.voice import voice
from contests.results.stations.history import Heard
from scoring.calls import base_call, is_call
from scoring.evidence import Qso, Record
from scoring.results import Summary
from scoring.rulebook import Rulebook
from scoring.sentences import explain
from scoring.verdicts import Reason, Verdict

VERDICTS = {
    Verdict.OUTSIDE_PERIOD: gettext_noop("Outside the contest"),
    Verdict.INCOMPLETE: gettext_noop("Incomplete"),
    Verdict.NOT_ALLOWED: gettext_noop("Not allowed"),
    Verdict.WRONG_CALL: gettext_noop("Wrong call"),
    Verdict.NOT_IN_LOG: gettext_noop("Not in log"),
    Verdict.WRONG_TIME: gettext_noop("Wrong time"),
    Verdict.WRONG_LOCATOR: gettext_noop("Wrong locator"),
    Verdict.WRONG_SERIAL: gettext_noop("Wrong serial"),
    Verdict.WRONG_REPORT: gettext_noop("Wrong report"),
    Verdict.WRONG_EXCHANGE: gettext_noop("Wrong exchange"),
    Verdict.WRONG_MODE: gettext_noop("Wrong mode"),
    Verdict.PARTNER_ERROR: gettext_noop("Other station's error"),
    Verdict.CONFIRMED: gettext_noop("Confirmed"),
    Verdict.UNCHECKED: gettext_noop("Unchecked"),
    # Translators: a QSO with a station that is not in any other log.
    Verdict.UNIQUE: gettext_noop("Unique"),
    Verdict.DUPE: gettext_noop("Duplicate"),
    Verdict.OUTSIDE_SIX_HOURS: gettext_noop("Over the time limit"),
    Verdict.STRUCK: gettext_noop("Removed by a manager"),
    # Translators: a QSO for which the log itself asks no points.
    Verdict.UNCLAIMED: gettext_noop("Not claimed"),
}
_FIELDS = ("call", "report", "serial", "exchange", "locator")
_LACKING = {
    Reason.NO_CALL: "call",
    Reason.NO_REPORT: "report",
    Reason.NO_SERIAL: "serial",
    Reason.NO_EXCHANGE: "exchange",
    Reason.NO_LOCATOR: "locator",
    Reason.SHORT_LOCATOR: "locator",
}
_LOG_OF = gettext_noop("Log of %(call)s")
LINE = gettext_noop("line %(line)s")
_FROM = gettext_noop("Sent by %(call)s")
_TIME = gettext_noop("Time")
_ABSENT = gettext_noop("Not in this log")
# Translators: so many of the logs that contain this station agree on its locator.
_OTHERS = gettext_noop("Other logs: %(votes)s of %(voters)s")


def verdict_sign(verdict: Verdict) -> SafeString:
    """Only what another log has confirmed gets a tick."""
    kind, sign = ("bad", "✗") if verdict.deleted else ("open", "○") if verdict.counts else ("nil", "–")
    if verdict == Verdict.CONFIRMED:
        kind, sign = "good", "✓"
    return SafeString(f'<span class="verdict {kind}">{sign}&nbsp;{escape(gettext(VERDICTS[verdict]))}</span>')


def serial(value: int | None) -> str:
    return "" if value is None else f"{value:03}"


def clock(time: datetime | None) -> str:
    return f"{time.hour:02}:{time.minute:02}" if time else "–"


def rebuilt_rows(heard: Iterable[Heard], base: str, locator: str) -> SafeString:
    """`locator` is where most partners logged the station. Any other is marked."""
    rows = []
    for qso in heard:
        own = escape(qso.locator) if qso.locator == locator else f"<mark>{escape(qso.locator) or '–'}</mark>"
        rows.append(
            f"<tr><td>{clock(qso.time)}"
            f'<td><a href="{base}logs/{qso.entry}/#line-{qso.line}">{escape(qso.partner)}</a>'
            f'<td>{escape(qso.partner_locator)}<td class="num">{qso.km or ""}<td>{qso.mode}'
            f"<td>{escape(qso.sent_report)} {serial(qso.sent_serial)} {own}"
            f"<td>{escape(qso.received_report)} {serial(qso.received_serial)}"
        )
    return SafeString("\n".join(rows))


def claimed_rows(qsos: Iterable[Qso], prefix: str) -> SafeString:
    """Of a log that no other has been checked against. A row's id is `prefix` and its line."""
    rows = []
    for qso in qsos:
        record, remark = qso.record, "" if qso.verdict.counts else verdict_sign(qso.verdict)
        rows.append(
            f'<tr id="{prefix}{record.line}"><td>{clock(record.time)}'
            f'<th scope="row">{escape(record.call) or "–"}<td>{escape(record.locator)}'
            f'<td class="num">{qso.km or ""}<td class="num">{remark or number(qso.points)}'
        )
    return SafeString("\n".join(rows))


class QsoWriter:
    """For one log. `base` is its publication's address, which only `side_by_side` does without."""

    def __init__(self, summary: Summary, base: str = "", slug: str = "", exchange: str = "") -> None:
        self.summary, self.base, self.slug, self.exchange = summary, base, slug, exchange
        self.translate = cache(gettext)
        self._stations = reverse("stations")
        self._verdicts: dict[Verdict, str] = {verdict: verdict_sign(verdict) for verdict in Verdict}

    def _say(self, words: str, **values: object) -> str:
        return escape(self.translate(words) % values)

    def address(self, qso: Qso) -> str:
        """Of the partner's record, or else of its rebuilt log."""
        if partner := qso.partner:
            line = f"#line-{partner.record.line}" if partner.record else ""
            return f"{self.base}logs/{partner.entry}/{line}"
        call = qso.record.call
        return f"{self._stations}{base_call(call)}/?contest={self.slug}" if is_call(call) else ""

    def rows(self, qsos: Iterable[Qso], rulebook: Rulebook) -> SafeString:
        return SafeString("\n".join([self._row(qso, rulebook) for qso in qsos]))

    def _row(self, qso: Qso, rulebook: Rulebook) -> str:
        record, verdict, kind = qso.record, self._verdicts[qso.verdict], ""
        call = escape(record.call) or "–"
        if address := self.address(qso):
            call = f'<a href="{address}">{call}</a>'
        if not qso.verdict.counts:
            verdict = f'<a href="#why-{record.line}">{verdict}</a>'
            kind = ' class="deleted"' if qso.verdict.deleted else ""
        elif qso.reason or qso.one_way or qso.differs or (qso.partner and qso.partner.faults):
            verdict += f"<small>{escape(explain(qso, rulebook, voice))}</small>"
        sent = f"{record.sent_report} {serial(record.sent_serial)}"
        received = f"{record.received_report} {serial(record.received_serial)} {record.exchange}"
        return (
            f'<tr id="line-{record.line}"{kind}><td>{record.line}<td>{clock(record.time)}<td>{call}'
            f"<td>{record.mode}<td>{escape(sent)}<td>{escape(received)}<td>{escape(record.locator)}"
            f"<td>{qso.km or ''}<td>{number(qso.points)}<td>{verdict}"
        )

    def side_by_side(self, qso: Qso) -> SafeString:
        """Both records, with each difference marked. One record, where there is no other log to show."""
        mine, partner, own = qso.record, qso.partner, self.summary
        theirs = partner.record if partner else None
        heads = [self._head(own.call, mine)]
        times = [_when(mine, theirs, qso.differs)]
        inward = [_marked(_received(mine), (*qso.differs, _LACKING.get(qso.reason, "")))]
        outward = [
            _marked(_sent(own.call, mine, self.exchange, own.locator), partner.differs if partner else ())
        ]
        if partner and theirs:
            heads.append(self._head(partner.call, theirs))
            times.append(_when(theirs, mine, qso.differs))
            sent = _sent(partner.call, theirs, qso.expected_exchange, qso.expected_locator)
            inward.append(_marked(sent, qso.differs))
            outward.append(_marked(_received(theirs), partner.differs))
        elif partner and partner.entry != own.entry:
            heads.append(self._head(partner.call, None))
            times.append(f'<td class="absent">{self._say(_ABSENT)}')
            inward.append("<td>")
            outward.append("<td>")
        elif qso.voters and "locator" in qso.differs:
            heads.append(self._say(_OTHERS, votes=qso.votes, voters=qso.voters))
            times.append("<td>")
            inward.append(f"<td><mark>{escape(qso.expected_locator)}</mark>")
            outward.append("<td>")
        rows = (
            (self._say(_TIME), times),
            (self._say(_FROM, call=partner.call if partner else mine.call or "?"), inward),
            (self._say(_FROM, call=own.call), outward),
        )
        head = "".join(f'<th scope="col">{text}' for text in heads)
        body = "".join(f'<tr><th scope="row">{name}{"".join(cells)}' for name, cells in rows)
        return SafeString(f'<table class="sides"><thead><tr><td>{head}<tbody>{body}</table>')

    def _head(self, call: str, record: Record | None) -> str:
        line = f" <small>{self._say(LINE, line=record.line)}</small>" if record else ""
        return self._say(_LOG_OF, call=call) + line

    def miscopies(self, qsos: Iterable[Qso]) -> SafeString:
        """A row for each partner that logged this station differently from what it sent."""
        rows = []
        for qso in qsos:
            if (partner := qso.partner) and partner.record and partner.verdict is not None:
                sent = _sent(self.summary.call, qso.record, self.exchange, self.summary.locator)
                logged = _received(partner.record)
                wrong = [index for index, name in enumerate(_FIELDS) if name in partner.differs]
                if wrong:
                    rows.append(
                        f'<tr><td><a href="{self.address(qso)}">{escape(partner.call)}</a> '
                        f"<small>{clock(qso.record.time)}</small>"
                        f"<td>{escape(' '.join(sent[index] or '–' for index in wrong))}"
                        f"<td><mark>{escape(' '.join(logged[index] or '–' for index in wrong))}</mark>"
                        f"<td>{self._verdicts[partner.verdict]}"
                    )
        return SafeString("\n".join(rows))


def _received(record: Record) -> tuple[str, ...]:
    """One for each of `_FIELDS`, as `_sent` gives too."""
    return (
        record.call,
        record.received_report,
        serial(record.received_serial),
        record.exchange,
        record.locator,
    )


def _sent(call: str, record: Record, exchange: str, locator: str) -> tuple[str, ...]:
    return call, record.sent_report, serial(record.sent_serial), exchange, locator


def _marked(values: Iterable[str], differs: tuple[str, ...], names: Iterable[str] = _FIELDS) -> str:
    return "<td>" + " ".join(
        [
            f"<mark>{escape(value) or '–'}</mark>" if name in differs else escape(value)
            for name, value in zip(names, values, strict=True)
        ]
    )


def _when(record: Record, other: Record | None, differs: tuple[str, ...]) -> str:
    time = clock(record.time)
    if record.time and not (other and other.time and other.time.date() == record.time.date()):
        time = f"{record.time.date()} {time}"
    return _marked((time, record.mode), differs, ("time", "mode"))
