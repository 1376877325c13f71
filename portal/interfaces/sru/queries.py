"""A CQL query as clauses joined by operators."""

import re
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError

from core.folding import clean_line
from portal.interfaces.sru.diagnostics import Code, Diagnostic

T = TypeVar("T")
LONGEST_QUERY, MOST_OPERATORS = 2000, 30
_parsing = threading.Lock()


@dataclass(frozen=True)
class Clause:
    """The index and the relation are in lower case, without the prefix `cql.`."""

    index: str
    relation: str
    term: str

    def require(self, *relations: str) -> None:
        if self.relation not in relations:
            raise Diagnostic(Code.UNSUPPORTED_RELATION, self.relation)

    def years(self) -> tuple[int | None, int | None]:
        """The first and last year that a clause on a date asks for."""
        self.require("within", "=", "==", "exact", ">=", "<=", ">", "<")
        dates = [re.fullmatch(r"([0-9]{1,4})(-[0-9]{2}){0,2}", date) for date in self.term.split()]
        years = [int(date[1]) for date in dates if date]
        if len(years) != len(dates) or len(years) != (2 if self.relation == "within" else 1):
            raise Diagnostic(Code.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, self.term)
        year = years[0]
        open_ended = {">=": (year, None), ">": (year + 1, None), "<=": (None, year), "<": (None, year - 1)}
        return open_ended.get(self.relation, (year, years[-1]))


def evaluate(query: str, indexes: Mapping[str, Callable[[Clause], T]], join: Callable[[str, T, T], T]) -> T:
    """`join` takes `and`, `or` or `not`, and what the two sides gave."""
    operators = 0

    def visit(node: Any) -> T:
        nonlocal operators
        if node.sortSpecs:
            raise Diagnostic(Code.SORT_NOT_SUPPORTED, "sortBy")
        if not hasattr(node, "operator"):
            clause = _clause(node)
            if clause.index not in indexes:
                raise Diagnostic(Code.UNSUPPORTED_INDEX, node.index)
            return indexes[clause.index](clause)
        if (operators := operators + 1) > MOST_OPERATORS:
            raise Diagnostic(Code.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, MOST_OPERATORS)
        if (operator := node.operator.value.lower()) == "prox":
            raise Diagnostic(Code.UNSUPPORTED_BOOLEAN_OPERATOR, operator)
        return join(operator, visit(node.left), visit(node.right))

    return visit(_parse(query))


def _parse(query: str) -> Any:
    if len(query) > LONGEST_QUERY:
        raise Diagnostic(Code.TOO_MANY_CHARACTERS_IN_QUERY, LONGEST_QUERY)
    try:
        with _parsing:
            parsed = _parser().parse(clean_line(query), tracking=True)
    except (CQLParserError, CQLLexerError) as error:
        raise Diagnostic(Code.QUERY_SYNTAX_ERROR, query) from error
    if parsed is None:
        raise Diagnostic(Code.QUERY_SYNTAX_ERROR, query)
    return parsed.root


@cache
def _parser() -> Any:
    """Building the grammar takes far longer than parsing, so one parser serves all threads in turn."""
    lexer: Any = CQLLexer()
    parser = CQLParser12()
    lexer.build()
    parser.build(lexer)
    return parser


def _clause(node: Any) -> Clause:
    index, relation = node.index or "serverChoice", node.relation.comparitor if node.relation else "="
    index, relation = (str(name).lower().removeprefix("cql.") for name in (index, relation))
    return Clause(index, relation, re.sub(r"\\(.)", r"\1", node.term))
