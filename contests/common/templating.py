"""Django's templates, with the same output in less time. Each shortcut leaves what is unusual to Django."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby
from typing import Any
from weakref import WeakKeyDictionary

from django.core.exceptions import ObjectDoesNotExist
from django.forms import BoundField
from django.template import base
from django.template.base import FilterExpression, Node, NodeList, TextNode, Variable, VariableNode
from django.template.defaulttags import LoadNode, URLNode
from django.template.loader_tags import IncludeNode
from django.template.loaders import cached
from django.templatetags.i18n import TranslateNode
from django.templatetags.static import StaticNode
from django.utils.safestring import SafeString
from django.utils.translation.trans_real import catalog

_NOT_FOUND = object()
_REACHED = "value reached"  # With a space, so that it hides no name of a template's.


class Loader(cached.Loader):
    def get_template(self, template_name: str, skip: Any = None) -> base.Template:
        template = super().get_template(template_name, skip)
        # Django's own nodes show where an error is, which matters more while debugging.
        if not (self.engine.debug or isinstance(template.nodelist, _Nodes)):
            tokens, engine = base.Lexer(template.source).tokenize(), self.engine
            parser = _Parser(tokens, engine.template_libraries, engine.template_builtins, template.origin)
            template.nodelist = parser.parse()
        return template


class _Parser(base.Parser):
    def compile_filter(self, token: str) -> FilterExpression:
        expression = super().compile_filter(token)
        if isinstance(expression.var, Variable) and expression.var.lookups:
            expression.var = _Name(str(expression.var))
        return expression

    def parse(self, parse_until: Any = None) -> NodeList:
        return _Nodes(_shortened(super().parse(parse_until)))


class _Nodes(NodeList):
    def render(self, context: Any) -> SafeString:
        return SafeString("".join([node.render(context) for node in self]))


def _shortened(nodes: Iterable[Any]) -> Iterator[Node]:
    for is_fixed, group in groupby(nodes, _is_fixed):
        run = list(group)
        if is_fixed:
            yield from run if all(type(node) is TextNode for node in run) else [_Fixed(run)]
            continue
        for node in run:
            if type(node) is VariableNode:
                yield _Value(node.filter_expression)
            elif type(node) is IncludeNode and _literal(node.template) and not node.isolated_context:
                yield _Included(node)
            else:
                yield node


def _is_fixed(node: Any) -> bool:
    """Whether it reads nothing from a page's context, and adds nothing to it."""
    if type(node) is TranslateNode:
        return not node.asvar and _literal(node.filter_expression, node.message_context)
    if type(node) is URLNode:
        return not node.asvar and _literal(node.view_name, *node.args, *node.kwargs.values())
    if type(node) is StaticNode:
        return not node.varname and _literal(node.path)
    return type(node) in (TextNode, LoadNode)


def _literal(*expressions: Any) -> bool:
    return not any(each and (each.filters or getattr(each.var, "lookups", None)) for each in expressions)


class _Fixed(Node):
    """Neighbours that are drawn once for each language."""

    child_nodelists = ()

    def __init__(self, nodes: list[Node]) -> None:
        self._nodes = NodeList(nodes)
        self._drawn: tuple[WeakKeyDictionary[Any, str], ...] = WeakKeyDictionary(), WeakKeyDictionary()

    def render(self, context: Any) -> str:
        drawn, language = self._drawn[bool(context.autoescape)], catalog()
        if (text := drawn.get(language)) is None:
            text = drawn[language] = self._nodes.render(context)
        return text


class _Value(VariableNode):
    def render(self, context: Any) -> str:
        value = self.filter_expression.resolve(context)
        if type(value) is str:
            return escape(value) if context.autoescape else value
        return value if type(value) is SafeString else base.render_value_in_context(value, context)


class _Included(Node):
    """Looks for its template once."""

    child_nodelists = ()

    def __init__(self, node: Any) -> None:
        self._name, self._given = node.template, node.extra_context
        self._template: base.Template | None = None

    def render(self, context: Any) -> str:
        self._template = self._template or context.template.engine.get_template(self._name.resolve(context))
        with context.push({name: value.resolve(context) for name, value in self._given.items()}):
            return self._template.render(context)


class _Name(Variable):
    """Django finds an attribute by failing to find a key, and logs each name that a page lacks."""

    def __init__(self, var: str) -> None:
        super().__init__(var)
        self._first, *self._steps = path = self.lookups or ("",)
        # By the number of steps done: Django's way for the rest, from the value reached.
        self._rests = [Variable(".".join([_REACHED, *path[done + 1 :]])) for done in range(len(path))]

    def _resolve_lookup(self, context: Any) -> Any:
        for scope in reversed(context.dicts):
            if self._first in scope:
                value, done = scope[self._first], 0
                break
        else:
            raise base.VariableDoesNotExist("There is no %s.", (self._first,))
        for name in self._steps:
            if callable(value) or (found := _part_of(value, name)) is _NOT_FOUND:
                break
            value, done = found, done + 1
        else:
            if not callable(value):
                return value
        with context.push({_REACHED: value}):
            return self._rests[done].resolve(context)


def _part_of(value: Any, name: str) -> Any:
    kind = type(value)
    if kind is dict:
        return value.get(name, _NOT_FOUND)
    if kind is BoundField or not hasattr(kind, "__getitem__"):  # A box has no keys, only numbered parts.
        try:
            return getattr(value, name, _NOT_FOUND)
        except ObjectDoesNotExist:
            pass
    return _NOT_FOUND
