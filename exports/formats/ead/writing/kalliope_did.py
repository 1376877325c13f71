"""Writes the `did` of a record for Kalliope: only listed labels, and nothing twice that may not repeat."""

from collections.abc import Iterator

from cataloguing.visibility.reading import UnitInContext
from core.dates import overall
from core.elements.declaration import Statement, parts_of
from core.elements.parts import spans_of
from core.elements.statements import filled
from exports.formats.common.own_copy import own_copy_of
from exports.formats.common.wording import date_of, remarked, script_of, text_of, title_of
from exports.formats.ead import kalliope_profile as profile
from exports.formats.ead.mapping import IN_DID, IN_PHYSDESC, MATERIAL, EadPlace
from exports.formats.ead.values import HREF, LINK_TITLE, normal_of
from exports.formats.ead.writing.did import (
    COPY_DETAILS,
    add_holder,
    assignment_of,
    scripts_as_codes,
    write_enclosures,
    write_languages,
)
from exports.formats.ead.writing.output import Output
from exports.formats.xml import Node, add
from exports.formats.xml.schemas import as_uri

_JOINT = "; "
_TECHNIQUE, _SCRIPT = IN_PHYSDESC["technique"], IN_PHYSDESC["scripts"]


def write_did(output: Output, unit: UnitInContext, did: Node) -> None:
    _write_identifiers(unit, did)
    for label in profile.LABELS["container"] if "containers" in unit.description else ():
        if texts := [box["text"] for box in unit.get("containers") if _label("container", box) == label]:
            add(did, "container", _JOINT.join(texts), {"label": label})
    _write_titles(unit, did)
    _write_dates(unit, did)
    write_enclosures(output, unit, did)
    for copy in unit.get("digital_copies"):
        _write_copy(did, copy)
    if unit.has_files and (own := own_copy_of(unit, output.base_url)):
        _write_copy(did, {"url": own.viewer, "text": own.text} | filled({"rights": " ".join(own.rights)}))
        for link in own.further_links:
            _write_copy(did, {"url": link.url, "kind": link.kind})


def lines_for_the_note(unit: UnitInContext) -> Iterator[str]:
    """What is of a kind that the `did` has no label for."""
    for title in unit.get("title")[:1]:
        if "kind" in title and not _label("unittitle", title):
            yield f"Art des Titels: {title['kind']}"
    for container in unit.get("containers"):
        if not _label("container", container):
            yield f"{container.get('kind', 'Behältnis')}: {container['text']}"
    _label_of_dates, delivered = profile.dating_of(unit.get("dates"))
    yield from (f"{date['kind']}: {date_of(date)}" for date in unit.get("dates") if date not in delivered)
    if scripts := unit.get("scripts"):
        coded = scripts_as_codes(unit)
        yield from (f"{_SCRIPT.label}: {script_of(script)}" for script in scripts if script not in coded)


def techniques_of(unit: UnitInContext) -> list[str]:
    details = (detail for detail in unit.get("physical_details") if _place_of(detail) == _TECHNIQUE)
    return [statement["text"] for statement in (*unit.get("technique"), *details)]


def _place_of(detail: Statement) -> EadPlace:
    return profile.material_place_of(detail.get("kind", ""))


def _label(tag: str, statement: Statement) -> str:
    return profile.label_of(tag, statement["kind"]) if "kind" in statement else ""


def _holder_of(unit: UnitInContext) -> tuple[str, str]:
    """A holder without an ISIL gives way to the institution."""
    if (named := unit.inherited("holder")) and (isil := profile.isil_of(named[0])):
        return named[0].get("text", isil), isil
    return unit.institution.name, unit.institution.isil


def write_holder(_output: Output, did: Node, unit: UnitInContext) -> None:
    add_holder(add(did, "repository"), *_holder_of(unit))


def _write_identifiers(unit: UnitInContext, did: Node) -> None:
    for number, shelfmark in enumerate(unit.get("shelfmark")):
        label = profile.OTHER_IDENTIFIER if number else profile.SHELFMARK
        add(did, "unitid", shelfmark["text"], {"label": label, **assignment_of(shelfmark, _holder_of(unit)[1])})
    for other in unit.get("identifiers"):
        label, text = _label("unitid", other), other["text"]
        if label in ("", profile.SHELFMARK):
            label, text = profile.OTHER_IDENTIFIER, text_of(unit, "identifiers", other)
        add(did, "unitid", text, {"label": label, **assignment_of(other)})
    for notation in unit.get("notation"):
        add(did, "unitid", f"{IN_DID['notation'].label}: {notation['text']}", {"label": profile.OTHER_IDENTIFIER})


def _write_titles(unit: UnitInContext, did: Node) -> None:
    titles = unit.get("title")
    add(did, "unittitle", title_of(unit), {"label": (titles and _label("unittitle", titles[0])) or profile.TITLE})
    for title in (*titles[1:], *unit.get("further_titles")):
        label = _label("unittitle", title)
        node = add(did, "unittitle", None, {"label": profile.OTHER_TITLE if label in ("", profile.TITLE) else label})
        add(node, "title", remarked(title["text"], title) if label else text_of(unit, "title", title))


def _write_dates(unit: UnitInContext, did: Node) -> None:
    label, dates = profile.dating_of(unit.get("dates"))
    if dates:
        node = add(did, "unitdate", _JOINT.join(map(date_of, dates)), {"label": label})
        usable = [date for date in dates if "normal" in date and normal_of(date["normal"], is_compact=True)]
        if usable:
            span = overall(spans_of(usable)) if len(usable) > 1 else None
            node.set("normal", normal_of(span.normal if span else usable[0]["normal"], is_compact=True))


def write_material(output: Output, did: Node, unit: UnitInContext) -> None:
    write_languages(output, unit, did)
    joined: dict[EadPlace, list[str]] = {}
    for place, text in _material_lines(unit):
        joined.setdefault(place, []).append(text)
    if joined:
        material = add(did, "physdesc", None, {"label": MATERIAL})
        for (tag, label), texts in joined.items():
            add(material, tag, _JOINT.join(texts), {"label": label} if label else None)


def _material_lines(unit: UnitInContext) -> Iterator[tuple[EadPlace, str]]:
    for name, usual in IN_PHYSDESC.items():
        for statement in () if name == "scripts" else unit.get(name):
            if (place := _place_of(statement) if "kind" in statement else usual) != _TECHNIQUE:
                yield place, statement["text"]


def _write_copy(did: Node, copy: Statement) -> None:
    node = add(did, "dao", None, {HREF: as_uri(copy["url"]), LINK_TITLE: profile.link_title_of(copy.get("kind", ""))})
    lines = [
        copy.get("text"),
        *(f"{label}: {parts_of(copy)[part]}" for part, label in COPY_DETAILS.items() if part in copy),
    ]
    if any(lines):
        details = add(node, "daodesc")
        for line in filter(None, lines):
            add(details, "p", line)
