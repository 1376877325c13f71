"""Writes the links to authority records: `origination` and `controlaccess`."""

from collections.abc import Container

from lxml.etree import tostring
from orjson import dumps

from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from authority.gnd.numbers import valid_number
from cataloguing.description.works import Author, authors_of
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import INTERNAL, Statement
from core.vocabularies.actor_roles import CREATOR
from exports.formats.common.wording import remarked, with_roles_remarked
from exports.formats.ead.kalliope_profile import role_of
from exports.formats.ead.mapping import BODIES, GENRE, LINKS, MAKER, TERMS, WITH_ROLE, EadPlace
from exports.formats.ead.values import gnd_attributes, token
from exports.formats.ead.writing.notes import headed
from exports.formats.ead.writing.output import Output, Shared, add_copies
from exports.formats.ead.writing.text import origin_of
from exports.formats.xml import Node, add

_ACTORS = {RecordKind.PERSON.value: LINKS["actors"], RecordKind.FAMILY.value: LINKS["actors"]._replace(tag="famname")}
_HEADS = tuple(dict.fromkeys(place.label for place in (LINKS["actors"], BODIES, *LINKS.values())))


def write_terms(output: Output, unit: UnitInContext, did: Node, node: Node) -> None:
    groups: dict[str, list[Shared]] = {}
    for name, usual in LINKS.items():
        for link in unit.description.get(name, ()):
            heading = unit.headings[link["record"]]
            if heading.is_nameless and not (output.is_full or heading.gnd_id):
                continue
            place = _ACTORS.get(heading.kind, BODIES) if name == "actors" else usual
            spelling = dumps(link).decode()
            withheld = frozenset(author for work, author in unit.withheld_authors if work == heading.pk)
            for role in link["roles"] if "roles" in link and place.tag in WITH_ROLE else ("",):
                key = (name, role, spelling, withheld)
                term = output.shared(key, _write_link, place, name, heading, link, role, withheld)
                is_creator = name == "actors" and (role if output.is_full else role_of(role)) == CREATOR
                groups.setdefault(CREATOR if is_creator else place.label, []).append(term)
    for label in (CREATOR, *_HEADS):
        if terms := groups.get(label):
            if len(terms) > 1 and not output.is_full:  # a writer who is the sender too has one role in Kalliope
                terms = list({tostring(term[0]): term for term in terms}.values())
            group = add(did, "origination") if label == CREATOR else headed(node, "controlaccess", label)
            for term in terms:
                add_copies(group, term)


def has_note_as_found(name: str, link: Statement, heading: Heading) -> bool:
    """Kalliope has a note for an actor's name as found. One that is itself a heading stays in the heading's place."""
    if name != "actors" or not (as_found := link.get("as_found")):
        return False
    return not (as_found.startswith(f"{heading.name} (") or as_found.endswith(f" ({heading.dates})"))


def _write_link(
    output: Output,
    group: Node,
    place: EadPlace,
    name: str,
    heading: Heading,
    link: Statement,
    role: str,
    withheld: Container[Author],
) -> None:
    role = origin_of(link).get("roles", {}).get(role, role) if output.is_full else role_of(role)
    attributes = {"role": role} if role else {}
    if heading.is_nameless and not output.is_full:  # Kalliope looks the name up by its number
        heading = heading._replace(name="", dates="")
    if heading.name or name == "actors":
        attributes["normal"] = heading.name
    attributes |= _numbers(output, heading, link)
    if name == "genres":
        attributes["type"] = GENRE
    is_as_found = "as_found" in link and (output.is_full or not has_note_as_found(name, link, heading))
    remarks = with_roles_remarked(link) if name == "works" and not output.is_full else link
    text = remarked(link["as_found"] if is_as_found else str(heading), remarks)
    outer = None
    if name == "works":
        outer = group = add(add(group, "p"), "bibref")
        _add_authors(output, group, authors_of(link), withheld)
    node = add(group, place.tag, text, attributes)
    if INTERNAL in link or not heading.is_publishable:
        (node if outer is None else outer).set("audience", "internal")
    output.extras(
        node,
        **{part: link.get(part) for part in ("as_found", "note", "dates")},
        remark=link.get("remark") if is_as_found or "[" in link.get("remark", "") + heading.name else None,
        heading=str(heading) if is_as_found else None,
        roles="" if place.tag in WITH_ROLE else "|".join(link.get("roles", ())),
        kind=heading.kind if heading.kind != TERMS[place.tag][1] else None,
        withheld="" if heading.is_publishable else "yes",
    )


def _add_authors(output: Output, citation: Node, authors: list[Author], withheld: Container[Author]) -> None:
    if not output.is_full:  # the first release stored an author's number unchecked
        checked = (Author(author.name, valid_number(author.gnd_id)) for author in authors)
        authors = [author for author in checked if any(author)]
    for number, author in enumerate(authors, 1):
        gnd = gnd_attributes(author.gnd_id)
        node = add(citation, "persname", author.name, {"role": "Autor", "normal": author.name, **gnd})
        if author in withheld:
            node.set("audience", "internal")
        node.tail = ": " if number == len(authors) else "; "


def _numbers(output: Output, heading: Heading, link: Statement) -> dict[str, str]:
    """Kalliope takes no local numbers. In the full profile they keep namesakes apart."""
    if heading.gnd_id:
        return gnd_attributes(heading.gnd_id)
    if not output.is_full:
        return {}
    origin = origin_of(link)
    if "number" not in origin:
        return {"source": MAKER, "authfilenumber": heading.identifier}
    return ({"source": token(origin["source"])} if "source" in origin else {}) | {"authfilenumber": origin["number"]}
