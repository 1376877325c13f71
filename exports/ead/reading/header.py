"""`eadheader`, `control` and `frontmatter`: what they say of the finding aid itself."""

from collections.abc import Iterator

from core.isil import valid_isil
from exports.ead.mapping import DELIVERED_BY, MAKER
from exports.ead.reading.nodes import NAME, attribute, is_internal
from exports.ead.reading.partial import PartialUnit
from exports.ead.reading.text import Text, line_of, lines_of
from exports.xml import Node

_KALLIOPE = "DE-611"
_GROUPS = frozenset(
    {"eadheader", "control", "frontmatter", "titlepage", "filedesc", "titlestmt", "profiledesc", "publicationstmt"}
    | {"revisiondesc", "maintenancehistory", "maintenanceagency", "notestmt"}
)


class Header:
    def __init__(self, archdesc: Node) -> None:
        ead = archdesc.getparent()
        self.parts = [] if ead is None else [part for part in ead if NAME[part.tag] in _GROUPS]
        self.is_ours = self._text("creation") == MAKER
        self.is_delivery = self._text("creation") == DELIVERED_BY

    @property
    def eadid(self) -> str:
        node = self._find("eadid", "recordid")
        return "" if node is None else line_of(node.text) or attribute(node, "identifier", "publicid", "url")

    @property
    def agency(self) -> str:
        """Kalliope puts its own ISIL on the files of all its partners."""
        node = self._find("eadid")
        code = self._text("agencycode") if node is None else attribute(node, "mainagencycode")
        return "" if code == _KALLIOPE else valid_isil(code)

    @property
    def agency_name(self) -> str:
        return self._text("agencyname")

    def titles(self) -> list[Text]:
        """A `date` or `num` in the title is that of the finding aid."""
        node = self._find("titleproper")
        if node is None:
            return []
        without = [inner for inner in node if NAME[inner.tag] in ("date", "num")]
        texts = lines_of(node, any(map(is_internal, (node, *node.iterancestors()))), without)
        return [text._replace(marks=()) for text in texts[:1]]

    def keep(self, unit: PartialUnit, known: set[str]) -> None:
        """All that it says beyond the `known` title and identifier is kept with the collection."""
        for node, internal in () if self.is_ours or self.is_delivery else _leaves(self.parts, False):
            if line_of("".join(node.itertext())) not in known:
                unit.keep(node, internal, kind=f"{NAME[self.parts[0].tag]}/{NAME[node.tag]}")

    def _find(self, *names: str) -> Node | None:
        return next((node for part in self.parts for node in part.iter(*(f"{{*}}{name}" for name in names))), None)

    def _text(self, name: str) -> str:
        node = self._find(name)
        return "" if node is None else line_of(node.text)


def _leaves(nodes: list[Node], internal: bool) -> Iterator[tuple[Node, bool]]:
    for node in nodes:
        hidden = internal or is_internal(node)
        if NAME[node.tag] in _GROUPS:
            yield from _leaves(list(node), hidden)
        else:
            yield node, hidden
