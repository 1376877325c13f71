"""A relation to another unit as the entry of a cell: “Antwort auf: DE-1a-17”."""

from functools import cache

from django.conf import settings
from django.utils import translation

from cataloguing.cells.words import refuse_choice, squeezed
from cataloguing.description.references import CHOOSABLE, Relation
from core.elements.declaration import Statement
from core.elements.statements import without

_NAMED = (*CHOOSABLE, Relation.SEE_ALSO)


def relation_entry(statement: Statement) -> str:
    return f"{Relation(statement.get('relation', Relation.SEE_ALSO)).label}: {statement['unit']}"


def with_relation_entry(statement: Statement, entry: str) -> Statement:
    """The relation may be named in either language. An identifier alone is a “see also”."""
    word, _colon, identifier = entry.partition(":")
    relation = _relations_by_word().get(squeezed(word))
    if relation is None:
        if ": " in entry:
            refuse_choice(word, (known.label for known in _NAMED))
        relation, identifier = Relation.SEE_ALSO, entry
    related = without(statement, "relation") | {"unit": identifier.strip()}
    return related if relation is Relation.SEE_ALSO else related | {"relation": relation.value}


@cache
def _relations_by_word() -> dict[str, Relation]:
    words = {squeezed(relation.value): relation for relation in _NAMED}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            words |= {squeezed(str(relation.label)): relation for relation in _NAMED}
    return words
