"""Django's own loader is the reference for each shortcut."""

import re
from datetime import UTC, datetime

import pytest
from django import forms
from django.core.exceptions import ObjectDoesNotExist
from django.template import Context, Engine
from django.utils import translation
from django.utils.safestring import mark_safe

from tests.contests.helpers import confirm, drop, edi

MARKUP = "\"'><b>&amp;č"
OURS, DJANGOS = "contests.common.templating.Loader", "django.template.loaders.cached.Loader"
PARTS = {
    "part": "{{ given }}|{{ text }}|{% cycle 'a' 'b' %}{% block own %}part's{% endblock %}",
    "parent": "{% load i18n %}{% translate 'Help' %}{% block own %}parent's {{ it }}{% endblock %}",
    "tree": "({% for node in node.children %}{% include 'tree' %}{% endfor %})",
}
PAGES = [
    "{{ text }} {{ safe }} {{ number }} {{ when }} {{ nothing }} {{ absent }} {{ absent.more|default:'-' }}",
    "{% autoescape off %}{{ text }} {% url 'club' 'a&b' %}{% endautoescape %} {% url 'club' 'a&b' %}",
    "{{ thing.text }} {{ thing.method }} {{ thing.method.upper }} {{ thing.needs_more }} {{ thing.absent }}",
    "{{ thing.deletes }} {{ thing.gone }} {{ thing.gone.text }} {{ nothing.text }} {{ function.0 }}",
    "{{ mapping.text }} {{ mapping.items|length }} {{ mapping.keys }} {{ mapping.1 }} {{ mapping.inner.1 }}",
    "{{ form.call.label }} {{ form.call }} {{ form.call.0.tag }} {{ form.call.absent }}",
    "{% if absent is None and thing.absent is None and not nothing %}yes{% endif %}{{ 1.5 }} {{ 'a<b' }}",
    "{% translate 'Help' %} {% translate word %} {% translate 'Help'|upper %} {{ _('Help') }}",
    "{% translate 'Records' context 'best results ever' %} {% translate 'Records' context meaning %}",
    "{% translate 'Help' as said %}{% url 'help' as path %}{{ said }}{{ path }}",
    "{% static 'a' as file %}({{ file }})",
    "{% translate 'Help' %}{% language 'cs' %}{% translate 'Help' %}{% endlanguage %}{% static 'icon.svg' %}",
    "{% if absent %}{% url 'no-such-route' %}{% endif %}{% url 'club' text %} {% static word %}",
    "{% for n in '123' %}{% include 'part' with given=n %}{% endfor %}{{ given }}",
    "{% include 'part' with given=1 only %} {% include name %} {% include 'tree' %}",
]


class Thing:
    text = MARKUP

    def method(self):
        return MARKUP

    def needs_more(self, argument):
        return argument

    def deletes(self):
        raise AssertionError("A page must not call this.")

    deletes.alters_data = True

    @property
    def gone(self):
        raise ObjectDoesNotExist

    @property
    def broken(self):
        raise AttributeError("A fault of ours")


class Form(forms.Form):
    call = forms.CharField(label=MARKUP)


def template(loader, source):
    libraries = {"i18n": "django.templatetags.i18n"}
    sources = [("django.template.loaders.locmem.Loader", PARTS | {"page": source})]
    builtins = ["django.templatetags.i18n", "django.templatetags.static"]
    return Engine(loaders=[(loader, sources)], libraries=libraries, builtins=builtins).get_template("page")


def context(word):
    return Context(
        {
            "text": word + MARKUP,
            "safe": mark_safe("<b>"),
            "word": word,
            "meaning": "best results ever" if word == "Help" else "none",
            "number": 1234.5,
            "when": datetime(2024, 5, 4, 14, tzinfo=UTC),
            "nothing": None,
            "thing": Thing(),
            "function": lambda: [word],
            "mapping": {"text": MARKUP, "keys": "own", 1: "one", "inner": ["a", MARKUP]},
            "form": Form(),
            "name": "parent" if word == "Help" else "part",
            "node": {"children": [{"children": [{}]}, {}]},
        }
    )


@pytest.mark.parametrize(
    "source", [*PAGES, "\n{% extends 'parent' %}{% block own %}{{ block.super }} {{ text }}{% endblock %}"]
)
def test_one_template_gives_each_reader_what_django_would(source):
    ours, theirs = template(OURS, source), template(DJANGOS, source)

    for language in ("en-gb", "de", "cs", "de", None):
        for word in ("Help", "Privacy"):
            with translation.override(language):
                assert ours.render(context(word)) == theirs.render(context(word))


def test_a_fault_in_a_property_is_not_hidden():
    with pytest.raises(AttributeError, match="A fault of ours"):
        template(OURS, "{{ thing.broken }}").render(context("Help"))


@pytest.mark.parametrize("language", ["en-gb", "pl"])
def test_an_entrants_pages_are_the_same_with_djangos_loader(contest, client, settings, language):
    def pages():
        texts = [client.get(path, headers={"Accept-Language": language}).text for path in paths]
        return [re.sub(r'(csrfmiddlewaretoken" value=)"\w+"', r"\1", text) for text in texts]

    paths = ["/", "/contests/may/", "/contests/may/received/", drop(edi("OE3CCC")), sent := drop(edi())]
    confirm(sent, by=client)
    ours = pages()
    (engine,) = settings.TEMPLATES
    ((_ours, sources),) = engine["OPTIONS"]["loaders"]
    settings.TEMPLATES = [engine | {"OPTIONS": engine["OPTIONS"] | {"loaders": [(DJANGOS, sources)]}}]

    assert 'class="map"' in ours[-1]
    assert ours == pages()
