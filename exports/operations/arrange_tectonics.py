"""Arranging an institution's collections under headings.

Each collection names its headings from the top down, so a heading exists for as long as a collection stands under it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.store import positions
from cataloguing.store.units import save_units
from core.accounts.rights import By, Right
from core.elements.declaration import INTERNAL, Statement
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution
from core.text.checksums import checksum
from core.text.folding import clean_line

DEEPEST = 12


@dataclass(eq=False)
class TectonicsNode:
    """A heading, a collection, or the institution above them all."""

    parent: "TectonicsNode | None" = None
    heading: Statement = field(default_factory=lambda: Statement())
    collection: Unit | None = None
    children: list["TectonicsNode"] = field(default_factory=list)

    def __str__(self) -> str:
        return str(self.collection or self.heading.get("text", ""))

    @property
    def headings(self) -> list[Statement]:
        """From the top down, its own included."""
        return [*(self.parent.headings if self.parent else ()), *([self.heading] if self.heading else ())]

    @property
    def path(self) -> str:
        return " › ".join(heading["text"] for heading in self.headings)

    @property
    def key(self) -> str:
        """How a page names it. A heading's key comes from its name, so a stale page reaches no other heading."""
        if self.collection:
            return str(self.collection.pk)
        return checksum(repr(list(map(_name, self.headings))))[:20]

    def walk(self) -> Iterator["TectonicsNode"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, key: str) -> "TectonicsNode":
        if found := next((node for node in self.walk() if node.key == key), None):
            return found
        raise Refused(_("The arrangement has been changed in the meantime. Reload the page."))

    def under(self, heading: Statement) -> "TectonicsNode":
        """Its heading of that name, which is made if there is none."""
        for child in self.children:
            if _name(child.heading) == _name(heading):
                return child
        self.children.append(TectonicsNode(self, heading))
        return self.children[-1]


def _name(heading: Statement) -> tuple[str, bool]:
    """An internal heading stays apart from a public one of the same text, so that arranging publishes nothing."""
    return heading.get("text", ""), INTERNAL in heading


def tectonics_of(institution: Institution) -> TectonicsNode:
    root = TectonicsNode()
    for collection in Unit.objects.collections().filter(institution=institution).in_order():
        node = root
        for heading in collection.description.get("tectonics", ()):
            node = node.under(heading)
        node.children.append(TectonicsNode(node, collection=collection))
    return root


def place(institution: Institution, key: str, under: str, new_heading: str = "", name: str = "", *, by: By) -> None:
    """Put a collection or a heading under the heading `under`, or a new one made there. `name` renames it."""
    with _arranging(institution, by) as root:
        node, parent = root.find(key), root.find(under)
        if node.parent is None or parent.collection or parent in node.walk():
            raise Refused(_("A heading cannot go inside itself. Choose another place."))
        if node.heading and clean_line(name):
            node.heading = node.heading | {"text": clean_line(name)}
        if text := clean_line(new_heading):
            parent = parent.under({"text": text})
        if parent is not node.parent and parent is not node:
            node.parent.children.remove(node)
            node.parent = parent
            parent.children.append(node)
        if any(len(below.headings) > DEEPEST for below in node.walk()):
            raise Refused(_("Headings can be nested %(count)s deep at most.") % {"count": DEEPEST})


def shift(institution: Institution, key: str, *, down: bool, by: By) -> None:
    with _arranging(institution, by) as root:
        node = root.find(key)
        siblings = node.parent.children if node.parent else [node]
        index = siblings.index(node)
        siblings.insert(max(index + (1 if down else -1), 0), siblings.pop(index))


@contextmanager
def _arranging(institution: Institution, by: By) -> Iterator[TectonicsNode]:
    """Stores the headings and the order that the block leaves."""
    with changing(by, gettext_noop("Tektonik arranged"), Right.IMPORT_EXPORT, institution.pk, institution.name) as log:
        root = tectonics_of(institution)
        yield root
        placed = [(node.collection, node.headings) for node in root.walk() if node.collection]
        places = sorted({collection.position for collection, _headings in placed})
        if len(places) < len(placed):
            places = list(positions.at_end(None, len(placed)))
        drafts = [collection.draft() for collection, _headings in placed]
        for draft, (_collection, headings), position in zip(drafts, placed, places, strict=True):
            draft.position, draft.description["tectonics"] = position, headings
        save_units(log, drafts)
