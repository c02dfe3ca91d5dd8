"""From the columns back to one result for each log."""

import numpy as np

from scoring.checking import operating
from scoring.checking.columns import Columns
from scoring.checking.diagnosis import faults_by_log
from scoring.checking.judging import Case
from scoring.countries import country_of
from scoring.exchanges import locator_text
from scoring.jit import Ints, Mask
from scoring.log import BLANK, Mode
from scoring.messages import _, joined, ngettext
from scoring.results import JudgedLog, Odx, Remark, Standing, Summary, deleted_percent, round_half_up
from scoring.roster import Participant
from scoring.rulebook import Rulebook
from scoring.totals import Score, Totals
from scoring.verdicts import Outcomes, Reason


def judged_logs(
    columns: Columns,
    case: Case | None,
    outcomes: Outcomes,
    totals: Totals,
    claimed: Totals,
    unranked: dict[int, str],
) -> tuple[JudgedLog, ...]:
    """Without a `case`, the logs have not been cross-checked. Doubts come later, as they need the tables."""
    faults = faults_by_log(columns, case.diagnosis) if case else {}
    odx = _odx(columns, case, outcomes, np.array(totals.odx_row))
    no_channels = _without_channels(columns).tolist()
    logs = []
    for index, participant in enumerate(columns.participants):
        log, score = participant.log, totals.score(index)
        country = country_of(log.call)
        used = case is None or bool(case.used[index])
        why_unranked = unranked.get(index, "") if participant.standing == Standing.ENTERED else ""
        notes = (
            *(
                [Remark("not_ranked", joined(_("This log is not ranked."), why_unranked))]
                if why_unranked
                else []
            ),
            *_unused(columns, case, index),
            *_notes(columns.rulebook, participant, score, no_channels[index]),
        )
        summary = Summary(
            entry=participant.entry,
            file=log.file,
            call=log.call,
            station=participant.station,
            locator=log.locator,
            band=log.band,
            country=country.prefix if country else "",
            club=log.club,
            sections=tuple(participant.sections),
            standing=participant.standing,
            used_for_checking=used,
            score=round_half_up(score.exact),
            exact_score=score.exact,
            claimed_score=round_half_up(claimed.score(index).exact),
            points=score.points,
            multiplier=score.multiplier,
            multipliers=score.multipliers,
            squares=totals.squares[index],
            bonus=score.bonus,
            bonuses=score.bonuses,
            penalties=score.penalties,
            qsos=totals.qsos[index],
            deleted_qsos=totals.deleted_qsos[index],
            deleted_points=totals.deleted_points[index],
            deleted_points_percent=deleted_percent(totals.deleted_points[index], score.points),
            unique_qsos=totals.unique_qsos[index] if case else 0,
            odx=odx[index],
            faults=faults.get(index, ()),
            notes=notes,
            doubts=(),
            unranked=why_unranked,
        )
        logs.append(JudgedLog(summary, log, outcomes[columns.rows_of(index)]))
    return tuple(logs)


def _odx(columns: Columns, case: Case | None, outcomes: Outcomes, rows: Ints) -> list[Odx | None]:
    found = rows[rows != BLANK]
    # A reinstated QSO is scored by where the partner really was.
    reinstated = outcomes["reason"][found] == Reason.REINSTATED
    real = np.where(reinstated, case.locator[found] if case else BLANK, BLANK)
    parts = (columns.call[found], real, columns.place[found], outcomes["km"][found])
    longest = (
        Odx(columns.calls[call], locator_text(locator) or columns.places[place], km)
        for call, locator, place, km in zip(*(part.tolist() for part in parts), strict=True)
    )
    return [None if row == BLANK else next(longest) for row in rows.tolist()]


def _without_channels(columns: Columns) -> Mask:
    """The logs with FM QSOs whose channel we were not told."""
    unknown = np.zeros(columns.log_count, np.bool_)
    if columns.rulebook.operating.relay_minutes:
        unknown[
            columns.log[(columns.mode == Mode.FM) & (operating.channels(columns, columns.mode)[0] == BLANK)]
        ] = True
    return unknown


def _unused(columns: Columns, case: Case | None, log: int) -> tuple[Remark, ...]:
    if case is None or case.used[log]:
        return ()
    home = columns.rulebook.home
    if not columns.participants[log].used:
        why = _("A manager decided so.")
    elif case.stray[log]:
        why = _("Its QSOs are from another weekend.")
    elif case.unsupported[log]:
        why = _("The logs of the other stations do not confirm it.")
    else:
        why = ngettext(
            "It has fewer than {count} station in {home}.",
            "It has fewer than {count} stations in {home}.",
            count=home.qsos_to_borrow,
            home=home.label,
        )
    return (Remark("not_used", joined(_("This log is not used to check other logs."), why)),)


def _notes(
    rulebook: Rulebook, participant: Participant, score: Score, no_channels: bool
) -> tuple[Remark, ...]:
    notes = []
    home = rulebook.home.label
    if participant.refusal:
        notes.append(Remark("section_closed", participant.refusal))
    if participant.standing == Standing.DISQUALIFIED:
        notes.append(Remark("disqualified", _("This entry is disqualified, so it is in no table.")))
    if score.multiplier == 0:
        message: str = _("This log has no multiplier, so its points are multiplied by 0.")
        if "home_locators" in score.multipliers:
            which = ngettext(
                "A multiplier is the locator of a station in {home} that is in at least {count} log.",
                "A multiplier is the locator of a station in {home} that is in at least {count} logs.",
                home=home,
                count=rulebook.scoring.home_locator_logs,
            )
            message = joined(message, which)
        notes.append(Remark("no_multiplier", message))
    if no_channels:
        notes.append(
            Remark(
                "no_channels",
                _(
                    "Some FM QSOs give no channel. "
                    "For them, the limit of QSOs in a row on one channel was not checked."
                ),
            )
        )
    return tuple(notes)
