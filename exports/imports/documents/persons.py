"""Gives each person of a list one spelling, so that “Karl Brauer” and “Brauer, Karl” get one record."""

import re
from collections.abc import Iterable
from itertools import pairwise

from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.description.kinds import ACTORS, RecordKind
from authority.resolving.written import likely_kind, read_name
from cataloguing.description.letters import in_running_text
from core.text.folding import fold
from exports.imports.documents.structure.looks import share
from exports.imports.tables.table import Table

_WORD = r"[A-ZÀ-ÖØ-ÞČŁŠŽ][^\W\d_]*(?:-[^\W\d_]+)?"
_FORENAME_FIRST = re.compile(
    rf"(?P<forenames>{_WORD}\.?(?: {_WORD}\.?)?(?: (?:von|van|de|zu)(?: de[rn])?)?) (?P<surname>(?=\w\w){_WORD})"
)
_NO_FORENAME = re.compile(
    r"\b(?:Herrn?|Frau|Fräulein|Frl|Dr|Prof|Pfarrer|Tante|Onkel|Schwester|Bruder|Gebrüder|Gebr|Graf|Gräfin|König|Königin"
    r"|Kaiser|Prinz|Prinzessin|Neue[rs]?|Freie[rs]?|Wiener|Kölner"
    r"|\w+(?:sche|liche)[rs]?|(?!Alexander|Christopher)\w{6,}er)\b"
)
"""Titles, and the adjectives with which the names of bodies begin: “Deutsche Bank”, “Berliner Secession”."""
_FEWEST_IN_ORDER = 4


def unify_persons(table: Table, known: Iterable[Heading]) -> None:
    """The spelling of a `known` record wins, and then the inverted one. Each change is reported once."""
    sources = [source for source in table.sources if source.target.startswith("actors")]
    written = (read_name(entry).text for source in sources for cell in source.cells for entry in cell.split("; "))
    recorded = sorted((one.name for one in known if one.kind == RecordKind.PERSON), key=lambda name: "," in name)
    spellings = {_spoken(name): name for name in (*(_spaced(name) for name in written if "," in name), *recorded)}
    reported = set()
    for source in sources:
        may_invert = not _has_surnames_first(source.cells)
        for index, cell in enumerate(source.cells):
            entries = cell.split("; ")
            for place, name in enumerate(map(read_name, entries)):
                spelling = spellings.get(_spoken(name.text)) or (_inverted(name.text) if may_invert else name.text)
                if spelling == name.text or name.is_numbered or likely_kind(name.text, ACTORS) != RecordKind.PERSON:
                    continue
                entries[place] = str(name._replace(text=spelling))
                if name.text not in reported:
                    reported.add(name.text)
                    message = _("“%(text)s” is taken for the person “%(name)s”.")
                    table.warn(message % {"text": name.text, "name": spelling}, table.numbers[index], source)
            source.cells[index] = "; ".join(entries)


def _spaced(name: str) -> str:
    return re.sub(", ?", ", ", name)


def _spoken(name: str) -> str:
    return in_running_text(_spaced(name), RecordKind.PERSON).casefold()


def _has_surnames_first(cells: list[str]) -> bool:
    """Some lists write “Brauer Karl”. Their alphabetical order shows it."""
    names = [fold(cell) for cell in dict.fromkeys(cells) if _FORENAME_FIRST.fullmatch(cell)]
    return len(names) >= _FEWEST_IN_ORDER and share(one <= other for one, other in pairwise(names)) >= 0.8


def _inverted(name: str) -> str:
    parts = None if _NO_FORENAME.search(name.rpartition(" ")[0]) else _FORENAME_FIRST.fullmatch(name)
    return f"{parts['surname']}, {parts['forenames']}" if parts else name
