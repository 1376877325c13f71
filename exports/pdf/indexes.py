"""The indexes and concordances at the back of a finding aid. They refer to the running numbers of its entries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from authority.headings import Heading
from cataloguing.reading import Described
from core.folding import sort_key
from exports.pdf.typesetting import breakable, narrow

INDEXED = ("actors", "places", "subjects", "works")
_INDEX_OF_KIND = {"person": "persons", "family": "persons", "body": "bodies", "place": "places"}


def indexes(units: Sequence[Described], numbers: Mapping[int, int]) -> Iterator[dict[str, Any]]:
    """The introduction has the number 0."""
    found: dict[str, dict[Heading, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))
    for unit in units:
        for name in INDEXED:
            for heading, _link in unit.links(name):
                found[_INDEX_OF_KIND.get(heading.kind, "subjects")][heading][numbers[unit.pk]] = None
    titles = {
        "persons": _("Index of persons"),
        "bodies": _("Index of corporate bodies"),
        "places": _("Index of places"),
        "subjects": _("Index of subjects"),
    }
    for index, title in titles.items():
        terms = sorted((sort_key(heading.name), heading.dates, heading.pk, heading) for heading in found[index])
        letters = [
            (letter, [_entry(heading, list(found[index][heading])) for *_key, heading in group])
            for letter, group in groupby(terms, lambda term: term[0][:1].upper() if term[0][:1].isalpha() else "0–9")
        ]
        if letters:
            yield {"title": title, "letters": letters}


def _entry(heading: Heading, numbers: list[int]) -> tuple[str, str, list[tuple[int, int]], bool]:
    asides = ", ".join(filter(None, (heading.dates, heading.gnd_id and f"GND\xa0{heading.gnd_id}")))
    return breakable(heading.name), asides, ranges(numbers), not heading.is_publishable


def ranges(numbers: list[int]) -> list[tuple[int, int]]:
    """1, 2, 3, 7 as 1–3 and 7."""
    runs: list[tuple[int, int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1 != 0:
            runs[-1] = (runs[-1][0], number)
        else:
            runs.append((number, number))
    return runs


def concordances(units: Sequence[Described], numbers: Mapping[int, int]) -> Iterator[dict[str, Any]]:
    for name, title in (("shelfmark", _("Concordance of shelfmarks")), ("identifiers", _("Other identifiers"))):
        marks = defaultdict(list)
        for unit in units[1:]:
            for text in dict.fromkeys(statement["text"] for statement in unit.get(name)):
                marks[text].append(numbers[unit.pk])
        if marks:
            yield {"title": title, "rows": [(narrow(m), ranges(marks[m])) for m in sorted(marks, key=sort_key)]}
