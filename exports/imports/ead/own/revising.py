"""Turns the differences between a file and the export that it was made from into changes of single statements."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement
from core.elements.statements import filled, roles_outside, without
from core.text.checksums import json_checksum
from exports.formats.common.wording import PROSE_ELEMENTS, date_of
from exports.formats.ddb.identification import date_with_kind
from exports.formats.ead.kalliope_profile import is_of_origin
from exports.formats.ead.mapping import IN_HEADER
from exports.imports.ead.own.exports import Form
from exports.imports.ead.own.pieces import Pairing, Piece, Pieces, paired
from exports.imports.ead.own.retouching import lengthened, retouched, shortened

_STANDING_IN = frozenset({"title", "holder", *IN_HEADER})
"""An export fills these from elsewhere if the unit has none."""
_LABELS = ("kind", "heading", "isil", "source_id")
"""Another system chooses these itself."""

Exporter = Callable[[str, Statement], Pieces]
"""Gives the pieces that the export makes of one statement of an element."""


class Fresh(NamedTuple):
    """A statement from the file, whose link or reference has yet to be resolved."""

    statement: Statement


class Source(NamedTuple):
    """The statement that a piece was made from, and for a link the role."""

    element: str
    number: int
    role: str = ""


@dataclass
class Edits:
    """Of one element, by the numbers of its statements at the time of the export."""

    changed: dict[int, Statement | None] = field(default_factory=dict)
    behind: dict[int | None, list[Fresh]] = field(default_factory=lambda: defaultdict(list))
    """What is to follow each; -1 is the start and None the end."""


class Reviser:
    def __init__(self, form: Form, description: Description, exported: Pieces, export: Exporter) -> None:
        self.form, self.description, self.exported, self.export = form, description, exported, export
        self.edits: dict[str, Edits] = defaultdict(Edits)
        self.not_taken: set[str] = set()
        self._sources: dict[tuple[str, int], Source] = {}
        self._gave: dict[tuple[str, int], set[tuple[str, int]]] = defaultdict(set)
        self._traced: set[str] = set()
        self._removed: dict[tuple[str, int], Source] = {}
        self._unclaimed: dict[object, list[int]] = defaultdict(list)
        for element, pieces in exported.items():
            for index, piece in reversed(list(enumerate(pieces))):
                self._unclaimed[_mark(piece)].append(index)
            if element == "access":  # these stand for the closure period, which a sentence does not change
                self._unclaimed.update((_mark(piece), []) for piece in pieces if piece.is_closure)

    def take(self, given: Pieces, elements: Iterable[str]) -> None:
        if self.form.is_for_ddb:
            given, settled = self._with_kinds_of_dates(given)
            elements = set(elements) - settled
        pairings = {name: paired(self.exported.get(name, []), given.get(name, [])) for name in sorted(elements)}
        echoes = self._echoes(given)
        for element, pairing in pairings.items():
            old, new = self.exported.get(element, []), given.get(element, [])
            if not (pairing.changed or pairing.removed or pairing.added):
                self.not_taken.add(element)
            for index, former in pairing.changed.items():
                self._change(element, former, old[former], new[index])
            for former in pairing.removed:
                self._remove(element, former)
            self._add(element, new, pairing, [n for n in pairing.added if new[n].text not in echoes.get(element, ())])
        self._carry_out_removals()

    def _with_kinds_of_dates(self, given: Pieces) -> tuple[Pieces, set[str]]:
        """The first release wrote a date of receipt like any other. Gives too the elements that differ only in that."""
        given, touched = dict(given), set()
        for date in self.description.get("dates", ()):
            if INTERNAL in date or is_of_origin(date.get("kind", "")):
                continue
            text, dates = date_of(date), given.get("dates", [])
            bare = [piece for piece in dates if piece.text == text]
            if len(bare) <= sum(piece.text == text for piece in self.exported.get("dates", ())):
                continue
            worded = (piece for pieces in self.exported.values() for piece in pieces)
            for piece in (piece for piece in worded if piece.text == date_with_kind(date)):
                if all(other.key != piece.key for other in given.get(piece.element, ())):
                    given["dates"] = [other for other in dates if other is not bare[-1]]
                    given[piece.element] = [*given.get(piece.element, ()), piece]
                    touched |= {"dates", piece.element}
                    break
        return given, {name for name in touched if not paired(self.exported.get(name, []), given[name]).distance}

    def _echoes(self, given: Pieces) -> dict[str, set[str]]:
        """Texts that an element has only because they stand twice in the file, or have slipped from another."""
        texts = {name: {piece.text for piece in pieces} for name, pieces in self.exported.items()}
        if self.form is Form.RETURNED:
            slipped = (some - {piece.text for piece in given.get(name, ())} for name, some in texts.items())
            return dict.fromkeys(given, set().union(*slipped))
        titles = texts.get("title", set())
        return {
            "finding_aid_title": titles,
            "identifiers": texts.get("shelfmark", set()) if self.form.is_for_ddb else set(),
        }

    def _change(self, element: str, index: int, old: Piece, new: Piece) -> None:
        source = self._source_of(element, index)
        if self.form is Form.RETURNED:
            labels = filled({part: old.parts.get(part) for part in _LABELS})
            new = new._replace(parts=without(new.parts, *_LABELS) | labels)
        if source is None:
            if element == "title":  # it stood in for a missing one
                self.edits[element].behind[None].append(Fresh(new.parts))
            else:
                self.not_taken.add(element)
        elif old.name and new.name:
            self._change_link(source, index, old, new)
        elif changed := retouched(source.element, self._current(source), old, new):
            self._set(source, changed)
        else:
            self.not_taken.add(element)

    def _change_link(self, source: Source, index: int, old: Piece, new: Piece) -> None:
        assert old.name and new.name
        link = retouched(source.element, self._current(source), old, new)
        roles = new.parts.get("roles", []) if new.parts.get("roles") != old.parts.get("roles") else [source.role]
        is_merely_numbered = self.form is Form.RETURNED and old.text == new.text and not old.name.gnd_id
        if link is None:
            self.not_taken.add(old.element)
        elif old.subject != new.subject and not is_merely_numbered:
            self._removed[old.element, index] = source
            parts = filled({"record": new.parts["record"], "roles": list(filter(None, roles))})
            fresh = without(link, "roles", ORIGIN) | parts | filled({ORIGIN: new.parts.get(ORIGIN)})
            self.edits[source.element].behind[source.number].append(Fresh(fresh))
        else:
            if new.name.text != old.name.text and self.form is not Form.RETURNED:
                as_found = new.name.as_found(old.name.name, old.name.dates)
                link = without(link, "as_found") | filled({"as_found": as_found})
            former = link.get("roles") or [""]
            now = [role for one in former for role in (roles if one == source.role else [one]) if role]
            link = without(link, "roles") | filled({"roles": list(dict.fromkeys(now))})
            if link == self.description[source.element][source.number]:
                self.not_taken.add(old.element)
            self._set(source, link)

    def _remove(self, element: str, index: int) -> None:
        if source := self._source_of(element, index):
            self._removed[element, index] = source
        elif element != "title":
            self.not_taken.add(element)

    def _carry_out_removals(self) -> None:
        """A statement goes with the last of its pieces, and a link with its name."""
        for (element, index), source in self._removed.items():
            piece, gave = self.exported[element][index], self._gave[source[:2]]
            essential = {(name, n) for name, n in gave if self.exported[name][n].name} or gave
            if essential <= self._removed.keys():
                self._set(source, None)
                continue
            statement = self._current(source)
            if not piece.name:
                shorter = shortened(source.element, statement, piece)
            elif any(self._sources[one] == source for one in essential - self._removed.keys()):
                shorter = None  # the DDB's file names it twice, and still does once
            else:
                roles = [role for role in statement.get("roles", ()) if role != source.role]
                shorter = without(statement, "roles") | filled({"roles": roles})
            if shorter:
                self._set(source, shorter)
            else:
                self.not_taken.add(element)

    def _add(self, element: str, new: list[Piece], pairing: Pairing, added: list[int]) -> None:
        if not added:
            return
        partners, wanted = pairing.same | pairing.changed, set(added)
        linked = {new[index].subject: former for index, former in pairing.same.items() if new[index].name}
        place: int | None = -1
        last, last_source = max(partners, default=-1), None
        for index, piece in enumerate(new):
            if index in partners:
                last_source = self._source_of(element, partners[index], is_needed=False)
                place = last_source.number if last_source and last_source.element == element else place
            elif index not in wanted:
                continue
            elif piece.is_closure and self.form is not Form.FULL:
                self.not_taken.add(element)
            elif piece.subject in linked and (source := self._source_of(element, linked[piece.subject])):
                link = self._current(source)
                self._set(source, link | filled({"roles": [*link.get("roles", ()), *roles_outside(piece.parts, link)]}))
            elif last_source and self._continues(last_source, new, index, partners):
                self._set(last_source, lengthened(self._current(last_source), new[index - 1], piece))
            else:
                following = self.edits[element].behind[place if index < last else None]
                if following and element in PROSE_ELEMENTS and index - 1 in wanted and _are_one(new[index - 1], piece):
                    following[-1] = Fresh(lengthened(following[-1].statement, new[index - 1], piece))
                else:
                    following.append(Fresh(piece.parts))
                last_source = None

    def _continues(self, source: Source, new: list[Piece], index: int, partners: dict[int, int]) -> bool:
        """Whether a new paragraph belongs to the statement before it. Kalliope's file does not show where that ends."""
        element = new[index].element
        if source.element not in PROSE_ELEMENTS or not _are_one(new[index - 1], new[index]):
            return False
        following = partners.get(index + 1)
        return self.form.is_for_ddb or (following is not None and self._sources.get((element, following)) == source)

    def _current(self, source: Source) -> Statement:
        return self.edits[source.element].changed.get(source.number) or self.description[source.element][source.number]

    def _set(self, source: Source, statement: Statement | None) -> None:
        self.edits[source.element].changed[source.number] = statement

    def _source_of(self, element: str, index: int, *, is_needed: bool = True) -> Source | None:
        """Most pieces come from their own element, so the others are tried only if that fails."""
        for name in (element, *(self.description if is_needed else ())):
            if name not in self._traced and (name != "closure" or self.form is Form.FULL):
                self._traced.add(name)
                self._trace(name)
            if source := self._sources.get((element, index)):
                return source
        return None

    def _trace(self, element: str) -> None:
        """Exports each statement alone, and so learns which pieces it gave, unless it went out just as it is."""
        verbatim = {piece.key: piece for piece in self.exported.get(element, ()) if piece.parts.keys() == {"text"}}
        for number, statement in enumerate(self.description.get(element, ())):
            same = verbatim.get(json_checksum(without(statement, ORIGIN)))
            for role, alone in _in_each_role(statement):
                for name, pieces in ({element: [same]} if same else self.export(element, alone)).items():
                    for piece in pieces if name == element or name not in _STANDING_IN else ():
                        if waiting := self._unclaimed[_mark(piece)]:
                            self._sources[name, waiting[-1]] = Source(element, number, role)
                            self._gave[element, number].add((name, waiting.pop()))


def _in_each_role(statement: Statement) -> Iterator[tuple[str, Statement]]:
    for role in statement.get("roles") or ("",):
        yield role, statement | filled({"roles": [role] if role else []})


def _mark(piece: Piece) -> object:
    """The same whether its statement is exported alone or with others."""
    return (piece.element, piece.subject) if piece.element in ("dates", "languages") else (piece.element, piece.key)


def _are_one(previous: Piece, piece: Piece) -> bool:
    return previous.number == piece.number and piece.element in PROSE_ELEMENTS
