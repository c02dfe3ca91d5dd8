import pytest

from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import builtin_names, load_rulebook
from scoring.sections import place


def placed(name, text, band="145 MHz", call="S51AAA", operators=(), chosen=None, **declared):
    log = Log(call=call, band=band, section=text, operators=operators)
    return place(load_rulebook(name), log, Declarations(**declared), chosen)


def cases(name, band, call="S51AAA", **spellings):
    """Sections joined by __, with _ for a hyphen, and their spellings with | between."""
    return [
        (name, band, call, text, tuple(codes.strip("_").replace("__", " ").replace("_", "-").split()))
        for codes, texts in spellings.items()
        for text in texts.split("|")
    ]


@pytest.mark.parametrize(
    ("name", "band", "call", "text", "sections"),
    [
        *cases(
            "iaru-r1-145",
            "145 MHz",
            SO="SO| single |SOSB|Single operator|SINGLE-OP ALL HIGH|Síngle|SO 144 MHz",
            MO="Multi operator|MULTI-OP HIGH|MOMB",
            SO_LP="SO-LP|so lp|Single op LOW power|SOLP",
            MO_LP="MULTI-OP LOW",
            _6H="6H|SO-6H|6 hours|MO 6H|SO LP 6H",
            _="|A|SINGLE MULTI|SO FM|LOW|001",
        ),
        *cases("iaru-r1-uhf", "1.3 GHz", SO="SO-LP|6H", MO="MO-LP"),
        *cases("iaru-r1-145-2017", "145 MHz", SO_6H="SINGLE-OP-6H|6 HOURS SINGLE|6H", MO_6H="MO-6H"),
        *cases(
            "iaru-r1-50-2017",
            "50 MHz",
            SO="SINGLE|SINGLE without MGM|SOSB",
            SO_MGM="SINGLE with MGM",
            MO_MGM="MULTI-OP-MGM",
        ),
        *cases("iaru-r1-atv", "435 MHz", OPEN="|SINGLE|1", RX="Receive only|rx"),
        *cases(
            "rsgb-general",
            "145 MHz",
            SO="SO|SINGLE|Single op",
            SF="SF|Single Operator Fixed|SINGLE FIXED",
            OPEN="O|Open|MULTI",
            _6H="6S|6O|6 hours",
        ),
        *cases(
            "rsgb-ukac",
            "145 MHz",
            OPEN="AO|open",
            RESTRICTED="AR|Restricted",
            LOW="AL|Low Power",
            _="|SINGLE-OP LOW",
        ),
        *cases(
            "yo-championship",
            "145 MHz",
            A="A|SINGLE|SOSB|A - Single operator 144MHz|Category A",
            A__D="A, D|A+D|AD|a/d|D and A|ABCD|A;B;C;D",
            D="D|SOMB|Single operator multiband|B, D",
            E="E|MULTI|MOMB|Multioperator multiband",
            _="B|F|A MULTI|ADD",
        ),
        *cases("yo-championship", "435 MHz", B="SINGLE|B", B__D="BD|A, B, D"),
        *cases("yo-championship", "10 GHz", F="F|SINGLE|MULTI|"),
        *cases("zrs-marathon", "50 MHz", A="A|SINGLE|G", A__E="EA|E", F="FA|F|MULTI", _="B"),
        *cases(
            "zrs-marathon", "145 MHz", B="B|SINGLE", C="C", B__E="EB|B, E", C__E="EC|C+E", F="FB", _="B, C"
        ),
        *cases("zrs-marathon", "435 MHz", D="D", D__E="ED", F="FD"),
        *cases("zrs-marathon", "50 MHz", "9A1AA", G="G|A|SINGLE", _="FA"),
        *cases("zrs-marathon", "145 MHz", "9A1AA", H="H|B|SINGLE|EB", I="I|C"),
        *cases("zrs-marathon", "435 MHz", "9A/S51AA", J="J|D"),
    ],
)
def test_spellings(name, band, call, text, sections):
    placement = placed(name, text, band, call)
    assert (placement.sections, placement.check_log) == (sections, False)


@pytest.mark.parametrize("name", builtin_names())
def test_every_rulebook_knows_its_own_sections_and_the_ordinary_words(name):
    rulebook = load_rulebook(name)
    for band in rulebook.bands:
        home, abroad = (f"{rulebook.home.countries[0]}1AA" if rulebook.home.countries else "S51AA"), "9A1AA"
        assert all(placed(name, text, band).check_log for text in ("CHECK", "Check log", "CHECKLOG"))
        assert all(len(placed(name, text, band, home).sections) == 1 for text in ("SINGLE", "MULTI"))
        for code, section in rulebook.sections_on(band).items():
            call = abroad if section.stations == "foreign" else home
            assert code in placed(name, code.lower(), band, call).sections


def test_six_hours_with_two_operators_is_multi_where_that_has_a_section():
    assert placed("iaru-r1-145-2017", "6H", operators=("S51A", "S51B")).sections == ("MO-6H",)


def test_a_club_call_goes_to_zrs_category_f_and_is_told_why():
    placement = placed("zrs-marathon", "EB", club_call=True)
    assert (placement.sections, placement.refusal) == (("F",), "A club call cannot enter section B.")


def test_the_novice_declaration_opens_or_closes_category_e():
    assert placed("zrs-marathon", "C", novice=True).sections == ("C", "E")
    assert placed("zrs-marathon", "EC", novice=False).sections == ("C",)
    assert placed("zrs-marathon", "FB", novice=True).sections == ("F",)


def test_chosen_sections_stand_in_for_the_text_but_must_go_together():
    assert placed("yo-championship", "CHECK", chosen=("D", "A", "E", "B")).sections == ("A", "D")
