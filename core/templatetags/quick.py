"""Django's `url`, `static` and `translate`, which here work out only once what is the same for every request.

They take the place of Django's own in every template, and leave to those whatever is not the plain case.
"""

from django import template
from django.template import Context, defaulttags
from django.template.base import FilterExpression, Node, NodeList, Parser, Token, Variable
from django.templatetags import i18n
from django.templatetags import static as django_static
from django.urls import NoReverseMatch, get_script_prefix
from django.utils.html import conditional_escape
from django.utils.translation import get_language

from core.web.addresses import address_of

register = template.Library()


@register.tag
def url(parser: Parser, token: Token) -> Node:
    node = defaulttags.url(parser, token)
    return node if node.kwargs else _Address(node)


@register.tag
def static(parser: Parser, token: Token) -> Node:
    node = django_static.do_static(parser, token)
    return _Once(node) if _is_literal(node.path) and not node.varname else node


@register.tag
def translate(parser: Parser, token: Token) -> Node:
    node = i18n.do_translate(parser, token)
    is_plain = _is_literal(node.filter_expression) and (not node.message_context or _is_literal(node.message_context))
    return _Once(node) if is_plain and not node.asvar else node


@register.tag
def once(parser: Parser, _token: Token) -> Node:
    """`{% once %}…{% endonce %}` is drawn once for each language, and sees none of the page's variables."""
    content = parser.parse(["endonce"])
    parser.delete_first_token()
    return _OnceBlock(content)


def _is_literal(expression: FilterExpression) -> bool:
    value = expression.var
    return not expression.filters and (value.literal is not None if isinstance(value, Variable) else True)


class _Address(Node):
    def __init__(self, usual: defaulttags.URLNode) -> None:
        self.usual = usual

    def render(self, context: Context) -> str:
        usual = self.usual
        try:
            address = address_of(usual.view_name.resolve(context), *(value.resolve(context) for value in usual.args))
        except NoReverseMatch:
            return usual.render(context)
        if usual.asvar:
            context[usual.asvar] = address
            return ""
        return conditional_escape(address) if context.autoescape else address


class _Once(Node):
    """A tag whose result depends on the language alone."""

    def __init__(self, usual: Node) -> None:
        self.usual = usual
        self.results: dict[tuple[str | None, bool], str] = {}

    def render(self, context: Context) -> str:
        key = get_language(), context.autoescape
        if key not in self.results:
            self.results[key] = self.usual.render(context)
        return self.results[key]


class _OnceBlock(Node):
    def __init__(self, content: NodeList) -> None:
        self.content = content
        self.results: dict[tuple[str | None, str], str] = {}

    def render(self, context: Context) -> str:
        key = get_language(), get_script_prefix()
        if key not in self.results:
            self.results[key] = self.content.render(context.new())
        return self.results[key]
