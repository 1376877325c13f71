"""Reads `unitdate`, and the structured dates of EAD3."""

import re

from core.dates import ImpossibleDate, parse_date, parse_normal
from core.dates.doubts import doubt_of
from core.dates.reading import contradicts, names_other_era, span_of
from core.dates.span import normal_span
from core.elements.declaration import NONE_DERIVED, ORIGIN, Statement
from core.elements.statements import filled
from exports.formats.ead.kalliope_profile import is_of_origin
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import KINDS, PLAIN_LABELS
from exports.formats.ead.reading.nodes import label_key
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, lines_of, plain_text
from exports.formats.ead.values import extras_of, is_before_christ, token
from exports.formats.xml import Node, attribute, child, is_internal, local_name

_MOST_COMPARED = 100
_OUR_ERA = re.compile(r"(?i)|c\.?e\.?|a\.?d\.?|n\W*chr\.?|u\.?z\.?")
_GREGORIAN = re.compile(r"(?i)|gr[eé]gori.*")
_JULIAN = re.compile(r"(?i)(?:j|gi)uli.*")
_CALENDARS = (
    (_JULIAN, "julianischer Kalender"),
    (re.compile(r"(?i)(?:hebr|jew|jüd|jued).*"), "jüdischer Kalender"),
    (re.compile(r"(?i)(?:islam|hijr|hidschr|muslim).*"), "islamischer Kalender"),
)


def read_date(unit: PartialUnit, node: Node, internal: bool) -> None:
    given, texts = attribute(node, "normal"), lines_of(node, internal)
    kind = _kind(node) if len(node.attrib) > bool(given) else ""
    extras = extras_of(node) if unit.context.is_ours else {}
    stated = _stated(node)
    if len(node) and any(text.is_internal != internal for text in texts):
        given = given if len(texts) == 1 else ""  # it could give the internal part away
    for text in texts or [Text("", internal)]:
        statement: Statement = {"text": text.text} if text.text else {}
        if "remark" in extras:
            statement = {"text": text.text.removesuffix(f" [{extras['remark']}]"), "remark": extras["remark"]}
        statement |= _dated(unit, node, extras.get("normal", given), statement.get("text", ""), stated)
        if not statement and given.strip("0/-"):
            statement["text"] = given
        if statement:
            if kind:
                statement["kind"] = kind
            if text.marks:
                statement[ORIGIN] = text.origin
            if stated:
                statement.setdefault(ORIGIN, {})["attributes"] = dict(stated)
            unit.add("dates", statement, text.is_internal)


def read_structured_dates(unit: PartialUnit, node: Node, internal: bool, kind: str = "") -> None:
    """One that only repeats a `unitdate` is left out."""
    kind = kind or _kind(node)
    dates = unit.description.get("dates", ())[:_MOST_COMPARED]
    known = {date.get("normal") for date in dates if date.get("kind") == kind or is_of_origin(kind)}
    stated = _stated(next(node.iterancestors("{*}unitdatestructured"), node))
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
        is_coded = all(code or not text for code, text in zip(codes, texts, strict=True))
        statement = _dated(unit, inner, "/".join(codes) if is_coded else "", "–".join(dict.fromkeys(texts)), stated)
        if statement.get("normal", "") not in known:
            origin = {"attributes": dict(stated)} if stated else {}
            unit.add("dates", filled(statement | {"kind": kind, ORIGIN: origin}), hidden)


def _stated(node: Node) -> dict[str, str]:
    """The attributes that qualify a date, as the full export gives them back."""
    stated = {}
    for name, value in node.items():
        if name in ("certainty", "era", "calendar") and value.strip():
            stated[name] = attribute(node, name) if name == "certainty" else token(attribute(node, name))
    return stated


def _dated(unit: PartialUnit, node: Node, given: str, text: str, stated: dict[str, str]) -> Statement:
    """The text and the normal form. Another calendar goes into the text, as the era does."""
    date, calendar = _in_own_calendar(unit, node, given, text, stated), stated.get("calendar", "")
    if "text" not in date or _GREGORIAN.fullmatch(calendar) or unit.context.is_ours:
        return date
    name = next((name for spelling, name in _CALENDARS if spelling.fullmatch(calendar)), f"Kalender: {calendar}")
    return date if name in date["text"] else date | {"text": f"{date['text']} ({name})"}


def _in_own_calendar(unit: PartialUnit, node: Node, given: str, text: str, stated: dict[str, str]) -> Statement:
    if not (text or given.strip("0/-")):
        return {}
    era, calendar = stated.get("era", ""), stated.get("calendar", "")
    if is_before_christ(era) or _is_negative(given, text) or _is_told_so(given, text):
        text = _before_christ(given, text)
        unit.repaired(report.OTHER_ERA, node, text)
        return {"text": text}
    is_our_era, is_gregorian = _OUR_ERA.fullmatch(era), _GREGORIAN.fullmatch(calendar)
    if not is_gregorian:
        unit.repaired(report.OTHER_CALENDAR, node, f"{text or given} ({calendar})")
    # Only these two calendars count our years. For any other, a normal form is the file's own conversion.
    if not normal_span(given) and not (is_our_era and (is_gregorian or _JULIAN.fullmatch(calendar))):
        if not is_our_era:
            unit.repaired(report.OTHER_ERA, node, f"{text or given} ({era})")
        return {"text": text} if text else {}
    if normal := _normal(unit, node, given, text):
        return {"text": text or parse_normal(normal).display(), "normal": normal}
    return {"text": text} if text else {}


def _is_negative(given: str, text: str) -> bool:
    """A minus puts a year before Christ, but some files write -1933 for “bis 1933”."""
    if not re.match(r"-(?!0000)\d{4}", given):
        return False
    span = span_of(text or given)
    return span is None or bool(span.start)


def _is_told_so(given: str, text: str) -> bool:
    """The text names another era, and the normal form does not convert the year but repeats it: 0450 for 450 BC."""
    if given and not (given.startswith("0") and given[:4].lstrip("0") in re.findall(r"\d+", text)):
        return False
    return not span_of(text) and names_other_era(text)


def _before_christ(given: str, text: str) -> str:
    """The era goes into the text, since that is all that a form, a list of hits or a delivery shows."""
    if not text:
        span = normal_span(given)
        text = re.sub(r"\b0+(?=\d+\b(?!\.))", "", span.display()) if span else given
    ends_in_our_era = given.startswith("-") and re.search(r"/\d", given)
    is_clear = ends_in_our_era or names_other_era(text) or not re.search(r"\d", text)
    return text if is_clear else f"{text} v. Chr."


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
            span = parse_normal(given)
        except ImpossibleDate:
            unit.repaired(report.BAD_NORMAL, node, f"{given} ({text})" if text else given)
        else:
            if text != given and contradicts(span, text):
                unit.repaired(report.CONTRADICTED, node, f"{text[:80]} → {span.normal}")
            return span.normal
    if not text:
        return ""
    try:
        reading = parse_date(text)
    except ImpossibleDate:
        unit.repaired(report.IMPOSSIBLE_DATE, node, text)
        return ""
    if not reading.span and not reading.undated:
        unit.repaired(report.UNREAD_DATE, node, text)
    elif reading.is_doubtful:
        unit.repaired(report.DOUBTFUL_DATE, node, f"{text[:80]} → {reading.normal or '–'} ({doubt_of(reading)})")
    elif reading.span:
        unit.repaired(report.NORMAL_ADDED, node)
    return reading.normal
