"""Creating a series, and changing its rounds and rules."""

from collections.abc import Iterable, Sequence

from django.db import IntegrityError, transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.models import Contest, User
from contests.models.series import Series
from contests.organising.contests.actions import change_contest, copy_of, create_contest
from contests.organising.rulebooks.actions import adapted
from scoring.rulebook import Period, Rulebook, RulebookError, toml_of

Session = tuple[Period, Sequence[str]]  # A round's period, and its bands if it lacks some of the series'.


@transaction.atomic
def create_series(
    organiser: User,
    *,
    slug: str,
    title: str,
    rulebook_text: str,
    sessions: Iterable[Session] = (),
    rulebook_name: str = "",
    simulated: bool = False,
) -> Series:
    """Makes a contest for each session: all of them, or nothing."""
    series = Series(
        slug=slug, title=title, rulebook_name=rulebook_name, simulated=simulated, **copy_of(rulebook_text)
    )
    _check_rules(series.rulebook, [])
    try:
        series.save()
    except IntegrityError:
        raise RefusedError(_("There is already a series at the address “%s”.") % slug) from None
    series.organisers.add(organiser)
    add_rounds(series, organiser, sessions)
    return series


@transaction.atomic
def add_rounds(
    series: Series, organiser: User, sessions: Iterable[Session] = (), contests: Iterable[Contest] = ()
) -> None:
    """New rounds under the series' rules, and contests that exist already and keep their own."""
    series = Series.objects.select_for_update().get(pk=series.pk)
    rounds = [*series.contests.all()]
    for contest in [*contests, *(_new_round(series, organiser, *session) for session in sessions)]:
        if contest not in rounds:
            _check_not_twice(contest, rounds)
            rounds.append(contest)
    _check_rules(series.rulebook, rounds)
    series.contests.add(*rounds)


@transaction.atomic
def change_series_rules(series: Series, by: User, text: str, *, empty_rounds_too: bool = False) -> None:
    series = Series.objects.select_for_update().get(pk=series.pk)
    copy = copy_of(text)
    rulebook = Series(**copy).rulebook
    own = series.contests.all() if by.is_superuser else series.contests.filter(organisers=by)
    for contest in own.order_by("pk") if empty_rounds_too else ():
        if not lock_contest(contest.pk).entries.exists():
            # A round that had only some of the series' bands keeps to those.
            had = contest.rulebook.bands.keys()
            bands = [] if had == series.rulebook.bands.keys() else [b for b in rulebook.bands if b in had]
            change_contest(contest, **copy_of(_on_bands(rulebook, bands)))
    _check_rules(rulebook, list(series.contests.all()))
    Series.objects.filter(pk=series.pk).update(**copy)


def _on_bands(rulebook: Rulebook, bands: Sequence[str]) -> str:
    points = {band: rulebook.bands[band] for band in bands}
    try:
        return adapted(rulebook, {"bands": points}) if bands else toml_of(rulebook)
    except RulebookError as error:
        message = _("The rules do not fit a round on %(bands)s alone. %(why)s")
        raise RefusedError(message % {"bands": ", ".join(bands), "why": error}) from None


def _new_round(series: Series, organiser: User, period: Period, bands: Sequence[str]) -> Contest:
    words = [*bands[:2], date_format(period.start, "j F")]
    base = slug = f"{series.slug[:64]}-{period.start:%m-%d}"
    for number in range(2, 100):
        if Contest.objects.filter(slug=slug).exists():
            slug = f"{base}-{number}"
        else:
            break
    return create_contest(
        organiser,
        slug=slug,
        title=f"{series.title[:110]}, {', '.join(words if len(bands) < 3 else words[-1:])}",
        rulebook_name=series.rulebook_name,
        rulebook_text=_on_bands(series.rulebook, bands),
        period=period,
        simulated=series.simulated,
    )


def _check_not_twice(contest: Contest, rounds: Iterable[Contest]) -> None:
    for other in rounds:
        at_once = other.starts_at < contest.ends_at and contest.starts_at < other.ends_at
        if at_once and other.rulebook.bands.keys() & contest.rulebook.bands.keys():
            raise RefusedError(
                _("Two rounds would run on one band at the same time, on %s. Their QSOs would count twice.")
                % date_format(contest.starts_at, "j F Y")
            )


def _check_rules(rulebook: Rulebook, rounds: Sequence[Contest]) -> None:
    rules = rulebook.series
    if not rules.best:
        raise RefusedError(_("series.best: say how many rounds count in the year table: 1 or more."))
    if 0 < rules.rounds < len(rounds):
        raise RefusedError(
            _("series.rounds: the rules allow %(allowed)s rounds, and the series would have %(count)s.")
            % {"allowed": rules.rounds, "count": len(rounds)}
        )
    for contest in rounds:
        if bool(contest.rulebook.series.position_points) != bool(rules.position_points):
            raise RefusedError(
                _("series.position_points: “%s” and the series must both give session points, or neither.")
                % contest.title
            )
