"""Writes a collection as a Findbuch."""

from collections.abc import Sequence

from cataloguing.visibility.reading import UnitInContext
from exports.formats.common.addresses import permalink
from exports.formats.common.wording import finding_aid_title_of
from exports.formats.ddb import frame
from exports.formats.ddb.description import add_conditions, add_copies, add_description
from exports.formats.ddb.frame import id_of
from exports.formats.ddb.identification import add_did
from exports.formats.ead.identifiers import unused_id
from exports.formats.xml import Node, add, as_file


def level_of(unit: UnitInContext) -> str:
    """An item stands only in a file or in another item; a loose one goes out as a file."""
    if unit.parent is None:
        return "collection"
    if unit.level == "item":
        return "item" if unit.parent.level in ("file", "item") else "file"
    return "file" if unit.level == "file" else "class"


def write_findbuch(units: Sequence[UnitInContext], base_url: str) -> bytes:
    """`units` is a whole collection in the order of a finding aid."""
    collection, institution = units[0], units[0].institution
    top_id = frame.collection_id(collection.identifier, institution)
    root, archdesc = frame.start_file("Findbuch", top_id, finding_aid_title_of(collection), institution)
    did = add(archdesc, "did")
    if collection.shelfmark:
        add(did, "unitid", collection.shelfmark)
    frame.add_archive(did, institution, institution.isil)
    add_conditions(archdesc, collection)
    frame.add_licences(archdesc, institution)
    page = permalink(base_url, collection.identifier)
    frame.add_permalink(archdesc, "url_findbuch", page, "Findbuch im Angebot des Archivs")

    dsc = add(archdesc, "dsc")
    nodes: dict[int, Node] = {}
    taken_ids = {top_id, *(id_of(unit.identifier) for unit in units)}
    for unit in units:
        level = level_of(unit)
        parent = nodes[unit.parent.pk] if unit.parent else dsc
        name = id_of(unit.identifier) if unit.parent else top_id
        if unit.parent and name == top_id:
            name = unused_id(name, taken_ids)
        nodes[unit.pk] = c = add(parent, "c", None, {"level": level, "id": name})
        add_did(c, unit, level)
        add_description(c, unit, level)
        if level != "collection":
            add_conditions(c, unit)
            page = permalink(base_url, unit.identifier)
            frame.add_permalink(c, "url_archivalunit", page, "Verzeichnung im Angebot des Archivs")
        if level in ("file", "item") and "digital_copies" in unit.description:
            add_copies(c, unit, taken_ids)
    return as_file(root)
