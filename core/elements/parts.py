"""Parts that units and authority records have in common."""

from collections.abc import Callable, Iterable

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.dates import Span, parse_date
from core.dates.doubts import warning_about
from core.dates.reading import span_of
from core.dates.span import normal_span
from core.elements.declaration import Part, Statement, Value
from core.errors import Refused
from core.vocabularies.languages import language_code, script_code


def _normal_of(statement: Statement) -> str:
    return parse_date(statement["text"]).normal if "text" in statement else ""


def kind(vocabulary: str = "", *, minor: bool = False) -> Part:
    return Part("kind", _("Kind"), Value.TERM if vocabulary else Value.TEXT, vocabulary, minor=minor)


def term(vocabulary: str) -> Part:
    return Part("text", _("Term"), Value.TERM, vocabulary, essential=True)


def _coded_term(vocabulary: str, code_of: Callable[[str], str], unknown: StrOrPromise) -> tuple[Part, Part]:
    def derive(statement: Statement) -> str:
        return code_of(statement.get("text", ""))

    def check(typed: str) -> str:
        if code := code_of(typed):
            return code
        raise Refused(unknown % {"code": typed})

    return term(vocabulary), Part("code", _("Code"), essential=True, minor=True, derive=derive, check=check)


TEXT = Part("text", _("Text"), essential=True)
PROSE = (Part("text", _("Text"), Value.PROSE, essential=True), Part("heading", _("Heading"), minor=True))
REMARK = Part("remark", _("Certainty"), Value.TERM, "remarks", minor=True)
NOTE = Part("note", _("Note"), minor=True)
DATES = Part("dates", _("Dates"), Value.DATE, minor=True)
URL = Part("url", _("Address"), Value.LINK, essential=True)
DATE = (
    Part("text", _("Date"), Value.DATE, essential=True),
    Part("normal", _("Normal form"), Value.NORMAL, essential=True, minor=True, derive=_normal_of),
)
LANGUAGE = _coded_term(
    "languages", language_code, _("“%(code)s” is no ISO 639 language code. Type one such as ger or fre.")
)
SCRIPT = _coded_term(
    "scripts", script_code, _("“%(code)s” is no ISO 15924 script code. Type one such as Latn or Cyrl.")
)
UNMAPPED = (Part("kind", _("Element")), TEXT)


def date_warnings(dates: Iterable[Statement]) -> list[str]:
    """What is doubtful about these dates. A normal form other than that of the text has settled the matter."""
    warnings = []
    for date in dates:
        span = span_of(text := date.get("text", ""))
        if text and date.get("normal", "") == (span.normal if span else "") and (warning := warning_about(text)):
            warnings.append(warning)
    return warnings


def spans_of(statements: Iterable[Statement]) -> list[Span]:
    """The periods of those date statements that have a usable normal form."""
    return [span for statement in statements if (span := normal_span(statement.get("normal", "")))]
