"""“Did you mean …” for a search that finds nothing. Every word comes from a name or a unit that the reader may see."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product

from authority.search.spelling import MOST_WORDS, WORD, Speller, may_be_misspelt, one_slip_from, respelt
from cataloguing.search import postings
from cataloguing.search.conditions import SoughtWord, Typed, plain_tokens
from cataloguing.search.query import NAME_FIELDS, WORD_FIELDS, UnitQuery
from cataloguing.search.refinements import Choice, Refinements
from cataloguing.search.terms import text_of
from cataloguing.visibility.reading import describe
from core.elements.declaration import SearchField
from core.text.folding import fold

SHOWN, MOST_TRIED, MOST_MISSPELT = 3, 6, 3
_WITHOUT_PROSE = (SearchField.NAMES, SearchField.SHELFMARK)


def suggestions_for(search: Refinements) -> list[Choice]:
    """The search with its fruitless texts respelt. If its filters leave none of those a hit, the nearest is offered."""
    query = search.query
    if query.errors:
        return []
    respellings = {}
    for field in (*WORD_FIELDS, *NAME_FIELDS):
        if query.cleaned_data[field] and (found := _respellings(query, field)):
            respellings[field] = found
    choices = []
    for texts in islice(product(*respellings.values()), MOST_TRIED) if respellings else ():
        url = search.url(**dict(zip(respellings, texts, strict=True)))
        choices.append(Choice(" · ".join(texts), url, len(query.varied(url).hits())))
    return sorted((choice for choice in choices if choice.units), key=lambda c: -c.units)[:SHOWN] or choices[:1]


def _respellings(query: UnitQuery, field: str) -> list[str]:
    finder, text = query.finder, query.cleaned_data[field]
    if field in WORD_FIELDS:
        return _Words(query, WORD_FIELDS[field]).respellings(text)
    if query.meant(field).records:
        return []
    return Speller(finder.known_records(), by=finder.by, kinds=query.kinds_of(field)).respellings(text)


class _Words:
    def __init__(self, query: UnitQuery, fields: tuple[SearchField, ...]) -> None:
        self.finder, self.edition, self.fields = query.finder, query.edition, fields
        self.speller = Speller(self.finder.known_records(), by=self.finder.by)

    def respellings(self, text: str) -> list[str]:
        words = [word for token in plain_tokens(text) for word in WORD.findall(token) if may_be_misspelt(fold(word))]
        if not words or len(words) > MOST_WORDS or self._finds(text):
            return []
        for candidates in self._candidates(text, words):
            if found := [candidate for candidate in candidates if self._finds(candidate)]:
                return found
        return []

    def _finds(self, text: str) -> bool:
        return bool(self.finder.find(Typed(text, self.fields)))

    def _candidates(self, text: str, words: list[str]) -> Iterator[list[str]]:
        """The likeliest group first. In “Gerhard Hauptmann” each word is right, and only the name is wrong."""
        unknown = [word for word in words if not self.finder.find(SoughtWord(fold(word), self.fields))]
        if len(unknown) > MOST_MISSPELT:
            return
        if len(words) > 1:
            for name in dict.fromkeys([tuple(words), *pairwise(words)]):
                if set(unknown) <= set(name):
                    spellings = self.speller.respellings(" ".join(name))
                    yield [_replaced(text, name, spelling.split()) for spelling in spellings]
        if unknown:
            spellings_of_each = product(*(self._spellings(word) for word in unknown))
            yield [_replaced(text, unknown, spellings) for spellings in islice(spellings_of_each, MOST_TRIED)]

    def _spellings(self, word: str) -> list[str]:
        return self.speller.respellings(word) or list(filter(None, map(self._as_written, self._in_units(fold(word)))))

    def _in_units(self, word: str) -> list[str]:
        """The commonest words of titles and other texts that are one slip away, since not every name is linked."""
        letters = self.finder.letters(*(field for field in self.fields if field not in _WITHOUT_PROSE))
        counts: dict[str, int] = {}
        for term, units in postings.each_of(a + near for near in set(one_slip_from(word)) for a in letters).items():
            if count := self.finder.visible.intersection_cardinality(units):
                counts[term[1:]] = counts.get(term[1:], 0) + count
        return sorted(filter(may_be_misspelt, counts), key=lambda near: (-counts[near], near))[:2]

    def _as_written(self, word: str) -> str:
        """The index holds words without capitals and umlauts."""
        units = describe((self.finder.exactly(word, self.fields) & self.finder.visible)[:1], self.edition)
        texts = (text_of(name, s) for unit in units for name, found in unit.description.items() for s in found)
        return next((written for text in texts for written in WORD.findall(text) if fold(written) == word), "")


def _replaced(text: str, words: Sequence[str], spellings: Sequence[str]) -> str:
    return respelt(text, {fold(word): spelling for word, spelling in zip(words, spellings, strict=True)})
