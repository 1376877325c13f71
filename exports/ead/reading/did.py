"""The short statements of a `did`: identifiers, titles, the holder, material, languages, digital copies."""

import re
from collections.abc import Collection
from functools import lru_cache

from authority.gnd.numbers import valid_number
from core.codes import language_code, language_name, script_code, script_name
from core.elements.declaration import ORIGIN, Statement
from core.isil import valid_isil
from core.prose import is_safe_link
from exports.ead.ddb.lists import LANGUAGES
from exports.ead.mapping import IN_DID, IN_PHYSDESC, KINDS, PLAIN_LABELS, SHELFMARK_LABELS, TERMS
from exports.ead.reading import report
from exports.ead.reading.dates import read_date
from exports.ead.reading.nodes import NAME, attribute, has_words, is_internal, label_key, link_attribute
from exports.ead.reading.sheet import Holder, Sheet
from exports.ead.reading.terms import is_gnd_name, read_term
from exports.ead.reading.text import Mark, Text, line_of, lines_of, plain_text
from exports.ead.values import extras_of, token
from exports.xml import Node

_FACETS = {label_key(place.label): name for name, place in IN_PHYSDESC.items() if place.tag == "physfacet"}
_key = lru_cache(maxsize=1024)(label_key)


def read_identifier(sheet: Sheet, node: Node, internal: bool) -> None:
    label = attribute(node, "type", "localtype", "label")
    key, texts = _key(label), lines_of(node, internal)
    if key == "identifikator" and [text.text for text in texts] == [sheet.entry.source_id]:
        return
    if key in SHELFMARK_LABELS and "shelfmark" not in sheet.description:
        name, kind = "shelfmark", ""
    elif key == "notation":
        name, kind = "notation", ""
    else:
        name, kind = "identifiers", KINDS["unitid"].get(key, label)
    kept = {"label": label} if label and label != (kind or IN_DID[name].label) else {}
    if number := attribute(node, "identifier"):
        kept["identifier"] = number
    sheet.add_texts(name, texts, node, {"attributes": kept, "kind": kind} if kept else None, kind=kind)


def read_container(sheet: Sheet, node: Node, internal: bool) -> None:
    form, label = attribute(node, "type", "localtype"), attribute(node, "label")
    kind = KINDS["container"].get(_key(form or label), form or label)
    kept = {"type": token(form), "label": label} if form and label and token(form) == form else {"label": form or label}
    origin = {"attributes": kept, "kind": kind} if kept != {"label": kind} else None
    sheet.add_texts("containers", lines_of(node, internal), node, origin, kind=kind)


def read_location(sheet: Sheet, node: Node, internal: bool) -> None:
    sheet.add_texts("location", lines_of(node, internal), node)


def read_title(sheet: Sheet, node: Node, internal: bool) -> None:
    label = attribute(node, "label", "type", "localtype")
    kind = "" if _key(label) in PLAIN_LABELS else label.rstrip(":")
    texts = lines_of(node, internal)
    if len(node):
        texts = [_without_own_marks(text, node) for text in texts]
        _read_within_title(sheet, node, internal)
    titles = sheet.description.get("title")
    if titles and texts and not texts[0].is_internal and all("internal" in title for title in titles):
        sheet.description.setdefault("further_titles", []).extend(sheet.description.pop("title"))
    name = "further_titles" if "title" in sheet.description else "title"
    sheet.add_texts(name, texts[:1], node, kind=kind)
    sheet.add_texts("further_titles", texts[1:], kind=kind)


def _without_own_marks(text: Text, title: Node) -> Text:
    """A date in a title is a statement of its own, and Kalliope wraps every further title in `title`."""
    whole: Mark = (0, "".join(text.text.split()), "title", {})
    is_further = title.get("label") is not None
    return text._replace(marks=[m for m in text.marks if m[2] != "unitdate" and not (is_further and m == whole)])


def _read_within_title(sheet: Sheet, node: Node, internal: bool) -> None:
    for inner in node:
        hidden = internal or is_internal(inner)
        if NAME[inner.tag] == "unitdate":
            read_date(sheet, inner, hidden)
        elif is_gnd_name(inner) and not sheet.context.is_ours:
            read_term(sheet, inner, hidden)
        else:
            _read_within_title(sheet, inner, hidden)


def read_repository(sheet: Sheet, node: Node, internal: bool) -> None:
    if len(node) == 1 and not len(name := node[0]):
        key = (name.tag, name.text, internal, *name.items())
        if (holder := sheet.context.seen.get(key)) and not has_words(node.text) and not has_words(name.tail):
            sheet.entry.holder = sheet.entry.holder or holder
            return
    names = [inner for inner in node if NAME[inner.tag] in ("corpname", "name") and inner.get("role") != "Aggregator"]
    name = next((name for name in names if _isil_of(name)), names[0] if names else node)
    details = [inner for inner in name if NAME[inner.tag] in ("address", "extref", "extptr", "corpname")]
    texts = lines_of(name, internal or is_internal(name), details)
    is_gnd = attribute(name, "source").upper() == "GND"
    gnd_id = valid_number(attribute(name, "authfilenumber") if is_gnd else extras_of(name).get("gnd_id", ""))
    text = texts[0] if texts else Text("", internal or is_internal(name))
    holder = Holder(_isil_of(name), text.text, text.is_internal, gnd_id)
    if len(node) == 1 and name is not node and not len(name):
        sheet.context.seen[key] = holder
    if sheet.entry.holder and (holder.isil, holder.name) != sheet.entry.holder[:2]:
        sheet.keep(node, internal)
    elif name is node:
        for detail in details:
            sheet.keep(detail, internal or is_internal(detail), kind="repository")
    else:
        sheet.keep(node, internal, [name])
    if holder.isil or holder.name:
        sheet.entry.holder = sheet.entry.holder or holder


def _isil_of(name: Node) -> str:
    if attribute(name, "source").upper() == "ISIL":
        return valid_isil(attribute(name, "authfilenumber", "identifier"))
    code = attribute(name, "id", "authfilenumber", "identifier")
    return valid_isil(code) if re.match("(?!ID)[A-Z]{2}-", code) else ""


def read_material(sheet: Sheet, node: Node, internal: bool) -> None:
    """`physdesc`. Words around an extent belong to it: “about <extent>3</extent> boxes”."""
    has_more = bool(line_of(node.text)) or any(has_words(inner.tail) for inner in node)
    parts = [inner for inner in node if NAME[inner.tag] in _IN_MATERIAL]
    if has_more and parts and all(NAME[part.tag] == "extent" for part in parts):
        sheet.add_texts("extent", lines_of(node, internal))
        return
    for part in parts:
        tag, hidden = NAME[part.tag], internal or is_internal(part)
        if tag in TERMS:
            read_term(sheet, part, hidden)
        elif tag == "physfacet":
            _read_facet(sheet, part, hidden)
        else:
            sheet.add_texts(tag, _with_unit(lines_of(part, hidden), attribute(part, "unit")), part)
    if has_more or len(parts) < len(node):
        for text in lines_of(node, internal, parts):
            if has_words(text.text):
                is_count = not parts and _COUNT.match(text.text)
                sheet.add_texts("extent" if is_count else "physical_details", [text])


_IN_MATERIAL = (TERMS.keys() - {"title"}) | {"extent", "dimensions", "physfacet"}
_COUNT = re.compile(r"(?:ca\.?|c\.|circa|etwa|approx\w*\.?|about|environ)? ?\d+(?![\d.,]* ?(?:x|×|cm|mm)\b)", re.I)


def _with_unit(texts: list[Text], unit: str) -> list[Text]:
    if not unit:
        return texts
    return [text._replace(text=f"{text.text} {unit}") if text.text[-1].isdigit() else text for text in texts]


def _read_facet(sheet: Sheet, node: Node, internal: bool) -> None:
    label = attribute(node, "type", "localtype", "label")
    name = _FACETS.get(_key(label), "physical_details")
    for text in lines_of(node, internal):
        if name == "scripts":
            code = script_code(extras_of(node).get("code", text.text))
            sheet.add_texts(name, [text], code=code)
        else:
            sheet.add_texts(name, [text], node, kind=label if name == "physical_details" else "")


def read_structured_material(sheet: Sheet, node: Node, internal: bool) -> None:
    """`physdescstructured` of EAD3: its quantity and unit are the extent."""
    others = [inner for inner in node if NAME[inner.tag] not in ("quantity", "unittype")]
    sheet.add_texts("extent", lines_of(node, internal, others))
    for inner in others:
        hidden = internal or is_internal(inner)
        if NAME[inner.tag] == "dimensions":
            sheet.add_texts("dimensions", _with_unit(lines_of(inner, hidden), attribute(inner, "unit")))
        else:
            _read_facet(sheet, inner, hidden)


def read_material_kind(sheet: Sheet, node: Node, internal: bool) -> None:
    kind = attribute(node, "type", "localtype", "label")
    sheet.add_texts("physical_details" if kind else "material", lines_of(node, internal), kind=kind)


def read_languages(sheet: Sheet, node: Node, internal: bool) -> None:
    """`langmaterial`. A sentence around the languages is kept whole, as a remark."""
    has_more = has_words(node.text)
    for inner in node:
        tag, hidden = NAME[inner.tag], internal or is_internal(inner)
        has_more = has_more or has_words(inner.tail)
        if tag == "language":
            _read_language(sheet, inner, hidden)
        elif tag == "script":
            _add_script(sheet, attribute(inner, "scriptcode"), plain_text(inner), hidden)
        elif tag == "languageset":
            read_languages(sheet, inner, hidden)
        else:
            has_more = True
    if has_more:
        for text in lines_of(node, internal):
            code = "" if len(node) or sheet.context.is_ours else language_code(text.text)
            marks = [mark for mark in text.marks if not mark[2].endswith("/language")]
            sheet.add_texts("languages", [text._replace(marks=marks)], code=code)


def _read_language(sheet: Sheet, node: Node, internal: bool) -> None:
    given = attribute(node, "langcode").lower()
    for text in lines_of(node, internal) or [Text("", internal)]:
        code = _language(given or extras_of(node).get("code", ""), text.text)
        statement: Statement = {"text": text.text or language_name(code)}
        if code:
            statement["code"] = code
        if len(given) == 3 and (given != code or code not in LANGUAGES):
            statement[ORIGIN] = {"code": code, "langcode": token(given)}
        if text.text or code:
            sheet.add("languages", statement, text.is_internal)
    if script := attribute(node, "scriptcode"):
        _add_script(sheet, script, "", internal)


@lru_cache(maxsize=1024)
def _language(given: str, text: str) -> str:
    if given:
        return language_code(given) or (given if re.fullmatch("[a-z]{3}", given) else language_code(text))
    return language_code(text)


@lru_cache(maxsize=256)
def _script(given: str, text: str) -> Statement:
    code = script_code(given or text)
    statement = {"text": text or (script_name(code) if code else given), "code": code}
    return {part: value for part, value in statement.items() if value}


def _add_script(sheet: Sheet, given: str, text: str, internal: bool) -> None:
    if statement := _script(given, text):
        sheet.add("scripts", statement.copy(), internal)


def read_digital_copies(sheet: Sheet, node: Node, internal: bool) -> None:
    """`dao`, `daogrp` and `daoset`. The description of a group goes to its first copy."""
    members = [inner for inner in node if NAME[inner.tag] in ("dao", "daoloc", "extrefloc", "extptrloc")]
    holder = next((one for one in (node, *members) if link_attribute(one, "href")), None)
    outer = [] if holder is node else _described(node, internal, members)
    if holder is node:
        outer = _read_copy(sheet, node, internal, members, [])
    for member in members:
        outer = _read_copy(sheet, member, internal or is_internal(member), (), outer)
    sheet.add_texts("unmapped", outer, origin={"tag": "dao"}, kind=NAME[node.tag])


def _described(node: Node, internal: bool, members: Collection[Node]) -> list[Text]:
    skipped = set(members)
    inner = (part for part in node if part not in skipped)
    own = [Text(text, internal) for piece in (node.text, *(part.tail for part in node)) if (text := line_of(piece))]
    return own + [text for part in inner for text in lines_of(part, internal or is_internal(part))]


def _read_copy(sheet: Sheet, node: Node, internal: bool, members: Collection[Node], outer: list[Text]) -> list[Text]:
    """Gives the texts that it had no use for."""
    texts, url = outer + _described(node, internal, members), link_attribute(node, "href")
    if not is_safe_link(url):
        if url:
            sheet.repaired(report.UNSAFE_LINK, node, url)
            texts.append(Text(url, internal, [(0, "".join(url.split()), "extref", {"href": url})]))
        return texts
    own = [text for text in texts if text.is_internal == internal]
    extras = extras_of(node) if sheet.context.is_ours else {}
    statement: Statement = {
        "url": url,
        "kind": link_attribute(node, "title", "linktitle"),
        "text": " ".join(text.text for text in own),
        "rights": extras["rights"] if is_safe_link(extras.get("rights", "")) else "",
        "digitised_by": extras.get("digitised_by"),
        ORIGIN: {"role": role} if (role := link_attribute(node, "role", "linkrole")) else None,
    }
    sheet.add("digital_copies", {part: value for part, value in statement.items() if value}, internal)
    return [text for text in texts if text not in own or any(mark[3] or mark[2] == "unitdate" for mark in text.marks)]
