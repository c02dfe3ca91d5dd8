import gettext

import pytest
from babel.messages import Message
from django.template import engines
from django.utils import translation

from contests.common.audiences import is_for_the_desk
from contests.common.language import catalogue_file
from robot.catalogues.extracting import Source, extract
from robot.catalogues.faults import faults_in
from robot.catalogues.updating import catalogues, problems, update
from tests.languages import sources

CZECH = "n == 1 ? 0 : n >= 2 && n <= 4 ? 1 : 2"
HEADER = f'msgid ""\nmsgstr "Language: cs\\nPlural-Forms: nplurals=3; plural={CZECH};\\n"\n'


def test_every_language_has_every_message():
    """`./run manage translations` brings the catalogues up to date."""
    checked = catalogues(sources())
    found = {str(file): problems(file, wanted) for _language, file, wanted in checked}

    assert {language for language, *_ in checked} == {"cs", "de", "fr", "it", "pl", "ro", "sl"}
    assert not {file: (len(each), each[:5]) for file, each in found.items() if each}


@pytest.mark.parametrize(
    ("english", "text", "fault"),
    [
        ("%(a)s of %(b)s", "%(b)s: %(a)s", None),
        ("%(a)s of %(b)s", "%(a)s", "placeholders"),
        ("%(a)s", "%(a)", "placeholders"),
        ("%(a)s", "%(a)d", "placeholders"),
        ("%s in %d", "%d v %s", "placeholders"),
        ("%(a)s%%", "%(a)s %%", None),
        ("%(a)s%%", "%(a)s %", "stray %"),
        ("All", "100 %", "stray %"),
        ("All", "100 %%", "stray %%"),
        ("{a}% lost", "{a} % pryč", None),
        ("{a} km", "{b} km", "placeholders"),
        ("{a} km", "{a.__class__} km", "placeholders"),
        ("{a} km", "{a} km}", "stray }"),
        ("{a} km", "{{a}} km", "placeholders"),
        ("<b>a</b> <i>b</i>", "<i>b</i> <b>a</b>", None),
        ("<b>a</b>", "</b>a<b>", "tags"),
        ('<a href="%(url)s">a</a>', '<a href="%(url)s" onclick="x">a</a>', "tags"),
        ("Send", "<script>x</script>", "tags"),
        ("a < b", "<img src=x ", "tags"),
        ("Send", 'x" onfocus="y', 'stray "'),
        ("Send", "a&nbsp;b", "mail"),
        ("Send", "a\nb", "line break"),
    ],
)
def test_a_wrong_translation_is_named(english, text, fault):
    faults = faults_in(Message(english, text), int, 2)

    assert fault in " ".join(faults) if fault else not faults


@pytest.mark.parametrize(
    ("rule", "forms", "fine"),
    [
        (CZECH, ("jedno", "{n} a", "{n} b"), True),
        (CZECH, ("{n}", "{n} a", "{n} b"), True),
        (CZECH, ("jedno", "{n} a", "mnoho"), False),
        (CZECH, ("jedno", "{n} a", ""), False),
        (CZECH, ("jedno", "{n} a"), False),
        ("n % 100 == 1 ? 0 : n == 2 ? 1 : 2", ("ena", "{n} a", "{n} b"), False),  # 101 is not one.
    ],
)
def test_each_plural_form_is_checked(rule, forms, fine):
    assert (not faults_in(Message(("one", "{n} QSOs"), forms), gettext.c2py(rule), 3)) == fine


def test_messages_are_found_in_each_kind_of_file(tmp_path):
    files = {
        "contests/desk/a.py": '_("Desk"); _("Both")',
        "scoring/b.py": '# Translators: a verb\n_("Both")\nngettext("{n} a", "{n} as", n=1)\n_(name)',
        "scoring/rulebook/builtin/c.toml": '[sections.SO]\ntitle = "Single"\nmatch = "Not this"',
        "templates/d.txt": '{% translate "5%" context "c" %} _("Text") {{ x|default:_("None") }}'
        "{% blocktranslate trimmed %}\n It's {{ a }}\n  now {% endblocktranslate %}",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    found = extract(tmp_path)

    required = [(None, "Both"), (None, "{n} a"), (None, "Single"), ("c", "5%%"), (None, "None")]
    assert list(found) == [*required, (None, "It's %(a)s now"), (None, "Desk")]
    assert [key for key, source in found.items() if not source.required] == [(None, "Desk")]
    assert (found[None, "Both"].notes, found[None, "{n} a"].plural) == (["a verb"], "{n} as")


def test_the_entrants_mails_are_not_the_desks():
    assert is_for_the_desk("templates/desk/complaints/complaint.txt")
    assert not is_for_the_desk("templates/desk/complaints/answered.txt")


def test_an_update_keeps_the_translators_work(tmp_path):
    file = tmp_path / "django.po"
    file.write_text(
        f'{HEADER}\n# Mine\nmsgid "Log"\nmsgstr "Denik"\n\nmsgid "Gone"\nmsgstr "Pryc"\n\n'
        'msgid "Send your log now."\nmsgstr "Poslete"\n'
    )
    wanted = {(None, text): Source(files=["a.py"]) for text in ("Log", "Send your logs now.", "New")}
    assert {"'Gone' is obsolete", "'New' is missing"} < set(problems(file, wanted))

    update("cs", file, wanted)
    once = file.read_text()
    update("cs", file, wanted)

    assert problems(file, wanted) == ["'Send your logs now.' is fuzzy", "'New' is empty"]
    assert '# Mine\n#: a.py\nmsgid "Log"\nmsgstr "Denik"' in once
    assert "Poslete" in once
    assert file.read_text() == once


def czech(settings, folder, text):
    settings.LOCALE_PATHS = [folder]
    catalogue_file("cs").parent.mkdir(parents=True)
    catalogue_file("cs").write_text(HEADER + text)
    return translation.override("cs")


def test_a_po_file_is_used_as_it_is_but_cannot_break_a_page(settings, tmp_path):
    po = (
        '\nmsgid "A"\nmsgstr "l\'a"\n\nmsgid "B"\nmsgstr "<script>"\n\nmsgid "C"\nmsgstr "\\" x=\\""\n'
        '\n#, fuzzy\nmsgid "D"\nmsgstr "d"\n\nmsgctxt "x"\nmsgid "A"\nmsgstr "xa"\n'
        '\nmsgid "E"\nmsgid_plural "Es"\nmsgstr[0] "e1"\nmsgstr[1] "e2"\nmsgstr[2] "e5"\n'
    )
    page = "{% load i18n %}" + "".join(f'{{% translate "{each}" %}} ' for each in "ABCD")
    with czech(settings, tmp_path, po):
        assert engines["django"].from_string(page).render() == "l’a B C D "
        assert translation.pgettext("x", "A") == "xa"
        assert [translation.ngettext("E", "Es", n) for n in (1, 3, 5, 0)] == ["e1", "e2", "e5", "e5"]


def test_a_broken_file_leaves_the_site_in_english(settings, tmp_path, caplog):
    with czech(settings, tmp_path, '\nmsgid "A"\nmsgstr "a"\nnonsense\n'):
        assert translation.gettext("A") == "A"
    assert "is left out" in caplog.text
    assert "cannot be read" in problems(catalogue_file("cs"), {})[0]
