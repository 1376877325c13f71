"""The indexes and concordances at the back of a finding aid. They refer to the running numbers of its entries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.resolving.written import names_nobody
from cataloguing.visibility.reading import UnitInContext
from core.text.folding import sort_key
from core.text.shortening import shortened
from exports.formats.common import wording
from exports.formats.pdf.typesetting import breakable, narrow

INDEXED = ("actors", "places", "subjects", "works")
_INDEX_OF_KIND = {"person": "persons", "family": "persons", "body": "bodies", "place": "places"}
_MOST_KINDS = 5


def indexes(units: Sequence[UnitInContext], numbers: Mapping[int, int]) -> Iterator[dict[str, Any]]:
    """The introduction has the number 0."""
    found: dict[str, dict[Heading, dict[int, None]]] = defaultdict(lambda: defaultdict(dict))
    for unit in units:
        for name in INDEXED:
            for heading, _link in wording.named_links(unit, name):
                if names_nobody(heading.name):
                    continue
                index = _INDEX_OF_KIND.get(heading.kind, "subjects")
                found[index][_as_printed(heading) if index == "subjects" else heading][numbers[unit.pk]] = None
    titles = {
        "persons": _("Index of persons"),
        "bodies": _("Index of corporate bodies"),
        "places": _("Index of places"),
        "subjects": _("Index of subjects"),
    }
    for index, title in titles.items():
        terms = sorted(found[index], key=lambda heading: (sort_key(heading.name), heading.dates, heading.pk))
        rows = [
            ("" if place else letter, *_entry(heading, list(found[index][heading])))
            for letter, group in groupby(terms, _initial)
            for place, heading in enumerate(group)
        ]
        if rows:
            yield {"title": title, "is_index": True, "rows": rows}


def _initial(heading: Heading) -> str:
    letter = sort_key(heading.name)[:1]
    return letter.upper() if letter.isalpha() else "0–9"


def _as_printed(heading: Heading) -> Heading:
    """A work and a subject that read the same share a line. Two persons of one name never do."""
    return heading._replace(pk=0, identifier="", kind="")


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


def concordances(units: Sequence[UnitInContext], numbers: Mapping[int, int]) -> Iterator[dict[str, Any]]:
    """One of the shelfmarks, and one for each of the commonest kinds of identifier, whose numbers would else mix."""
    kinds = Counter(statement.get("kind") for unit in units[1:] for statement in unit.get("identifiers"))
    titles = {
        kind: _("Concordance: %(kind)s") % {"kind": breakable(shortened(kind, 40))}
        for kind, _count in kinds.most_common(_MOST_KINDS)
        if kind
    }
    shelfmarks, others = _("Concordance of shelfmarks"), _("Other identifiers")
    found: dict[str, dict[str, dict[int, None]]] = {
        title: defaultdict(dict) for title in (shelfmarks, *titles.values(), others)
    }
    for unit in units[1:]:
        for shelfmark in unit.get("shelfmark"):
            found[shelfmarks][shelfmark["text"]][numbers[unit.pk]] = None
        for identifier in unit.get("identifiers"):
            found[titles.get(identifier.get("kind", ""), others)][identifier["text"]][numbers[unit.pk]] = None
    for title, marks in found.items():
        if rows := [(narrow(mark), ranges(list(marks[mark]))) for mark in sorted(marks, key=sort_key)]:
            yield {"title": title, "is_index": False, "rows": rows}
