"""What Findbuch and Tektonik share: the header, the archive, licences, links and identifiers."""

import hashlib
import re
from collections.abc import Iterable

from django.utils import timezone
from lxml import etree

from core.folding import clean_line
from core.models import Institution
from core.prose import Run
from core.serials import xml_id
from exports.deliveries.wording import licence_name, web_address

Node = etree._Element

NAMESPACE, XLINK = "urn:isbn:1-931666-22-9", "http://www.w3.org/1999/xlink"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_SCHEMAS = f"{NAMESPACE} http://www.loc.gov/ead/ead.xsd {XLINK} http://www.loc.gov/standards/xlink/xlink.xsd"
HREF, ROLE = f"{{{XLINK}}}href", f"{{{XLINK}}}role"
XML_ID = re.compile(r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_.À-ÖØ-öø-ÿ-]*")
_ENCODINGS = {
    "countryencoding": "iso3166-1",
    "dateencoding": "iso8601",
    "langencoding": "iso639-2b",
    "repositoryencoding": "iso15511",
    "scriptencoding": "iso15924",
}


def add(parent: Node, tag: str, text: str | None = None, attributes: dict[str, str] | None = None) -> Node:
    """Without a namespace, which is quicker: once written, the element is in the root's default namespace."""
    node = etree.SubElement(parent, tag, attributes)
    if text:
        node.text = text
    return node


def id_of(identifier: str) -> str:
    """The same in every file. One that had to be mended gets a checksum, so that it meets no other."""
    if XML_ID.fullmatch(identifier):
        return identifier
    return f"{xml_id(identifier)}-{hashlib.sha256(identifier.encode()).hexdigest()[:8]}"


def unused_id(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "_"
    taken.add(wanted)
    return wanted


def start_file(kind: str, identifier: str, title: str, institution: Institution) -> tuple[Node, Node]:
    """The root and its `archdesc`."""
    root = etree.Element(
        f"{{{NAMESPACE}}}ead",
        {f"{{{_XSI}}}schemaLocation": _SCHEMAS, "audience": "external"},
        nsmap={None: NAMESPACE, "xlink": XLINK, "xsi": _XSI},
    )
    header = add(root, "eadheader", None, _ENCODINGS)
    eadid = add(header, "eadid", identifier, {"mainagencycode": institution.isil})
    if website := web_address(institution.url):
        eadid.set("url", website)
    add(add(add(header, "filedesc"), "titlestmt"), "titleproper", title)
    day = timezone.localdate()
    add(add(add(header, "profiledesc"), "creation"), "date", f"{day:%d.%m.%Y}", {"normal": day.isoformat()})
    return root, add(root, "archdesc", None, {"level": "collection", "type": kind})


def serialised(root: Node) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def add_archive(did: Node, institution: Institution, identifier: str) -> None:
    repository, name = add(did, "repository"), clean_line(institution.name)
    add(repository, "corpname", name, {"role": institution.sector, "id": identifier})
    if lines := [line for line in map(clean_line, (*institution.address.splitlines(), institution.email)) if line]:
        address = add(repository, "address")
        for line in lines:
            add(address, "addressline", line)
    if website := web_address(institution.url):
        add(repository, "extref", name, {ROLE: "url_archive", HREF: website})


def add_licences(parent: Node, institution: Institution) -> None:
    add_licence(parent, "ead", web_address(institution.metadata_licence))
    add_licence(parent, "dao", web_address(institution.copy_licence))


def add_licence(parent: Node, kind: str, url: str) -> None:
    if url:
        add(add(add(parent, "userestrict", None, {"type": kind}), "p"), "extref", licence_name(url), {HREF: url})


def add_permalink(parent: Node, role: str, url: str, text: str) -> None:
    if url:
        add(add(parent, "otherfindaid"), "extref", text, {ROLE: role, HREF: url})


def add_runs(node: Node, runs: Iterable[Run]) -> None:
    """The profile knows line breaks and one kind of emphasis. An empty text keeps the serialiser from indenting."""
    node.text = node.text or ""
    for run in runs:
        holder = add(node, "emph") if run.emphasis or run.strong else node
        for number, line in enumerate(run.text.split("\n")):
            if number:
                add(holder, "lb")
            _append(holder, line)


def _append(node: Node, text: str) -> None:
    last = next(node.iterchildren(reversed=True), None)
    if last is None:
        node.text = (node.text or "") + text
    else:
        last.tail = (last.tail or "") + text
