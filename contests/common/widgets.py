"""Draws the commonest boxes of forms. Django's own templates took a fifth of the page before sending."""

import html
from collections.abc import Mapping
from typing import Any

from django.forms.renderers import DjangoTemplates
from django.http import HttpRequest
from django.utils.formats import localize
from django.utils.html import conditional_escape

_WIDGETS = "django/forms/widgets/{}.html"
_INPUTS = {_WIDGETS.format(kind) for kind in ("text", "number", "email", "checkbox", "hidden", "file")}
_TEXTAREA, _SELECT, _OPTION = map(_WIDGETS.format, ("textarea", "select", "select_option"))


class Renderer(DjangoTemplates):
    """Gives the same HTML as its parent."""

    def render(self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None) -> str:
        if template_name in _INPUTS:
            return _input(context["widget"])
        if template_name == _TEXTAREA:
            return _textarea(context["widget"])
        if template_name == _SELECT:
            groups = context["widget"]["optgroups"]
            options = [option for _name, options, _index in groups for option in options]
            if not any(group[0] for group in groups) and all(o["template_name"] == _OPTION for o in options):
                return _select(context["widget"], options)
        return super().render(template_name, context, request)


def escape(value: Any) -> str:
    return html.escape(value) if type(value) is str else conditional_escape(value)


def _input(box: Mapping[str, Any]) -> str:
    value = "" if box["value"] is None else f' value="{escape(box["value"])}"'
    return f'<input type="{escape(box["type"])}" name="{escape(box["name"])}"{value}{_attributes(box)}>'


def _textarea(box: Mapping[str, Any]) -> str:
    return (
        f'<textarea name="{escape(box["name"])}"{_attributes(box)}>\n{escape(box["value"] or "")}</textarea>'
    )


def _select(box: Mapping[str, Any], options: list[Mapping[str, Any]]) -> str:
    lines = "".join(map(_option, options))
    return f'<select name="{escape(box["name"])}"{_attributes(box)}>{lines}\n</select>'


def _option(option: Mapping[str, Any]) -> str:
    value, label = escape(option["value"]), escape(localize(option["label"]))
    return f'\n  <option value="{value}"{_attributes(option)}>{label}</option>\n'


def _attributes(box: Mapping[str, Any]) -> str:
    return "".join(
        f" {escape(name)}" if value is True else f' {escape(name)}="{escape(value)}"'
        for name, value in box["attrs"].items()
        if value is not False
    )
