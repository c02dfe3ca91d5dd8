"""What tables of results call their columns and sections, in English and the site's seven other languages.

The patterns are for folded text: lower case, without accents or signs.
"""

import re
import unicodedata
from functools import lru_cache

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from scoring.bands import band_named
from scoring.results import Standing


class Role(TextChoices):
    """What a column holds. Nothing else is ever read, and so nothing else is published."""

    NONE = "none", _("Leave out")
    RANK = "rank", _("Rank")
    CALL = "call", _("Call")
    SCORE = "score", _("Score")
    SECTION = "section", _("Section")
    BAND = "band", _("Band")
    TABLE = "table", _("Name of the table")
    LOCATOR = "locator", _("Locator")
    QSOS = "qsos", _("QSOs")
    CLAIMED = "claimed", _("Claimed score")
    DELETED = "deleted", _("Deleted QSOs")
    ERRORS = "errors", _("Deleted points, in percent")
    UNIQUES = "uniques", _("Uniques")
    ODX_CALL = "odx-call", _("ODX call")
    ODX_LOCATOR = "odx-locator", _("ODX locator")
    ODX_KM = "odx-km", _("ODX km")
    POWER = "power", _("Power")
    ANTENNA = "antenna", _("Antenna")
    CLUB = "club", _("Club")


def _any(words: str) -> str:
    """One of these as a whole word. A * stands for any ending, and a _ for a space."""
    return r"\b(?:{})\b".format("|".join(words.split()).replace("*", r"\w*").replace("_", " "))


def _both(one: str, other: str) -> str:
    return f"^(?=.*{one})(?=.*{other})"


_CALL = _any(
    "call* rufz* znacka* znacky volaci nominativ* indicati* znak* klicni"
    " station stanice stazione stacja postaja statia statie entrant"
)
_LOCATOR = _any("lo[ck]at* loc lok wwl* qra grid qthloc* ww_loc")
_QSOS = _any("qso* contacts verbindung* spojeni* collegament* liaisons lacznosc* zvez* legatur*")
_POINTS = _any("points? pts? punkte? pkt body bodu bodov punti punkty punktow tock* puncte pct")
_SCORE = _any(
    "scores? results? ergebnis* endergebnis* endpunkt* gesamtpunkt* vysledek skore punteggio risultato"
    " resultat wynik rezultat scor punctaj"
)
_TOTAL = _any("total* gesamt* summe celkem celkov* soucet razem suma skupaj skupno sum")
_CHECKED = _any("checked final* valid* verifi* gewertet* gepruft* uznan* platn* zaliczon* priznan* confirm*")
_CLAIMED = _any(
    "claim* beanspr* gemeldet* eingereicht* deklar* dichiarat* declar* reclam* annonce* revendi* prijavlj*"
    " zglosz* narok* raw"
)
_DELETED = _any(
    "delet* del err* bad lost invalid* gestrich* fehler* abzug chyb* skrt* smaz* cancel* annul* anulat*"
    " supprim* bled* odrzuc* skresl* brisan* napak* erori gresit*"
)
_ODX = _any("odx* dx best max mdx")
_PERSONAL = re.compile(
    _any(
        "*names? jmeno prijmeni nome cognome nom prenom imie nazwisko ime priimek numele nume prenume"
        " operat* ops? *adres* addr* indirizzo naslov street strasse ulic* strada city town ort wohnort"
        " plz zip psc postcode mesto citta ville miasto kraj oras localitate *mail* courriel posta"
        " tel tele* phone"
    )
)
_NAME = re.compile(_any("*names? jmeno prijmeni *nome *nom imie nazwisko ime priimek *nume"))
_CLUB = _any("[ck]lub* radio[ck]lub* verein* ortsverband dok ov")
_SECTION = _any(
    "sections? sektion [ck]ategor* [ck]at classe? klasse sezione sekc* sectiune* wertungsgruppe gruppe grupa"
)
# The first that matches stands. Of columns with one role, the one with the greater weight is taken.
_HEADINGS = [
    (re.compile(pattern), role, weight)
    for pattern, role, weight in (
        (_any("prize millimeter national* mult* moltipl* nasob* mnoz* squares? avg average"), Role.NONE, 0),
        (_any("asl height bonus penalt* dupes? per km_qso"), Role.NONE, 0),
        (_both(_ODX, _any("km qrb dist* entfernung")), Role.ODX_KM, 2),
        (_both(_ODX, _LOCATOR), Role.ODX_LOCATOR, 1),
        (_ODX, Role.ODX_CALL, 1),
        (_both("%", _DELETED), Role.ERRORS, 1),
        ("%", Role.NONE, 0),
        (_both(_DELETED, f"(?:{_POINTS}|{_SCORE})"), Role.NONE, 0),
        (_DELETED, Role.DELETED, 1),
        (_any("uniq* unikat* unic[ie]"), Role.UNIQUES, 1),
        (_both(_CLAIMED, _QSOS), Role.NONE, 0),
        (_CLAIMED, Role.CLAIMED, 1),
        (_both(_QSOS, _POINTS), Role.SCORE, 1),
        (_both(_QSOS, _CHECKED), Role.QSOS, 2),
        (_QSOS, Role.QSOS, 1),
        (_LOCATOR, Role.LOCATOR, 2),
        (_CALL, Role.CALL, 1),
        (_both(f"(?:{_POINTS}|{_SCORE}|{_TOTAL})", _CHECKED), Role.SCORE, 6),
        (_both(f"(?:{_POINTS}|{_SCORE})", _TOTAL), Role.SCORE, 5),
        (_SCORE, Role.SCORE, 4),
        (_TOTAL, Role.SCORE, 3),
        (_POINTS, Role.SCORE, 2),
        (_CLUB, Role.CLUB, 1),
        (_SECTION, Role.SECTION, 1),
        (
            _any(
                "rank* place platz* pl pos posi* poz* rang poradi por misto umisteni posto classifica"
                " classement clt miejsce uvrstitev locul clasament"
            ),
            Role.RANK,
            2,
        ),
        (r"^(?:nr|no|n|#|lp|l p|nr crt|st|zap st)$", Role.RANK, 1),
        (_any("band[aes]? pasmo pas obseg freq* fre[kc]v* qrg mhz"), Role.BAND, 1),
        (_any("power pwr leistung vykon potenza puissance moc putere* watts? w"), Role.POWER, 1),
        (_any("ant anten* aerial"), Role.ANTENNA, 1),
        (r"^(?:qrb|km|distance)(?: km)?$", Role.ODX_KM, 1),
        (r"^table$", Role.TABLE, 1),
        (r"^qth$", Role.LOCATOR, 1),
    )
]
# A place in Romanian is a locator elsewhere, and a place in Slovene is a town. Their cells decide.
_EITHER = {"loc": (Role.RANK, Role.LOCATOR), "mesto": (Role.RANK, Role.NONE)}

_CHECK_LOG = re.compile(_any("checklog* check chk [ck]ontrol*"))
# "Results after the check" are no check logs.
_AFTER_CHECK = re.compile(r"\b(?:after|cross|po|nach|dopo|apres|dupa)(?: \w+)? (?:check|[ck]ontrol)\w*")
_DISQUALIFIED = re.compile(_any("dis dq dsq disq* diskval* dyskwal* zdyskwal* squalif* descalif*"))
_NOT_RANKED = re.compile(_any("cl hc hors_concours ak a_k nc n_c swl fc"))
_SAYS_SECTION = re.compile(
    _any(
        "so mo sosb somb momb 6h lp hp qrp qro single* multi* einmann* mehrmann* mono*"
        " fiss[ao] portatile open"
    )
    + f"|{_SECTION}"
)
_SECTION_WORD = re.compile(r"^(?:section|sektion|[ck]ategor\w+|sezione|sekc\w+|sec[tțţ]iune\w?)\b:?", re.I)
_BAND_WORD = re.compile(r"\b(?:band[ae]?|p[aá]smo|pas)\b:?", re.I)
_BAND = re.compile(
    r"(?:(?<![\w.,])|(?<=\b[SM]O))"
    r"(?:\d+(?:[.,]\d+)? ?(?:[MG]Hz|[cm]?m)\b|(?:50|70|14[45]|43[025]|1296|2320)(?![\w.,]))",
    re.I,
)
_BAND_RANGE = re.compile(r"(?:Hz|m|\d) ?(?:\+|(?:and|&) (?:up|above|higher)|up\b)|>", re.I)
_SHEET_NAME = re.compile(r"(?:sheet|tabelle|list|foglio|feuille|feuil|arkusz|foaie|table|page)? ?\d*")
_RESULTS = re.compile(_any("result* *ergebnis* vysled* risultat* classifica classement wynik* rezultat*"))
_SUM = re.compile(_TOTAL)


def folded(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text[:200].lower().replace("ł", "l").replace("ß", "ss"))
    plain = "".join(char for char in parts if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+|[%#]", plain))


@lru_cache(maxsize=2048)
def role_of(heading: str) -> tuple[Role, int] | None:
    """With its weight. None for a heading that we do not know."""
    text = folded(heading).replace("percent", "%")
    if text in _EITHER:
        return _EITHER[text][0], 2
    found = next(((role, weight) for pattern, role, weight in _HEADINGS if pattern.search(text)), None)
    names_its_role = found and found[0] in (Role.CALL, Role.CLUB, Role.SECTION, Role.QSOS, Role.SCORE)
    return (Role.NONE, 0) if _PERSONAL.search(text) and not names_its_role else found


def role_without_numbers(heading: str) -> Role:
    """For a column that is headed as a rank, and holds none."""
    return _EITHER.get(folded(heading), (Role.NONE, Role.NONE))[1]


def is_personal(heading: str) -> bool:
    return bool(_PERSONAL.search(folded(heading))) and role_of(heading) in ((Role.NONE, 0), (Role.RANK, 2))


def is_name(heading: str) -> bool:
    return bool(_NAME.search(folded(heading)))


@lru_cache(maxsize=2048)
def standing_in(text: str) -> Standing | None:
    words = _AFTER_CHECK.sub("", folded(text))
    if _DISQUALIFIED.search(words):
        return Standing.DISQUALIFIED
    return Standing.CHECK_LOG if _CHECK_LOG.search(words) else None


def says_not_ranked(text: str) -> bool:
    return bool(_NOT_RANKED.fullmatch(folded(text)))


def says_section(text: str) -> bool:
    return bool(_SAYS_SECTION.search(folded(text)))


def says_results(text: str) -> bool:
    return bool(_RESULTS.search(folded(text)))


def says_sum(text: str) -> bool:
    return bool(_SUM.match(folded(text)))


def is_default_sheet_name(name: str) -> bool:
    return bool(_SHEET_NAME.fullmatch(folded(name)))


@lru_cache(maxsize=2048)
def band_and_rest(label: str) -> tuple[str, str]:
    """`SO 145 MHz` as `145 MHz` and `SO`. A label with several bands, or with none, is all rest."""
    found = [(match, band) for match in _BAND.finditer(label) if (band := band_named(match[0]))]
    bands = {band for _match, band in found}
    rest = label
    if len(bands) != 1 or _BAND_RANGE.search(label):
        bands = {""}
    else:
        for match, _band in reversed(found):
            rest = f"{rest[: match.start()]} {rest[match.end() :]}"
        rest = re.sub(r"\(\s*\)", "", _BAND_WORD.sub("", rest))
    rest = " ".join(rest.split()).strip(" -–—:,;/=")
    return bands.pop(), _SECTION_WORD.sub("", rest).strip(" -–—:")
