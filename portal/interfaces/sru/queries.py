"""Parses a CQL query into clauses joined by operators."""

import re
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError

from cataloguing.search.conditions import SHORTEST_START
from core.text.folding import clean_line, words
from portal.interfaces.sru.diagnostics import Code, Diagnostic

T = TypeVar("T")
LONGEST_QUERY, MOST_OPERATORS = 2000, 30
_parsing = threading.Lock()
_ESCAPED = re.compile(r"\\(.)")
_USUAL_MODIFIERS = ("masked", "word", "relevant", "ignorecase", "ignoreaccents", "isodate")
"""They ask for what is done anyway."""
_UNMASKED = "unmasked"


@dataclass(frozen=True)
class Clause:
    """The index and the relation are in lower case, without the prefix `cql.`."""

    index: str
    relation: str
    written: str
    """The term with its masks and escapes."""

    def require(self, *relations: str) -> None:
        if self.relation not in relations:
            raise Diagnostic(Code.UNSUPPORTED_RELATION, self.relation)

    @property
    def term(self) -> str:
        """For an index or a relation that takes no mask."""
        self._refuse("*?^")
        return _ESCAPED.sub(r"\1", self.written)

    @property
    def masked_words(self) -> str:
        """For a search by words. Each `*` in the result is a mask, and ends a word or stands for any."""
        self._refuse("?^")
        text = _ESCAPED.sub(lambda escaped: escaped[1].replace("*", " "), self.written)
        for word in text.split():
            start, mask, rest = word.partition("*")
            if rest.rstrip("*.,;)"):
                raise Diagnostic(Code.MASKING_CHARACTER_IN_UNSUPPORTED_POSITION, word)
            if mask and start and len(["", *words(start)][-1]) < SHORTEST_START:
                raise Diagnostic(Code.MASKED_WORDS_TOO_SHORT, SHORTEST_START)
        return text

    def _refuse(self, characters: str) -> None:
        for character in characters:
            if character in _ESCAPED.sub("", self.written):
                is_mask = character != "^"
                code = Code.MASKING_CHARACTER_NOT_SUPPORTED if is_mask else Code.ANCHORING_CHARACTER_NOT_SUPPORTED
                raise Diagnostic(code, character)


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
        if modifiers := _modifiers(node.operator):
            raise Diagnostic(Code.UNSUPPORTED_BOOLEAN_MODIFIER, modifiers[0])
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
    modifiers = _modifiers(node.relation) if node.relation else []
    for modifier in modifiers:
        if modifier not in (*_USUAL_MODIFIERS, _UNMASKED):
            raise Diagnostic(Code.UNSUPPORTED_RELATION_MODIFIER, modifier)
    written = re.sub(r"[\\*?^]", r"\\\g<0>", node.term) if _UNMASKED in modifiers else node.term
    return Clause(_bare(index), _bare(relation), written)


def _modifiers(node: Any) -> list[str]:
    return [_bare(modifier.name) for modifier in node.modifiers or ()]


def _bare(name: object) -> str:
    return str(name).lower().removeprefix("cql.")
