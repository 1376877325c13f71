"""Writes a collection as a Findbuch."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

from cataloguing.visibility.reading import UnitInContext
from exports.formats.common.addresses import permalink
from exports.formats.common.wording import finding_aid_title_of
from exports.formats.ddb import frame
from exports.formats.ddb.description import add_conditions, add_copies, add_description
from exports.formats.ddb.frame import id_of
from exports.formats.ddb.identification import add_did
from exports.formats.ead.identifiers import unused_id
from exports.formats.xml import Node, add
from exports.formats.xml.writing import GrowingFile


def level_of(unit: UnitInContext) -> str:
    """An item stands only in a file or in another item; a loose one goes out as a file."""
    if unit.parent is None:
        return "collection"
    if unit.level == "item":
        return "item" if unit.parent.level in ("file", "item") else "file"
    return "file" if unit.level == "file" else "class"


def write_findbuch(units: Iterator[UnitInContext], identifiers: Iterable[str], file: IO[bytes], base_url: str) -> None:
    """`units` is a whole collection in the order of a finding aid, and `identifiers` are theirs in any order."""
    collection = next(units)
    institution = collection.institution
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

    # Only the ids made up below could meet that of a later unit.
    alike = (name for name in map(id_of, identifiers) if "-dao" in name or name.startswith(f"{top_id}_"))
    taken_ids, output = {top_id, *alike}, GrowingFile(root, file)
    open_nodes: list[tuple[int | None, Node]] = [(None, add(archdesc, "dsc"))]
    for unit in chain([collection], units):
        while unit.parent and open_nodes[-1][0] != unit.parent.pk:
            open_nodes.pop()
        level, parent = level_of(unit), open_nodes[-1][1]
        output.before_record_in(parent)
        name = id_of(unit.identifier) if unit.parent else top_id
        if unit.parent and name == top_id:
            name = unused_id(name, taken_ids)
        c = add(parent, "c", None, {"level": level, "id": name})
        open_nodes.append((unit.pk, c))
        add_did(c, unit, level)
        add_description(c, unit, level)
        if level != "collection":
            add_conditions(c, unit)
            page = permalink(base_url, unit.identifier)
            frame.add_permalink(c, "url_archivalunit", page, "Verzeichnung im Angebot des Archivs")
        if level in ("file", "item") and ("digital_copies" in unit.description or unit.has_files):
            add_copies(c, unit, taken_ids, base_url)
    output.finish()
