"""Reads the names of an identity, and sorts them into the authorised one, parallel, standardised and other names."""

from core.dates.reading import span_of
from core.text.folding import words
from core.vocabularies.languages import language_code, language_name
from exports.formats.common_authority.dates import text_of
from exports.formats.common_authority.incoming import ENTITY_TYPES, Incoming
from exports.formats.eac.mapping import XML_LANG
from exports.formats.eac.reading.nodes import child, children, is_hidden, local_type, periods, text, texts
from exports.formats.eac.texts import name_from, without_years
from exports.formats.xml import Node, attribute, local_name

_KINDS = {theirs.lower(): ours for ours, theirs in ENTITY_TYPES.items()}
_AUTHORISED = ("authorized", "authorised", "autorisée", "preferred", "primary")


class _Name:
    def __init__(self, node: Node, group: Node | None, parts: list[list[str]]) -> None:
        self.node, self.group, self.text = node, group, name_from(parts)
        self.language = attribute(node, XML_LANG, "languageOfElement")
        self.rules = texts(node, "authorizedForm") + texts(group, "authorizedForm")
        status = attribute(node, "status")
        self.is_authorised = bool(self.rules) or status in _AUTHORISED or local_type(node).lower() in _AUTHORISED
        is_preferred = attribute(node, "preferredForm") in ("true", "1") or child(node, "preferredForm") is not None
        is_alternative = status == "alternative" or child(node, "alternativeForm") is not None
        self.rank = (is_hidden(node), not self.is_authorised, not is_preferred, is_alternative)
        is_plain = len(parts) == 1 and not parts[0][0] and not without_years(self.text)[1]
        self.periods = periods(node) or periods(group)
        origin = {"periods": self.periods, "language": self.language, "parts": None if is_plain else parts}
        self.origin = {key: value for key, value in origin.items() if value}


def read_names(identity: Node, record: Incoming, rules: dict[str, str]) -> None:
    """`rules` gives the abbreviation for each declaration's id. Once the record has a name, all are other names."""
    names = _names(identity)
    main = None
    if names and record.identity:
        first = _foremost(names)
        names.sort(key=lambda name: name is not first)
    elif names and not record.name:
        main = _foremost(names)
        record.is_publishable &= not is_hidden(main.node)
        record.add("name", text=without_years(main.text)[0], origin=main.origin)
    for name in (name for name in names if name is not main):
        parts = {"text": name.text, "origin": name.origin, "internal": is_hidden(name.node)}
        if main and name.group is not None and (name.group is main.group or name.language not in ("", main.language)):
            code = language_code(name.language.partition("-")[0])
            record.add("parallel_names", language=language_name(code) if code else name.language, **parts)
        elif main and name.is_authorised:
            declared = rules.get(attribute(name.node, "conventionDeclarationReference"), "")
            record.add("standardised_names", rules=", ".join(name.rules) or declared, **parts)
        else:
            parts["origin"] = name.origin | ({"entity": entity_kind(identity)} if record.identity else {})
            record.add("variant_names", kind=local_type(name.node), dates=text_of(name.periods), **parts)


def foremost_name(identity: Node) -> str:
    return _foremost(names).text if (names := _names(identity)) else ""


def entity_kind(identity: Node) -> str:
    kind = child(identity, "entityType")
    return _KINDS.get("".join(words(attribute(kind, "value") or text(kind))), "")


def add_years_of_name(record: Incoming) -> None:
    """Where nothing else gives the dates of existence."""
    parts = record.description["name"][0].get("origin", {}).get("parts", ())
    if "existence" not in record.description and (years := without_years(name_from(parts))[1]):
        span = span_of(years)
        record.add("existence", text=years, normal=span and span.normal)


def _foremost(names: list[_Name]) -> _Name:
    return min(names, key=lambda name: name.rank)


def _names(identity: Node) -> list[_Name]:
    names = []
    for one in children(identity, "nameEntry", "nameEntryParallel"):
        group = None if local_name(one) == "nameEntry" else one
        for entry in [one] if group is None else children(group, "nameEntry"):
            parts = [[local_type(part), text(part)] for part in children(entry, "part") if text(part)]
            if parts := parts or ([["", text(entry)]] if text(entry) and not len(entry) else []):
                names.append(_Name(entry, group, parts))
    return names
