"""Reads `unitdate`, and the structured dates of EAD3."""

from core.dates import ImpossibleDate, parse_date, parse_normal
from core.elements.declaration import NONE_DERIVED, ORIGIN, Statement
from core.elements.statements import filled
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import KINDS, PLAIN_LABELS
from exports.formats.ead.reading.nodes import label_key
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, lines_of, plain_text
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, child, is_internal, local_name

_MOST_COMPARED = 100


def read_date(unit: PartialUnit, node: Node, internal: bool) -> None:
    given, texts = attribute(node, "normal"), lines_of(node, internal)
    kind = _kind(node) if len(node.attrib) > bool(given) else ""
    extras = extras_of(node) if unit.context.is_ours else {}
    if len(node) and any(text.is_internal != internal for text in texts):
        given = given if len(texts) == 1 else ""  # it could give the internal part away
    for text in texts or [Text("", internal)]:
        statement: Statement = {"text": text.text} if text.text else {}
        if "remark" in extras:
            statement = {"text": text.text.removesuffix(f" [{extras['remark']}]"), "remark": extras["remark"]}
        if normal := _normal(unit, node, extras.get("normal", given), statement.get("text", "")):
            statement = {"text": statement.get("text") or parse_normal(normal).display(), **statement, "normal": normal}
        elif not statement and given.strip("0/-"):
            statement["text"] = given
        if statement:
            if kind:
                statement["kind"] = kind
            if text.marks:
                statement[ORIGIN] = text.origin
            if certainty := attribute(node, "certainty"):
                statement.setdefault(ORIGIN, {})["attributes"] = {"certainty": certainty}
            unit.add("dates", statement, text.is_internal)


def read_structured_dates(unit: PartialUnit, node: Node, internal: bool, kind: str = "") -> None:
    """One that only repeats a `unitdate` is left out."""
    kind = kind or _kind(node)
    known = {date.get("normal") for date in unit.description.get("dates", ())[:_MOST_COMPARED]}
    for inner in node:
        tag, hidden = local_name(inner), internal or is_internal(inner)
        if tag == "dateset":
            read_structured_dates(unit, inner, hidden, kind)
            continue
        ends = [child(inner, "fromdate"), child(inner, "todate")] if tag == "daterange" else [inner]
        hidden = hidden or any(map(is_internal, inner.iterdescendants()))
        codes = [attribute(end, "standarddate") if end is not None else "" for end in ends]
        texts = [_words(end) or code for end, code in zip(ends, codes, strict=True)]
        if not any(texts):
            continue
        statement = {"text": "–".join(dict.fromkeys(texts))}
        is_coded = all(code or not text for code, text in zip(codes, texts, strict=True))
        if normal := _normal(unit, inner, "/".join(codes) if is_coded else "", statement["text"]):
            statement["normal"] = normal
        if normal not in known:
            unit.add("dates", filled(statement | {"kind": kind}), hidden)


def _words(node: Node | None) -> str:
    return "" if node is None else plain_text(node) or " ".join(text.text for text in lines_of(node, True))


def _kind(node: Node) -> str:
    for name in ("label", "type", "unitdatetype", "datechar"):
        if (label := attribute(node, name)) and (key := label_key(label)) not in PLAIN_LABELS:
            return KINDS["unitdate"].get(key, label.rstrip(":"))
    return ""


def _normal(unit: PartialUnit, node: Node, given: str, text: str) -> str:
    """A range that ends before it starts is reported, never turned round."""
    if given == NONE_DERIVED:
        return ""
    if given.strip("0/-"):
        try:
            return parse_normal(given).normal
        except ImpossibleDate:
            unit.repaired(report.BAD_NORMAL, node, f"{given} ({text})" if text else given)
    if not text:
        return ""
    try:
        reading = parse_date(text)
    except ImpossibleDate:
        unit.repaired(report.IMPOSSIBLE_DATE, node, text)
        return ""
    if reading.span:
        unit.repaired(report.NORMAL_ADDED, node)
    elif not reading.undated:
        unit.repaired(report.UNREAD_DATE, node, text)
    return reading.normal
