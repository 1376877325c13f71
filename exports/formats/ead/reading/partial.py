"""One unit's description while it is being read."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement, Value, parts_of
from core.text.prose import prose_text
from exports.formats.ead.mapping import IN_DID, IN_PHYSDESC
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import FILLER
from exports.formats.ead.reading.mentions import StatedNames
from exports.formats.ead.reading.nodes import has_words
from exports.formats.ead.reading.report import ReadingReport
from exports.formats.ead.reading.text import Text, line_of, lines_of
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, local_name

if TYPE_CHECKING:
    from exports.formats.ead.reading.outline import FileUnit


class StatedHolder(NamedTuple):
    isil: str
    name: str
    is_internal: bool = False
    gnd_id: str = ""


@dataclass
class Context:
    """What all units of a finding aid share."""

    roles: Mapping[str, str]
    listed_roles: Collection[str] = ()
    """By their keys."""
    is_ours: bool = False
    report: ReadingReport = field(default_factory=ReadingReport)
    mentions: StatedNames = field(default_factory=StatedNames)
    by_id: dict[str, "FileUnit"] = field(default_factory=dict)
    outside: set[str] = field(default_factory=set)
    """The identifiers of the units outside the file to which it may state relations."""
    seen: dict[Any, Any] = field(default_factory=dict)
    """What was made of elements that files repeat in every unit."""


class PartialUnit:
    __slots__ = ("context", "description", "enclosed_in", "entry", "first_written", "node", "untyped")

    def __init__(self, context: Context, entry: "FileUnit") -> None:
        self.context, self.entry = context, entry
        self.description: Description = {}
        self.enclosed_in: list[tuple[str, bool]] = []
        self.untyped: list[tuple[Statement, Node]] = []
        """Links to actors of whom the file does not say whether they are persons."""
        self.first_written: dict[str, str] = {}
        """The first shelfmark under a usual label, and the first title if it is a filler. See `former_name`."""
        self.node: Node | None = None
        """The child of the unit, or of its `did`, that is being read."""

    def add(self, name: str, statement: Statement, internal: bool) -> None:
        if internal:
            statement[INTERNAL] = True
        self.description.setdefault(name, []).append(statement)

    def add_texts(
        self,
        name: str,
        texts: Iterable[Text],
        node: Node | None = None,
        origin: Mapping[str, Any] | None = None,
        **parts: str,
    ) -> None:
        """A statement for each text. Given a node of our own full export, its extras apply."""
        for text in texts:
            if FILLER.fullmatch(text.text) and not (text.marks or self.context.is_ours):
                self._note_filler(self.node if node is None else node, prose_text(text.text))
                continue
            if name == "unmapped" and not self.context.is_ours:
                self._note_unmapped(parts.get("kind", ""), text.text)
            statement: Statement = {"text": text.text}
            for part, value in parts.items():
                if value:
                    parts_of(statement)[part] = value
            if origin or text.marks:
                statement[ORIGIN] = {**(origin or {}), **text.origin}
            is_ours = self.context.is_ours and node is not None
            self.add(_with_extras(name, statement, node) if is_ours else name, statement, text.is_internal)

    def keep(self, node: Node, internal: bool, without: Collection[Node] = (), kind: str = "", tag: str = "") -> None:
        """The last resort. `tag` is the element in which the full profile is to write it."""
        texts = [text for text in lines_of(node, internal, without) if has_words(text.text)]
        self.add_texts("unmapped", texts, origin={"tag": tag} if tag else None, kind=kind or local_name(node))

    def repaired(self, kind: str, node: Node | None, value: str = "") -> None:
        line = self.entry.line if node is None else self.entry.line_of(node)
        self.context.report.repaired(kind, line, value, self.entry)

    def leave_out(self, node: Node, *attributes: str) -> None:
        """Reports attributes that are read on other elements, but have no place here: each value once in a file."""
        for name, value in () if self.context.is_ours else node.items():
            if name.rpartition("}")[2] in attributes and (key := (node.tag, name, value)) not in self.context.seen:
                self.context.seen[key] = True
                self.repaired(report.LABEL_LEFT_OUT, node, f"{local_name(node)}: {value}")

    def drop_filler(self, node: Node) -> None:
        """Empties the text with which an element starts, if it is a filler. `add_texts` sees to whole statements."""
        if node.text and FILLER.fullmatch(text := line_of(node.text)) and not self.context.is_ours:
            self._note_filler(node, text)
            node.text = None

    def _note_filler(self, node: Node | None, text: str) -> None:
        self.repaired(report.FILLER, node, text if node is None else f"{local_name(node)}: {text}")

    def _note_unmapped(self, kind: str, text: str) -> None:
        is_aside = kind == "repository" or "/" in kind  # the header's kinds are paths
        self.repaired(report.KEPT_ASIDE if is_aside else report.UNMAPPED, self.node, f"{kind}: {text}")


_LINES = (IN_DID.keys() | IN_PHYSDESC.keys()) - {"scripts"}


def _with_extras(name: str, statement: Statement, node: Any) -> str:
    """Amends the statement, and gives the element that it belongs to."""
    if not (extras := extras_of(node)):
        return name
    if name in _LINES and extras.get("element") in _LINES:
        name = extras["element"]
        statement.pop("kind", None)
    for part in ELEMENTS[name].parts:
        if part.name in extras and not part.essential and part.value in (Value.TEXT, Value.TERM):
            parts_of(statement)[part.name] = extras[part.name]
    if "remark" in statement:
        statement["text"] = statement["text"].removesuffix(f" [{statement['remark']}]")
    return name
