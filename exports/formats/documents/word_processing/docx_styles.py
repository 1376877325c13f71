"""How Word sets a paragraph and its runs: by the defaults, its styles, its list and its own properties."""

from collections import defaultdict
from typing import Any, TypeAlias

from exports.formats.documents.word_processing.blocks import Paragraph, TabStop
from exports.formats.documents.word_processing.counting import DEEPEST, Counting, Level
from exports.formats.documents.word_processing.package import local_name, points, whole
from exports.formats.xml import Node

Properties: TypeAlias = dict[str, Any]

_SWITCHES = {"b", "i", "vanish", "strike", "dstrike", "pageBreakBefore", "contextualSpacing"}
_VALUES = {"sz", "jc", "outlineLvl", "pStyle", "rStyle", "numId", "ilvl"}
_ALIGNMENTS = {"center": "center", "right": "right", "end": "right"}
_KINDS = {
    "upperRoman": "I",
    "lowerRoman": "i",
    "upperLetter": "A",
    "lowerLetter": "a",
    "decimalZero": "01",
    "ordinal": "1.",
    "none": "",
    "bullet": "",
}
_DEEPEST_STYLE, _MOST_STOPS, _BODY_TEXT = 30, 64, 9


def value(node: Node | None, name: str = "val") -> str:
    """Attributes have their element's namespace, of which strict files use another."""
    return "" if node is None else node.get(f"{str(node.tag).partition('}')[0]}}}{name}", "")


def length(text: str) -> float:
    return points(text) if text[-1:].isalpha() else points(f"{text}pt") / 20


def properties_of(node: Node | None) -> Properties:
    found: Properties = {}
    for part in () if node is None else node:
        name = local_name(part)
        if name in _SWITCHES:
            found[name] = value(part) not in ("0", "false", "off")
        elif name in _VALUES:
            found[name] = value(part)
        elif name == "numPr":
            found |= properties_of(part)
        elif name == "tabs":
            found |= {f"tab {value(stop, 'pos')}": value(stop) for stop in part[:_MOST_STOPS]}
        elif name == "spacing":
            found |= {side: length(text) for side in ("before", "after") if (text := value(part, side))}
        elif name == "ind":
            if left := value(part, "left") or value(part, "start"):
                found["left"] = length(left)
            if first := value(part, "hanging") or value(part, "firstLine"):
                found["first"] = -length(first) if value(part, "hanging") else length(first)
    return found


class Styles:
    def __init__(self, styles: Node | None, numbering: Node | None) -> None:
        self._nodes = {value(node, "styleId"): node for node in _children(styles, "style")}
        self._resolved: dict[str, Properties] = {}
        self._defaults: Properties = {}
        for defaults in _children(styles, "docDefaults"):
            self._defaults = properties_of(defaults.find("*/{*}pPr")) | properties_of(defaults.find("*/{*}rPr"))
        usual = (
            key for key, node in self._nodes.items() if value(node, "default") and value(node, "type") == "paragraph"
        )
        self._usual = next(usual, "")
        self._lists = _Lists(numbering)

    def named(self, key: str) -> Properties:
        if key not in self._resolved:
            found: Properties = {}
            node = self._nodes.get(key)
            for _depth in range(_DEEPEST_STYLE):
                if node is not None:
                    found = properties_of(node.find("{*}pPr")) | properties_of(node.find("{*}rPr")) | found
                    node = self._nodes.get(value(node.find("{*}basedOn")))
            self._resolved[key] = found
        return self._resolved[key]

    def paragraph(self, node: Node | None, *, is_counted: bool) -> tuple[Paragraph, Properties]:
        """Without its text, and with what its runs inherit."""
        own = properties_of(node)
        key = own.get("pStyle", self._usual)
        found = self._defaults | self.named(key) | own
        name = value(self._nodes[key].find("{*}name")) if key in self._nodes else key
        number = ""
        if is_counted and whole(found.get("numId", "")):
            number, indents = self._lists.following(found["numId"], found.get("ilvl", ""), key)
            found = found | indents | own if "numId" in own else indents | found
        level = whole(found.get("outlineLvl", ""), _BODY_TEXT)
        if "outlineLvl" not in found and name.lower().startswith("heading "):
            level = whole(name[-1], 1) - 1
        stops = [
            TabStop(length(stop[4:]), kind in ("right", "end", "decimal"))
            for stop, kind in found.items()
            if stop.startswith("tab ") and kind not in ("clear", "bar")
        ]
        is_spaced = not found.get("contextualSpacing")
        paragraph = Paragraph(
            style=name,
            outline_level=level + 1 if level < _BODY_TEXT else 0,
            numbering=number,
            left=found.get("left", 0),
            first_line=found.get("first", 0),
            alignment=_ALIGNMENTS.get(found.get("jc", ""), ""),
            tab_stops=stops[:_MOST_STOPS],
            space_above=found.get("before", 0) * is_spaced,
            space_below=found.get("after", 0) * is_spaced,
        )
        return paragraph, found


class _Lists:
    """Lists that rest on one definition count on from each other, unless one states a start of its own."""

    def __init__(self, numbering: Node | None) -> None:
        definitions = {value(node, "abstractNumId"): node for node in _children(numbering, "abstractNum")}
        by_style = {value(node.find("{*}styleLink")): key for key, node in definitions.items()}
        self._levels: dict[str, dict[int, Node]] = {}
        self._definition: dict[str, str] = {}
        self._starts: dict[str, dict[int, int]] = {}
        self._parsed: dict[str, dict[int, Level]] = {}
        self._countings: dict[str, Counting] = defaultdict(Counting)
        for node in _children(numbering, "num"):
            key, definition = value(node, "numId"), value(node.find("{*}abstractNumId"))
            if definition in definitions and (link := value(definitions[definition].find("{*}numStyleLink"))):
                definition = by_style.get(link, definition)
            levels = [*_children(definitions.get(definition), "lvl")[:DEEPEST], *node.iterfind("*/{*}lvl")]
            self._levels[key] = {whole(value(level, "ilvl")): level for level in levels}
            self._definition[key] = definition
            self._starts[key] = {
                whole(value(start.getparent(), "ilvl")): whole(value(start))
                for start in node.iterfind("*/{*}startOverride")
            }

    def following(self, key: str, stated_depth: str, style: str) -> tuple[str, Properties]:
        levels = self._levels.get(key, {})
        of_style = (depth for depth, level in levels.items() if value(level.find("{*}pStyle")) == style)
        depth = whole(stated_depth) if stated_depth else next(of_style, 0)
        if depth not in levels or depth >= DEEPEST:
            return "", {}
        if key not in self._parsed:
            self._parsed[key] = {at: _level(level) for at, level in levels.items()}
        counting = self._countings[self._definition[key]]
        if depth in self._starts[key]:
            counting.start_at(depth, self._starts[key].pop(depth))
        return counting.following(self._parsed[key], depth), properties_of(levels[depth].find("{*}pPr"))


def _children(node: Node | None, name: str) -> list[Node]:
    return [] if node is None else node.findall(f"{{*}}{name}")


def _level(node: Node) -> Level:
    kind = value(node.find(".//{*}numFmt"))
    pattern = value(node.find("{*}lvlText"))
    digits = node.find(".//{*}numFmt[@{*}format]")
    return Level(
        "•" if kind == "bullet" and pattern.isalpha() else pattern,
        value(digits, "format").partition(",")[0][:6] or _KINDS.get(kind, "1"),
        whole(value(node.find("{*}start"))),
        whole(value(node.find("{*}lvlRestart")), DEEPEST),
        node.find("{*}isLgl") is not None,
    )
