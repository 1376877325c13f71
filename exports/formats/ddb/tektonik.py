"""Writes an archive's collections under their headings, as a Tektonik."""

from cataloguing.visibility.reading import UnitInContext
from core.db.serials import xml_id
from core.models import Institution
from core.text.checksums import checksum
from core.text.folding import clean_line
from exports.formats.common.addresses import catalogue_url, permalink, web_address
from exports.formats.common.source import Source
from exports.formats.common.wording import title_of
from exports.formats.ddb import frame
from exports.formats.ddb.description import add_description
from exports.formats.ddb.frame import collection_id, id_of
from exports.formats.ddb.identification import add_did
from exports.formats.ead.identifiers import unused_id
from exports.formats.xml import Node, add, as_file


def tektonik_id(institution: Institution) -> str:
    return f"{xml_id(institution.isil)}-Tektonik"


def write_tektonik(source: Source) -> bytes:
    assert source.institution
    institution, collections, base_url = source.institution, source.collections, source.base_url
    taken_ids = {collection_id(collection.identifier, institution) for collection in collections}
    identifier = unused_id(tektonik_id(institution), taken_ids)
    title = f"{clean_line(institution.name)} (Archivtektonik)"
    root, archdesc = frame.start_file("Tektonik", identifier, title, institution)
    add(add(archdesc, "did"), "repository", None, {"label": institution.state})

    archive = add(add(archdesc, "dsc"), "c", None, {"level": "collection", "id": identifier})
    did = add(archive, "did")
    frame.add_archive(did, institution, unused_id(xml_id(institution.isil), taken_ids))
    add(did, "unittitle", title)
    # The schema takes licences here only together with a link.
    if overview := catalogue_url(base_url) if base_url else web_address(institution.url):
        frame.add_licences(archive, institution)
        frame.add_permalink(archive, "url_tektonik", overview, "Beständeübersicht des Archivs")

    headings: dict[tuple[str, ...], Node] = {(): archive}
    for collection in collections:
        place = tuple(heading["text"] for heading in collection.get("tectonics"))
        for depth, heading in enumerate(collection.get("tectonics"), 1):
            if (path := place[:depth]) not in headings:
                heading_id = unused_id(id_of(heading.get("id") or f"{identifier}-{_checksum(path)}"), taken_ids)
                headings[path] = add(headings[path[:-1]], "c", None, {"level": "class", "id": heading_id})
                add(add(headings[path], "did"), "unittitle", path[-1])
        _add_collection(headings[place], collection, base_url)
    return as_file(root)


def _checksum(path: tuple[str, ...]) -> str:
    """A heading keeps its identifier for as long as it keeps its name and its place."""
    return checksum("\n".join(path))[:10]


def _add_collection(parent: Node, collection: UnitInContext, base_url: str) -> None:
    c = add(parent, "c", None, {"level": "file", "id": collection_id(collection.identifier, collection.institution)})
    add_did(c, collection, "collection")
    add_description(c, collection, "collection")
    frame.add_permalink(c, "url_bestand", permalink(base_url, collection.identifier), title_of(collection))
