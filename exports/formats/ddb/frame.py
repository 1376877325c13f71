"""Writes the parts that Findbuch and Tektonik share: the header, the archive, licences, links and identifiers."""

import re

from django.utils import timezone

from core.db.serials import xml_id
from core.models import Institution
from core.text.checksums import checksum
from core.text.folding import clean_line
from core.vocabularies.rights_statements import licence_name
from exports.formats.common.addresses import web_address
from exports.formats.ead.identifiers import delivered_id
from exports.formats.ead.mapping import ENCODINGS, NAMESPACE, SCHEMA
from exports.formats.ead.values import HREF, LINK_ROLE
from exports.formats.xml import XLINK, XSI, Node, add, new_root

_SCHEMAS = f"{SCHEMA} {XLINK} http://www.loc.gov/standards/xlink/xlink.xsd"
XML_ID = re.compile(r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_.À-ÖØ-öø-ÿ-]*")


def id_of(identifier: str) -> str:
    """The same in every file. One that had to be mended gets a checksum, so that it meets no other."""
    if XML_ID.fullmatch(identifier):
        return identifier
    return f"{xml_id(identifier)}-{checksum(identifier)[:8]}"


def collection_id(identifier: str, institution: Institution) -> str:
    """The DDB wants the archive's identifier in a collection's."""
    return delivered_id(id_of(identifier), institution.isil)


def start_file(kind: str, identifier: str, title: str, institution: Institution) -> tuple[Node, Node]:
    """The root and its `archdesc`."""
    root = new_root(NAMESPACE, "ead", _SCHEMAS, xlink=XLINK, xsi=XSI)
    root.set("audience", "external")
    header = add(root, "eadheader", None, ENCODINGS)
    eadid = add(header, "eadid", identifier, {"mainagencycode": institution.isil})
    if website := web_address(institution.url):
        eadid.set("url", website)
    add(add(add(header, "filedesc"), "titlestmt"), "titleproper", title)
    day = timezone.localdate()
    add(add(add(header, "profiledesc"), "creation"), "date", f"{day:%d.%m.%Y}", {"normal": day.isoformat()})
    return root, add(root, "archdesc", None, {"level": "collection", "type": kind})


def add_archive(did: Node, institution: Institution, identifier: str) -> None:
    repository, name = add(did, "repository"), clean_line(institution.name)
    add(repository, "corpname", name, {"role": institution.sector, "id": identifier})
    if lines := [line for line in map(clean_line, (*institution.address.splitlines(), institution.email)) if line]:
        address = add(repository, "address")
        for line in lines:
            add(address, "addressline", line)
    if website := web_address(institution.url):
        add(repository, "extref", name, {LINK_ROLE: "url_archive", HREF: website})


def add_licences(parent: Node, institution: Institution) -> None:
    add_licence(parent, "ead", web_address(institution.metadata_licence))
    add_licence(parent, "dao", web_address(institution.copy_licence))


def add_licence(parent: Node, kind: str, url: str) -> None:
    if url:
        add(add(add(parent, "userestrict", None, {"type": kind}), "p"), "extref", licence_name(url), {HREF: url})


def add_permalink(parent: Node, role: str, url: str, text: str) -> None:
    if url:
        add(add(parent, "otherfindaid"), "extref", text, {LINK_ROLE: role, HREF: url})
