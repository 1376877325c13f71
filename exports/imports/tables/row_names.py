"""The names in a table's cells: cut apart, cleared of their marks of doubt, and resolved."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import valid_number
from authority.gnd.territories import with_territories
from authority.resolving.several import looks_like_a_phrase, names_in, only_describes, without_others
from authority.resolving.written import WrittenName, names_nobody, read_name, without_hedge
from cataloguing.cells.columns import Column
from cataloguing.cells.names import CellNames
from cataloguing.cells.text import entries_of
from core.elements.declaration import Statement
from core.text.folding import clean_line, words

_OF_PEOPLE_AND_PLACES = ("actors", "places")
_WRAPPED = re.compile(r"(?<=,) ?\n|\n(?=[a-zäöü(]|\[GND )")
_LINE_BREAK = re.compile(r"[^;|]\n")


class CellEntries(NamedTuple):
    names: list[tuple[str, str]]
    """Each with the remark that its marks stood for."""
    unknown: list[str]
    """Under the RNAB nobody is linked for these."""
    is_cut_by_guess: bool


def read_cell(
    column: Column, text: str, separator: str, warn: Callable[[str], None], known: Collection[str] = ()
) -> CellEntries:
    """The entries that are `known` from the unit stay as they are."""
    names, unknown, has_doubt = [], [], False
    for entry in entries_of(column, _unwrapped(text, warn) if "\n" in text else text, known):
        if entry in known:
            names.append((entry, ""))
        elif column.name not in _OF_PEOPLE_AND_PLACES:
            names.append((_without_bad_number(entry, warn), ""))
        elif only_describes(entry):
            unknown.append(entry)
        else:
            entry, others = without_others(entry)
            unknown += filter(None, [others])
            several = names_in(entry, separator, are_actors=column.name == "actors")
            if several.is_doubtful:
                warn(_doubt(entry, several.names))
            has_doubt |= several.is_doubtful
            for name, remark in map(_unhedged, several.names):
                if _is_nobody(name):
                    unknown.append(read_name(name).text or name)
                    continue
                if (
                    column.name == "actors"
                    and not (several.is_doubtful and name == entry)
                    and looks_like_a_phrase(name)
                ):
                    warn(_("“%(text)s” does not look like a name, but is linked as one.") % {"text": name[:200]})
                names.append((_without_bad_number(name, warn), remark))
    return CellEntries(names, unknown, has_doubt)


def _unwrapped(text: str, warn: Callable[[str], None]) -> str:
    """People break a line between names, and within a name that is too long for its cell."""
    text = _WRAPPED.sub(" ", "\n".join(filter(None, map(clean_line, text.splitlines()))))
    if _LINE_BREAK.search(text):
        names = "; ".join(line.strip(" ;|") for line in text.splitlines() if line.strip())
        warn(_("Each line of the cell is read as a name: %(names)s.") % {"names": names[:300]})
    return text


def _doubt(entry: str, names: list[str]) -> str:
    if names[1:]:
        return _("“%(text)s” is read as several names: %(names)s.") % {"text": entry[:200], "names": "; ".join(names)}
    message = _("“%(text)s” is read as one name. If it is several, put semicolons between them or choose a separator.")
    return message % {"text": entry[:200]}


def _unhedged(entry: str) -> tuple[str, str]:
    """The marks may enclose the dates and the number, or stand before them."""
    entry, remark = without_hedge(entry)
    name = read_name(entry)
    text, inner = without_hedge(name.text)
    return (str(name._replace(text=text)), remark or inner) if inner else (entry, remark)


def _is_nobody(entry: str) -> bool:
    name = read_name(entry)
    return not name.is_numbered and (names_nobody(name.text) or not any(map(str.isalnum, name.text)))


def _without_bad_number(entry: str, warn: Callable[[str], None]) -> str:
    """A mistyped number would link to nobody or to a stranger, so the name is left for the matching workbench."""
    name = read_name(entry)
    if not (name.number and name.text) or valid_number(name.number):
        return entry
    warn(_("%(number)s is no valid GND number. The name is linked without it.") % {"number": name.number})
    return str(name._replace(number=""))


class RowNames(CellNames):
    """An import takes what the table view would refuse or ask about, and remarks on it."""

    withholds_twins = True

    def records_in(self, column: Column, entry: str, linked: Sequence[Statement]) -> list[int]:
        records, name = super().records_in(column, entry, linked), read_name(entry)
        heading = self.headings[records[0]]
        is_decided = (new := self.new_names.get(self.key_of(name, heading.kind))) and new.is_decided
        is_other = set(words(name.text)).isdisjoint(words(heading.name)) and not heading.is_nameless
        if name.text and (name.number or name.code) and is_other and not is_decided:
            message = _("“%(text)s” has the number of “%(name)s”, and is linked to that record.")
            self.remarks.append(message % {"text": name.text, "name": heading})
        return records

    def _link_problem(self, column: Column, name: WrittenName, heading: Heading) -> str:
        """A town has one number as a place and as a body, and its record learns that only from the GND."""
        kinds = column.element.record_kinds
        if name.number and heading.kind not in kinds and heading.is_linkable:
            if heading.pk < 0 and heading.kind in ACTORS and RecordKind.PLACE in kinds:
                self.planned[heading.pk].kind = self.new_names[self.key_of(name, "")].kind = RecordKind.PLACE.value
                heading = self.headings[heading.pk] = heading._replace(kind=RecordKind.PLACE.value)
            if heading.kind in with_territories(kinds):
                message = _("“%(name)s” is linked both as a place and as an actor, as a town or state can be.")
                self.remarks.append(message % {"name": heading})
                return ""
        return super()._link_problem(column, name, heading)
