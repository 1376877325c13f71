"""How an ODT file sets a paragraph and its runs: by the default, its styles and its list."""

from typing import NamedTuple

from core.spreadsheets.opendocument import OFFICE, STYLE, TEXT
from exports.formats.documents.word_processing.blocks import Paragraph, TabStop
from exports.formats.documents.word_processing.counting import DEEPEST, Level
from exports.formats.documents.word_processing.package import local_name, points, whole
from exports.formats.xml import Node

_ALIGNMENTS = {"center": "center", "right": "right", "end": "right"}
_DEEPEST_STYLE, _MOST_STOPS = 30, 64


class ListStyle(NamedTuple):
    levels: dict[int, Level]
    indents: dict[int, dict[str, str]]


def attributes(node: Node) -> dict[str, str]:
    return {str(name).rpartition("}")[2]: str(text) for name, text in node.items()}


class Styles:
    def __init__(self, *roots: Node) -> None:
        """Those of a later root win."""
        nodes = [node for root in roots for part in root if local_name(part).endswith("styles") for node in part]
        self._nodes = {
            (node.get(f"{STYLE}family"), node.get(f"{STYLE}name", "")): node
            for node in nodes
            if local_name(node) in ("style", "default-style")
        }
        self._resolved: dict[tuple[str, str], dict[str, str]] = {}
        self.lists = {
            node.get(f"{STYLE}name", "") if node.tag == f"{TEXT}list-style" else None: _list_style(node)
            for node in nodes
            if local_name(node) in ("list-style", "outline-style")
        }
        """The numbering of headings has no name."""
        layouts = (attributes(node) for root in roots for node in root.iter(f"{STYLE}page-layout-properties"))
        page = next((layout for layout in layouts if "page-width" in layout), {"page-width": "16cm"})
        self.width = points(page["page-width"]) - sum(
            points(page.get(f"margin-{side}", "")) for side in ("left", "right")
        )

    def named(self, family: str, name: str) -> dict[str, str]:
        if (family, name) not in self._resolved:
            chain = [name]
            while (
                (node := self._nodes.get((family, chain[-1]))) is not None and chain[-1] and len(chain) < _DEEPEST_STYLE
            ):
                chain.append(node.get(f"{STYLE}parent-style-name", ""))
            found: dict[str, str] = {}
            for inherited in reversed(chain):
                if (node := self._nodes.get((family, inherited))) is not None:
                    found = inheriting(found, _properties(node))
            self._resolved[family, name] = found
        return self._resolved[family, name]

    def paragraph(self, name: str, indents: dict[str, str]) -> Paragraph:
        found = indents | self.named("paragraph", name)
        left = points(found.get("margin-left", ""))
        stops = (stop.partition(" ") for stop in found.get("tab-stops", "").split(";") if stop)
        return Paragraph(
            style=found.get("shown-name", ""),
            left=left,
            first_line=points(found.get("text-indent", "")),
            alignment=_ALIGNMENTS.get(found.get("text-align", ""), ""),
            tab_stops=[TabStop(left + points(position), kind in ("right", "char")) for position, _blank, kind in stops],
            space_above=points(found.get("margin-top", "")),
            space_below=points(found.get("margin-bottom", "")),
        )


def inheriting(upper: dict[str, str], own: dict[str, str]) -> dict[str, str]:
    if (size := own.get("font-size", "")).endswith("%"):
        share = points(f"{size[:-1]}pt") / 100
        return upper | own | {"font-size": f"{points(upper.get('font-size', '12pt')) * share:.1f}pt"}
    return upper | own


def _properties(style: Node) -> dict[str, str]:
    own = attributes(style)
    found = {name: text for part in style for name, text in attributes(part).items()}
    if own.get("master-page-name"):
        found["break-before"] = "page"
    if (stops := style.find(f"*/{STYLE}tab-stops")) is not None:
        each = map(attributes, stops[:_MOST_STOPS])
        found["tab-stops"] = ";".join(f"{stop.get('position', '')} {stop.get('type', '')}" for stop in each)
    if (parent := style.getparent()) is not None and parent.tag == f"{OFFICE}styles" and "name" in own:
        found["shown-name"] = own.get("display-name", own["name"])
    return found


def _list_style(node: Node) -> ListStyle:
    style = ListStyle({}, {})
    for level in node:
        own = attributes(level)
        depth = min(whole(own.get("level"), 1), DEEPEST)
        numbers = ".".join(f"%{at}" for at in range(max(depth - whole(own.get("display-levels"), 1), 0) + 1, depth + 1))
        pattern = f"{own.get('num-prefix', '')}{numbers}{own.get('num-suffix', '')}" if own.get("num-format") else ""
        style.levels[depth - 1] = Level(
            own.get("bullet-char", pattern),
            own.get("num-format", "").partition(",")[0][:6],
            whole(own.get("start-value"), 1),
            repeats_letters=own.get("num-letter-sync") == "true",
        )
        if (alignment := level.find(f"*/{STYLE}list-level-label-alignment")) is not None:
            style.indents[depth - 1] = attributes(alignment)
    return style
