"""QSOs that score nothing, grouped by cause: one fault in a log can cost dozens for the same reason."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from contests.common.formatting import number
from contests.common.voice import voice
from contests.results.reports.qsos import LINE, QsoWriter, clock, verdict_sign
from scoring.evidence import Qso
from scoring.rulebook import Rulebook
from scoring.sentences import explain
from scoring.verdicts import Reason, Verdict

_ALL_OPEN = 2  # Of a larger group one QSO stands for the rest, which unfold.
_NAMED = 6
# Where the verdict alone would not tell two groups apart.
_REASONS = {
    # Translators: this and the next phrases follow a check result, as in "Incomplete: no locator".
    Reason.BEFORE_START: gettext_noop("before the start"),
    Reason.AFTER_END: gettext_noop("after the end"),
    Reason.NO_TIME: gettext_noop("no time"),
    Reason.NO_CALL: gettext_noop("no call"),
    Reason.NO_LOCATOR: gettext_noop("no locator"),
    Reason.SHORT_LOCATOR: gettext_noop("short locator"),
    Reason.NO_SERIAL: gettext_noop("no serial"),
    Reason.NO_REPORT: gettext_noop("no report"),
    Reason.NO_EXCHANGE: gettext_noop("no exchange"),
    Reason.PREFIX_OR_SUFFIX: gettext_noop("prefix or suffix"),
    Reason.OWN_CLOCK: gettext_noop("the log's clock is wrong"),
    Reason.EITHER_TIME: gettext_noop("either log may be wrong"),
    Reason.OWN_BAND: gettext_noop("logged on the wrong band"),
    Reason.MAJORITY: gettext_noop("according to the other logs"),
    Reason.OWN_SERIALS_SWAPPED: gettext_noop("sent and received are swapped"),
}


class Cause(NamedTuple):
    sign: SafeString
    reason: str
    qsos: int
    cost: int
    shown: SafeString
    folded: SafeString
    folded_count: int
    folded_calls: str


class CauseWriter:
    """With `dispute`, the address of the entrant's complaint form, each lost QSO gets a button."""

    def __init__(self, writer: QsoWriter, rulebook: Rulebook, dispute: str = "") -> None:
        self.writer, self.rulebook, self.dispute = writer, rulebook, dispute

    def causes(self, qsos: Iterable[Qso]) -> list[Cause]:
        """The dearest first."""
        groups: defaultdict[tuple[Verdict, Reason], list[Qso]] = defaultdict(list)
        for qso in qsos:
            groups[qso.verdict, qso.reason].append(qso)
        return sorted(map(self._cause, groups.values()), key=lambda cause: -cause.cost)

    def _cause(self, qsos: Sequence[Qso]) -> Cause:
        first, shown = qsos[0], len(qsos) if len(qsos) <= _ALL_OPEN else 1
        cases, rest = [self._case(qso, alone=len(qsos) == 1) for qso in qsos], qsos[shown:]
        return Cause(
            sign=verdict_sign(first.verdict),
            reason=_(_REASONS[first.reason]) if first.reason in _REASONS else "",
            qsos=len(qsos),
            cost=sum(qso.worth for qso in qsos) if first.verdict.deleted else 0,
            shown=SafeString("\n".join(cases[:shown])),
            folded=SafeString("\n".join(cases[shown:])),
            folded_count=len(rest),
            folded_calls=", ".join([qso.record.call or "–" for qso in rest[:_NAMED]])
            + "…" * (len(rest) > _NAMED),
        )

    def _case(self, qso: Qso, *, alone: bool) -> str:
        writer, record = self.writer, qso.record
        call, line = escape(record.call) or "–", escape(writer.translate(LINE) % {"line": record.line})
        cost = f" · −{number(qso.worth)}" if qso.verdict.deleted and qso.worth and not alone else ""
        return (
            f'<div class="case" id="why-{record.line}">'
            f"<h4>{call} <small>{clock(record.time)} · {line}{cost}</small></h4>"
            f"<p>{escape(explain(qso, self.rulebook, voice))}</p>"
            f"{writer.side_by_side(qso) if qso.verdict.deleted else ''}"
            f'<p class="links">{" ".join(self._links(qso))}</p></div>'
        )

    def _links(self, qso: Qso) -> Iterable[str]:
        if qso.partner and qso.partner.entry != self.writer.summary.entry:
            words = _("Open the log of %(call)s") % {"call": qso.partner.call}
            yield f'<a href="{self.writer.address(qso)}">{escape(words)}</a>'
        if line := qso.earlier_line:
            yield f'<a href="#line-{line}">{escape(_("Go to line %(line)s") % {"line": line})}</a>'
        if self.dispute:
            yield (
                f'<a class="button quiet" href="{escape(self.dispute)}?line={qso.record.line}">'
                f'{escape(_("Complain"))}<span class="hidden"> {escape(qso.record.call)}</span></a>'
            )
