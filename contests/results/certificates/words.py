"""Puts a certificate's grounds into words.

The English words are stored when it is issued. Any other language is worded from the same stored values.
"""

from dataclasses import replace

from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from contests.common.country_names import COUNTRY_NAMES
from contests.common.dates import day, span
from contests.common.formatting import nth, number
from contests.common.language import ENGLISH
from contests.common.voice import titled
from contests.models.certificate import Certificate
from contests.models.certificate_wording import Fact, Grounds, Part, Wording

# Credits are stored once, under these labels, so that striking a club's name reaches every language.
OPERATOR, OPERATORS, CLUB = gettext_noop("Operator"), gettext_noop("Operators"), gettext_noop("Club")


def language_for(certificate: Certificate) -> str:
    """The active one, unless an earlier release issued it and kept only its English."""
    return (get_language() or ENGLISH) if certificate.packed_wording.get("grounds") else ENGLISH


def wording_for(certificate: Certificate) -> Wording:
    wording = certificate.wording
    return wording if language_for(certificate) == ENGLISH else worded(wording)


def worded(wording: Wording) -> Wording:
    """In the active language."""
    if (grounds := wording.grounds) is None:
        return wording
    return replace(
        wording,
        dates=_dates(grounds),
        heading=_heading(grounds),
        placing=_placing(grounds, wording.place),
        table=" · ".join(filter(None, map(titled, [grounds.table, grounds.title]))),
        national=_national(grounds),
        facts=_facts(grounds),
        credits=tuple(Fact(_(credit.label), credit.value) for credit in wording.credits),
        source=_source(grounds),
    )


def _dates(grounds: Grounds) -> str:
    if grounds.publication is None:
        return " – ".join(dict.fromkeys(day(time, "F Y") for time in (grounds.first, grounds.last)))
    return span(grounds.first, grounds.last)


def _heading(grounds: Grounds) -> str:
    if grounds.award:
        return titled(grounds.award)
    on_podium = grounds.part == Part.RANKED and grounds.rank <= 3
    return _("Certificate") if on_podium else _("Certificate of participation")


def _placing(grounds: Grounds, award_place: int | None) -> str:
    """An award for only some stations has places of its own, and then both are given."""
    placing = {
        # Translators: outside English the rank is bare digits. Add what makes it an ordinal, such as a dot.
        Part.RANKED: _("%(rank)s place of %(size)s")
        % {"rank": nth(grounds.rank), "size": number(grounds.out_of)},
        Part.UNRANKED: _("Took part"),
        Part.CHECK_LOG: _("With thanks for a check log"),
        Part.EVERY_ROUND: _("Took part in every round"),
    }[grounds.part]
    if award_place and award_place != grounds.rank:
        # Translators: the place is bare digits. The placing is such as "5th place of 20".
        return _("%(place)s for this award; %(placing)s in the table") % {
            "place": nth(award_place),
            "placing": placing,
        }
    return placing


def _national(grounds: Grounds) -> str:
    if grounds.country not in COUNTRY_NAMES:
        return ""
    # Translators: the rank is bare digits, and the country is not declined. Try "Italy: place 3".
    return _("%(rank)s in %(country)s") % {
        "rank": nth(grounds.national_rank),
        "country": COUNTRY_NAMES[grounds.country],
    }


def _facts(grounds: Grounds) -> tuple[Fact, ...]:
    facts = [
        Fact(_("Score"), "" if grounds.score is None else number(grounds.score)),
        Fact(_("QSOs"), number(grounds.qsos) if grounds.qsos else ""),
        Fact(_("Locator"), grounds.locator),
    ]
    if grounds.odx:
        call, km = grounds.odx
        facts.append(Fact(_("ODX, with %(call)s") % {"call": call}, f"{number(km)} km"))
    if grounds.rounds:
        facts.append(Fact(_("Number of rounds"), "{} / {}".format(*grounds.rounds)))
    return tuple(fact for fact in facts if fact.value)


def _source(grounds: Grounds) -> str:
    values = {"number": grounds.publication, "date": day(grounds.published, "j F Y")}
    if grounds.publication is None:
        return _("Final results of all rounds, the last published on %(date)s.") % values
    return _("Final results, publication %(number)s, of %(date)s.") % values
