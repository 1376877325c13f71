"""Reads the short statements of a `did`: identifiers, containers, titles and the holder."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from authority.gnd.numbers import valid_number
from cataloguing.cells.words import squeezed
from core.administration.isil import valid_isil
from core.elements.declaration import first_text
from exports.formats.ead.mapping import IN_DID
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dates import read_date
from exports.formats.ead.reading.dialects import (
    FILLER,
    FORMER_SHELFMARK,
    KINDS,
    PLAIN_LABELS,
    SHELFMARK_LABELS,
    SHELFMARK_NAMES,
)
from exports.formats.ead.reading.nodes import LABELS, field_name, has_loose_words, has_words, label_key
from exports.formats.ead.reading.partial import PartialUnit, StatedHolder
from exports.formats.ead.reading.terms import is_gnd_name, read_term
from exports.formats.ead.reading.text import Text, lines_of
from exports.formats.ead.values import Mark, extras_of, token
from exports.formats.xml import Node, attribute, is_internal, local_name

_LABELLED_IDS = {
    label_key(place.label): name
    for name, place in IN_DID.items()
    if place.tag == "unitid" and name not in ("shelfmark", "identifiers")
}
_remembered_isil = lru_cache(maxsize=256)(valid_isil)
_FORMER = KINDS["unitid"]["altsignatur"]
_KNOWN_KINDS = frozenset({*KINDS["unitid"].values(), IN_DID["identifiers"].label})
_MOST_COMPARED = 20


def read_identifier(unit: PartialUnit, node: Node, internal: bool) -> None:
    label = _label_of(node)
    key, texts = label_key(label), lines_of(node, internal)
    if not texts:
        unit.leave_out(node, "identifier")
    if key == "identifikator" and [text.text for text in texts] == [unit.entry.source_id]:
        return
    if texts and label_key(attribute(node, "type", "localtype", "label")) in SHELFMARK_LABELS:
        unit.first_written.setdefault("shelfmark", texts[0].text)
    is_shelfmark = key in SHELFMARK_LABELS or (squeezed(key) in SHELFMARK_NAMES and not _has_better(node))
    if is_shelfmark and "shelfmark" not in unit.description:
        name, kind = "shelfmark", ""
    elif key in _LABELLED_IDS:
        name, kind = _LABELLED_IDS[key], ""
    else:
        name, kind = "identifiers", _kind_of(key) or label
        if is_shelfmark:
            _note_choice(unit, report.SHELFMARK_CHOSEN, "shelfmark", node, texts)
    kept = {"label": label} if label and label != (kind or IN_DID[name].label) else {}
    assignment = _assignment(unit, node)
    if name in _LABELLED_IDS.values():
        kept |= {"identifier": assignment["source_id"]} if assignment["source_id"] else {}
        assignment = {}
    unit.add_texts(name, texts, node, {"attributes": kept, "kind": kind} if kept else None, kind=kind, **assignment)


def _kind_of(key: str) -> str:
    return KINDS["unitid"].get(key) or (_FORMER if FORMER_SHELFMARK.fullmatch(key) else "")


def _label_of(node: Node) -> str:
    """The name of a system's field is a label where it is a known kind, or where another field is the shelfmark."""
    if (label := attribute(node, "type", "localtype", "label")) or not (name := field_name(node)):
        return label
    if _kind_of(label_key(name)):
        return name
    is_other = not _names_shelfmark(name) and any(_names_shelfmark(field_name(other)) for other in _beside(node))
    return name if is_other else ""


def _names_shelfmark(label: str) -> bool:
    key = label_key(label)
    return bool(key) and (key in SHELFMARK_LABELS or squeezed(key) in SHELFMARK_NAMES)


def _has_better(node: Node) -> bool:
    return any(label_key(_label_of(other)) in SHELFMARK_LABELS and has_words(other.text) for other in _beside(node))


def _beside(node: Node) -> Iterator[Node]:
    for is_before in (True, False):
        yield from islice(node.itersiblings("{*}unitid", preceding=is_before), _MOST_COMPARED)


def _note_choice(unit: PartialUnit, kind: str, name: str, node: Node, texts: list[Text]) -> None:
    taken = first_text(unit.description, name)
    if texts and texts[0].text != taken and not (unit.context.is_ours or FILLER.fullmatch(texts[0].text)):
        unit.repaired(kind, node, f"{taken} | {texts[0].text}")


def note_unknown_identifier(unit: PartialUnit) -> None:
    """For a unit without a shelfmark, which may stand under a label that is not known for one."""
    for identifier in () if unit.context.is_ours else unit.description.get("identifiers", ()):
        if (kind := identifier.get("kind", "")) not in _KNOWN_KINDS:
            unit.repaired(report.NO_SHELFMARK, None, f"{kind}: {identifier['text']}")
            return


def _assignment(unit: PartialUnit, node: Node) -> dict[str, str]:
    code = attribute(node, "repositorycode")
    isil = _remembered_isil(code) if code else ""
    if code and not isil:
        unit.repaired(report.NO_ISIL, node, code)
    return {"source_id": attribute(node, "identifier"), "isil": isil}


def drop_own_isil(unit: PartialUnit) -> None:
    """That the holder assigned a shelfmark goes without saying, and a delivery says it again."""
    if (holder := unit.entry.holder) and not unit.context.is_ours:
        for shelfmark in unit.description.get("shelfmark", ()):
            if shelfmark.get("isil") == holder.isil:
                del shelfmark["isil"]


def read_container(unit: PartialUnit, node: Node, internal: bool) -> None:
    form, label = attribute(node, "type", "localtype"), attribute(node, "label")
    kind = KINDS["container"].get(label_key(form or label), form or label)
    kept = {"type": token(form), "label": label} if form and label and token(form) == form else {"label": form or label}
    origin = {"attributes": kept, "kind": kind} if kept != {"label": kind} else None
    unit.add_texts("containers", lines_of(node, internal), node, origin, kind=kind)


def read_location(unit: PartialUnit, node: Node, internal: bool) -> None:
    unit.leave_out(node, *LABELS)
    unit.add_texts("location", lines_of(node, internal), node)


def read_title(unit: PartialUnit, node: Node, internal: bool) -> None:
    label = attribute(node, "label", "type", "localtype")
    kind = "" if label_key(label) in PLAIN_LABELS else label.rstrip(":")
    texts = lines_of(node, internal)
    if len(node):
        texts = [_without_own_marks(text, node) for text in texts]
        _read_within_title(unit, node, internal)
    titles = unit.description.get("title")
    if titles and texts and not texts[0].is_internal and all("internal" in title for title in titles):
        unit.description.setdefault("further_titles", []).extend(unit.description.pop("title"))
    name = "further_titles" if "title" in unit.description else "title"
    if name == "title" and texts and FILLER.fullmatch(texts[0].text):
        unit.first_written.setdefault("title", texts[0].text)
    if name == "further_titles" and not kind:
        _note_choice(unit, report.TITLE_CHOSEN, "title", node, texts)
    unit.add_texts(name, texts[:1], node, kind=kind)
    unit.add_texts("further_titles", texts[1:], kind=kind)


def _without_own_marks(text: Text, title: Node) -> Text:
    """A date in a title is a statement of its own, and Kalliope wraps every further title in `title`."""
    whole = Mark(0, "".join(text.text.split()), "title", {})
    is_further = title.get("label") is not None
    return text._replace(marks=[m for m in text.marks if m.path != "unitdate" and not (is_further and m == whole)])


def _read_within_title(unit: PartialUnit, node: Node, internal: bool) -> None:
    for inner in node:
        hidden = internal or is_internal(inner)
        if local_name(inner) == "unitdate":
            read_date(unit, inner, hidden)
        elif is_gnd_name(inner) and not unit.context.is_ours:
            read_term(unit, inner, hidden)
        else:
            _read_within_title(unit, inner, hidden)


def read_repository(unit: PartialUnit, node: Node, internal: bool) -> None:
    if len(node) == 1 and not len(name := node[0]):
        key = (name.tag, name.text, internal, *name.items())
        if (holder := unit.context.seen.get(key)) and not (unit.entry.holder or has_loose_words(node)):
            unit.entry.holder = holder
            return
    unit.leave_out(node, *LABELS)
    names = [inner for inner in node if local_name(inner) in ("corpname", "name") and inner.get("role") != "Aggregator"]
    name = next((name for name in names if _isil_of(name)), names[0] if names else node)
    unit.drop_filler(name)
    details = [inner for inner in name if local_name(inner) in ("address", "extref", "extptr", "corpname")]
    texts = lines_of(name, internal or is_internal(name), details)
    is_gnd = attribute(name, "source").upper() == "GND"
    gnd_id = valid_number(attribute(name, "authfilenumber") if is_gnd else extras_of(name).get("gnd_id", ""))
    text = texts[0] if texts else Text("", internal or is_internal(name))
    holder = StatedHolder(_isil_of(name), text.text, text.is_internal, gnd_id)
    code = attribute(name, "authfilenumber", "identifier")
    if code and not (holder.isil or gnd_id):
        unit.repaired(report.NO_ISIL, name, code)
    elif len(node) == 1 and name is not node and not len(name):
        unit.context.seen[key] = holder
    if unit.entry.holder and (holder.isil, holder.name) != unit.entry.holder[:2]:
        unit.keep(node, internal)
    elif name is node:
        for detail in details:
            unit.keep(detail, internal or is_internal(detail), kind="repository")
    else:
        unit.keep(node, internal, [name])
    if holder.isil or holder.name:
        unit.entry.holder = unit.entry.holder or holder


def _isil_of(name: Node) -> str:
    if attribute(name, "source").upper() == "ISIL":
        return valid_isil(attribute(name, "authfilenumber", "identifier"))
    code = attribute(name, "id", "authfilenumber", "identifier")
    return valid_isil(code) if re.match("(?!ID)[A-Z]{2}-", code) else ""
