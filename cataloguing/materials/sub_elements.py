"""Fields for one role or kind, such as a letter's writers among its actors. They exist in forms only."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import Description, Element, Statement, as_statement, parts_of
from core.elements.statements import without
from core.vocabularies.actor_roles import ADDRESSEE, SENDER, WRITER, has_role, keys_of


@dataclass(frozen=True)
class SubElement:
    name: str
    whole: str
    terms: tuple[str, ...]
    """The roles or kinds that it takes. The first goes without saying."""
    label: StrOrPromise
    help: StrOrPromise

    @property
    def part(self) -> str:
        return "roles" if "roles" in ELEMENTS[self.whole].by_name else "kind"

    def element(self) -> Element:
        label = _("Further roles") if self.whole == "actors" else _("Other kind")
        parts = tuple(
            replace(part, label=label, minor=True) if part.name == self.part else part
            for part in ELEMENTS[self.whole].parts
        )
        return replace(ELEMENTS[self.whole], name=self.name, label=self.label, help=self.help, parts=parts)

    def takes(self, statement: Statement) -> bool:
        return has_role(self._terms_of(statement), keys_of(*self.terms))

    def shown(self, statement: Statement) -> Statement:
        return without(statement, self.part) if self._terms_of(statement) == [self.terms[0]] else statement

    def completed(self, statement: Statement) -> Statement:
        """A further role comes in addition, and another kind instead."""
        if self.part == "kind":
            return as_statement({"kind": self.terms[0], **statement})
        roles = self._terms_of(statement)
        return statement if self.takes(statement) else statement | {"roles": [self.terms[0], *roles]}

    def _terms_of(self, statement: Statement) -> list[str]:
        terms = parts_of(statement).get(self.part, [])
        return [terms] if isinstance(terms, str) else terms


_PICKING = _("Type a few small letters and press Enter; recent names come first.")
SUB_ELEMENTS = {
    sub.name: sub
    for sub in (
        SubElement("box", "containers", ("Kasten",), _("Box"), _("The number of the box.")),
        SubElement("folder", "containers", ("Mappe",), _("Folder"), _("The number of the folder.")),
        SubElement("writers", "actors", (WRITER, SENDER), _("Writer"), _PICKING),
        SubElement(
            "addressees", "actors", (ADDRESSEE,), _("Addressee"), _("Leave it empty if the addressee is not known.")
        ),
        SubElement("photographers", "actors", ("Fotograf",), _("Photographer"), _PICKING),
        SubElement("depicted", "actors", ("Abgebildete Person",), _("Persons depicted"), _PICKING),
        SubElement(
            "origins",
            "places",
            ("Entstehungsort", "Absendeort"),
            _("Place of origin"),
            _("Where it was written or made."),
        ),
    )
}

Place = tuple[str, int]
"""An element of the form, and a row in it."""


class Split:
    """Converts a description to the elements of a form with some of the sub-elements, and back."""

    def __init__(self, names: Iterable[str]) -> None:
        wanted = set(names)
        self.subs = {name: sub for name, sub in SUB_ELEMENTS.items() if name in wanted}
        self.places: dict[str, list[Place]] = {}
        """Where each statement stood in the form, for the elements that were joined last."""

    def shown(self, description: Description) -> Description:
        wholes = {sub.whole for sub in self.subs.values()}
        shown = {name: statements for name, statements in description.items() if name not in wholes}
        for whole in wholes:
            for statement in description.get(whole, ()):
                name = self._home_of(whole, statement)
                shown.setdefault(name, []).append(statement if name == whole else self.subs[name].shown(statement))
        return shown

    def joined(self, typed: Mapping[str, Sequence[Statement]], stored: Description) -> Description:
        """The elements that `typed` changes in `stored`."""
        joined = {name: list(statements) for name, statements in typed.items() if name not in self.subs}
        in_form = {**self.shown(stored), **typed}
        for whole in {sub.whole for sub in self.subs.values() if {sub.name, sub.whole} & typed.keys()}:
            statements = {place: self._completed(place, in_form) for place in self._in_order(whole, in_form, stored)}
            self.places[whole], joined[whole] = list(statements), list(statements.values())
        return joined

    def _home_of(self, whole: str, statement: Statement) -> str:
        return next((sub.name for sub in self.subs.values() if sub.whole == whole and sub.takes(statement)), whole)

    def _in_order(self, whole: str, in_form: Mapping[str, Sequence[Statement]], stored: Description) -> list[Place]:
        """The rows of the several fields take turns as the stored statements did, and new ones follow."""
        names = [*(sub.name for sub in self.subs.values() if sub.whole == whole), whole]
        rows = [(name, index) for name in names for index in range(len(in_form.get(name, ())))]
        seen, rank = Counter[str](), {}
        for position, statement in enumerate(stored.get(whole, ())):
            name = self._home_of(whole, statement)
            rank[name, seen[name]] = position
            seen[name] += 1
        return sorted(rows, key=lambda place: rank.get(place, len(rank)))

    def _completed(self, place: Place, in_form: Mapping[str, Sequence[Statement]]) -> Statement:
        name, index = place
        return self.subs[name].completed(in_form[name][index]) if name in self.subs else in_form[name][index]
