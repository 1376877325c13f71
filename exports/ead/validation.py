"""A written file against the EAD 2002 schema and, for a delivery, against the rules of the Kalliope profile."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import IO, Any

from django.utils.translation import gettext as _
from lxml import etree

from cataloguing.levels import RANK, Level
from exports.ead.mapping import ENCLOSED_IN, NAMESPACE, OWN_FORM, Profile
from exports.ead.values import HREF
from exports.xml import MEGABYTE, XLINK, Node, ead_schema, further_schema, schema_faults

MOST_FAULTS = 20
_UNITS = (f"{{{NAMESPACE}}}archdesc", f"{{{NAMESPACE}}}c")
_DARIN = OWN_FORM["enclosures"].label


def _path(expression: str) -> etree.XPath:
    return etree.XPath(expression, namespaces={"e": NAMESPACE, "xlink": XLINK})


_RULES = {
    "title": "not(normalize-space(e:did/e:unittitle))",
    "holder": "not(e:did/e:repository/e:corpname/@authfilenumber)",
    "internal": "@audience != 'external' or e:did/e:physloc or (* | */*)/@audience = 'internal'",
    "number": "e:controlaccess/*/@source != 'GND'",
}
_ANY_RULE = _path(" or ".join(f"({rule})" for rule in _RULES.values()))
_REFERENCE = f"{{{NAMESPACE}}}ref"


def faults_of(file: IO[bytes], profile: Profile) -> list[str]:
    """Each fault with the record that has it; nothing for a file that may be handed out."""
    older = further_schema("ead2002/ead-2008.xsd") if profile is Profile.KALLIOPE else None
    schemas = [ead_schema(), older] if older else [ead_schema()]
    try:
        faults = list(islice(_rule_faults(_units(file, schemas), profile), MOST_FAULTS))
    except (etree.XMLSyntaxError, etree.DocumentInvalid) as error:
        faults = _placed_schema_faults(file, schemas) or [str(error)]
    file.seek(0)
    return faults


class _NoTree:
    """With this as its target a parser only validates, and needs the interpreter for nothing."""

    def close(self) -> None:
        pass


def _units(file: IO[bytes], schemas: list[etree.XMLSchema]) -> Iterator[Node]:
    """Each unit, forgotten once it has been looked at. Meanwhile a second thread validates the same bytes."""
    file.seek(0)
    options: dict[str, Any] = {"resolve_entities": False, "huge_tree": True}
    validators: list[Any] = [etree.XMLParser(schema=schema, target=_NoTree(), **options) for schema in schemas]  # type: ignore[call-overload]
    parser: Any = etree.XMLPullParser(tag=_UNITS, **options)
    with ThreadPoolExecutor(1) as beside:
        while chunk := file.read(MEGABYTE):
            validations = [beside.submit(validator.feed, chunk) for validator in validators]
            parser.feed(chunk)
            for _event, unit in parser.read_events():
                yield unit
                unit.clear(keep_tail=True)
                if (previous := unit.getprevious()) is not None and previous.tag == unit.tag:
                    unit.getparent().remove(previous)
            for validation in validations:
                validation.result()
        for validator in validators:
            beside.submit(validator.close).result()
            for error in validator.feed_error_log:  # a parser with a target notes violations, but does not raise them
                raise etree.DocumentInvalid(error.message)


def _rule_faults(units: Iterator[Node], profile: Profile) -> Iterator[str]:
    ids: set[str] = set()
    references: set[tuple[str, str, str]] = set()
    for unit in units:
        if (name := unit.get("id", "")) in ids or not name:
            yield _fault(name, _("its identifier is missing or not unique"))
        ids.add(name)
        if profile is Profile.KALLIOPE:
            if _turns_back(unit):
                yield _fault(name, _("its level is not allowed here"))
            if _ANY_RULE(unit):
                yield from (_fault(name, _messages()[key]) for key, rule in _RULES.items() if _path(rule)(unit))
            for reference in unit.iter(_REFERENCE):
                kind = reference.getparent().get("type", "")  # type: ignore[union-attr]
                references.add((kind, name, reference.get(HREF, "")[1:]))
    for kind, name, target in sorted(references):
        if target not in ids or (kind == _DARIN and (ENCLOSED_IN, target, name) not in references):
            yield _fault(name, _("it refers to a unit that is not in the file or does not refer back"))


def _turns_back(unit: Node) -> bool:
    above, rank = unit.getparent(), RANK.get(unit.get("level", ""), -1)
    if unit.tag == _UNITS[0] or above is None:
        return rank != RANK[Level.COLLECTION]
    return rank < RANK.get(above.get("level", ""), 0)


def _messages() -> dict[str, str]:
    return {
        "title": _("it has no title"),
        "holder": _("it names no holding institution with an ISIL"),
        "internal": _("it holds something internal"),
        "number": _("it has a number that is not from the GND"),
    }


def _fault(name: str, cause: str) -> str:
    return _("Record %(identifier)s: %(cause)s") % {"identifier": name, "cause": cause}


def _placed_schema_faults(file: IO[bytes], schemas: list[etree.XMLSchema]) -> list[str]:
    """Only a validation of the whole tree tells the lines, and so the records."""
    file.seek(0)
    try:
        root = etree.parse(file, etree.XMLParser(resolve_entities=False, huge_tree=True)).getroot()
    except etree.XMLSyntaxError:
        return []
    faults = [fault for schema in schemas for fault in schema_faults(schema, root)][:MOST_FAULTS]
    starts = [(unit.sourceline or 0, unit.get("id", "")) for unit in root.iter(*_UNITS)]
    return [_fault(max((s for s in starts if s[0] <= line), default=(0, "–"))[1], cause) for line, cause in faults]
