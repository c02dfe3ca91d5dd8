import pytest

from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import builtin_names, load_rulebook, parse_rulebook, rulebook_from_settings, settings_of
from scoring.sections import Placer, place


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
        *cases(
            "iaru-r1-145",
            "145 MHz",
            SO="SINGLE DX|A. Individual|01 - SINGLE|Single144|SINGLE-OP-ASSISTED|SINGLE-OP ALL HIGH SSB"
            "|144SO|Jednotlivci|1 op.|SO 750W|Single op (CW, SSB, FM)|Einmann|SINGLE KLUB",
            MO="MULTI DX|MULTIDX|B. Statii de club (3 op) mono sau multiband|Multi op. 144 MHz OK",
            SO_LP="SO LP DX|SINGLE QRP 5W|SINGLELP",
            _6H="SINGLE 6 hodin|6H DX",
            _="DX|NOT SINGLE|SINGLE SWL|SINGLE OR MULTI DX|144 MHz DX",
        ),
        *cases(
            "ok-activity",
            "145 MHz",
            "OK1AAA",
            SO="SINGLE|SO|SINGLE DX|SO-LP|Single QRP|1|01|Kategorie 1|01 - 144 MHz single op.|SINGLE FM",
            MO="MULTI|MO LP|MULTI-OP|2|02_|144 MHz - multi op.",
            _="|LP|100W|2m|1 MULTI SINGLE",
        ),
        *cases(
            "ok-activity", "435 MHz", "OM3AAA", SO_DX="SINGLE|SO|SINGLE DX|SO-DX|03", MO_DX="MULTI DX|MO|4"
        ),
        *cases("ok-subregional", "145 MHz", "OL1A", SO="SO LP", SO_6H="SINGLE 6H|6H", MO_6H="MO-6H"),
        *cases("iaru-r1-50-mgm-2024", "50 MHz", SO_MGM="SO|SINGLE MGM", MO_MGM="MO-MGM", _6H_MGM="6H|SO 6H"),
        *cases("zrs-marathon", "145 MHz", C="SINGLE FM|Kategorija C"),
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


def test_rules_stored_before_extra_words_were_understood_still_place_no_such_log():
    settings = settings_of(load_rulebook("iaru-r1-145"))
    del settings["entrants"]["ignore_extra_words"]
    log = Log(call="S51AAA", band="145 MHz", section="SINGLE DX")
    assert place(rulebook_from_settings(settings), log, Declarations()).sections == ()


@pytest.mark.parametrize(
    ("file", "band", "text", "sections"),
    [
        ("s59dtb4b.edi", "145 MHz", "", ("B",)),  # Rule 10's own example.
        ("may/S59DTB_10_EC.EDI", "145 MHz", " ", ("C", "E")),
        ("S59DTB2FD.edi", "435 MHz", "", ("F",)),
        ("s59dtb4b.edi", "145 MHz", "C", ("C",)),
        ("s59dtb4b.edi", "50 MHz", "", ()),
        ("s59dtb.edi", "145 MHz", "", ()),
        ("s51b.edi", "145 MHz", "", ()),
    ],
)
def test_zrs_10_the_files_name_stands_in_for_a_blank_category(file, band, text, sections):
    log = Log(file=file, call="S59DTB/P", band=band, section=text)
    assert Placer(load_rulebook("zrs-marathon")).place(log, Declarations(), None).sections == sections


def test_power_moves_a_chosen_section_but_not_one_that_a_manager_ruled():
    rulebook, log = load_rulebook("example-iac"), Log(call="IK2AAA", band="145 MHz", power=50)
    assert place(rulebook, log, Declarations(), ("HP",)).sections == ("LP",)
    assert place(rulebook, log, Declarations(), ("HP",), ruled=True).sections == ("HP",)


def test_power_keeps_the_operator_class():
    rulebook = parse_rulebook('extends = "iaru-r1-145"\nentrants.sections_by_power = true')
    logs = [("SO", 100), ("SO-LP", 101), ("MULTI", 5), ("MO-LP", None), ("6H", 5)]
    placer = Placer(rulebook)
    assert [
        placer.place(Log(band="145 MHz", section=text, power=power), Declarations(), None).sections
        for text, power in logs
    ] == [("SO-LP",), ("SO",), ("MO-LP",), ("MO",), ("6H",)]
