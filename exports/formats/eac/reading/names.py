"""Reads the names of an identity, and sorts them into the authorised one, parallel, standardised and other names."""

from dataclasses import dataclass
from typing import Any

from core.text.folding import words
from core.vocabularies.languages import language_code, language_name
from exports.formats.common_authority.dates import span_of, text_of
from exports.formats.common_authority.incoming import ENTITY_TYPES, Incoming
from exports.formats.eac.reading.nodes import child, children, is_hidden, local_type, periods, text, texts
from exports.formats.eac.texts import name_from, without_years
from exports.formats.xml import Node, attribute, local_name

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_KINDS = {theirs.lower(): ours for ours, theirs in ENTITY_TYPES.items()}
_AUTHORISED = ("authorized", "authorised", "autorisée", "preferred", "primary")


@dataclass
class _Name:
    node: Node
    group: Node | None
    parts: list[list[str]]

    @property
    def text(self) -> str:
        return name_from(self.parts)

    @property
    def rules(self) -> list[str]:
        return texts(self.node, "authorizedForm") + texts(self.group, "authorizedForm")

    @property
    def is_authorised(self) -> bool:
        marks = (attribute(self.node, "status"), local_type(self.node).lower())
        return bool(self.rules) or any(mark in _AUTHORISED for mark in marks)

    @property
    def is_preferred(self) -> bool:
        return attribute(self.node, "preferredForm") in ("true", "1") or child(self.node, "preferredForm") is not None

    @property
    def is_alternative(self) -> bool:
        return attribute(self.node, "status") == "alternative" or child(self.node, "alternativeForm") is not None

    @property
    def language(self) -> str:
        return attribute(self.node, _XML_LANG, "languageOfElement")

    @property
    def origin(self) -> dict[str, Any]:
        is_plain = len(self.parts) == 1 and not self.parts[0][0] and not without_years(self.text)[1]
        kept = {"periods": periods(self.node) or periods(self.group), "language": self.language}
        return {key: value for key, value in (kept | {"parts": None if is_plain else self.parts}).items() if value}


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
            dates = text_of(name.origin.get("periods", []))
            parts["origin"] = name.origin | ({"entity": entity_kind(identity)} if record.identity else {})
            record.add("variant_names", kind=local_type(name.node), dates=dates, **parts)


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
    return min(names, key=lambda n: (is_hidden(n.node), not n.is_authorised, not n.is_preferred, n.is_alternative))


def _names(identity: Node) -> list[_Name]:
    names = []
    for one in children(identity, "nameEntry", "nameEntryParallel"):
        group = None if local_name(one) == "nameEntry" else one
        for entry in [one] if group is None else children(group, "nameEntry"):
            parts = [[local_type(part), text(part)] for part in children(entry, "part") if text(part)]
            if parts := parts or ([["", text(entry)]] if text(entry) and not len(entry) else []):
                names.append(_Name(entry, group, parts))
    return names
