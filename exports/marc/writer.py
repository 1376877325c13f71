"""Records as MARCXML and as ISO 2709."""

import io
from collections.abc import Iterable, Iterator

import pymarc
from lxml import etree

from cataloguing.reading import Described
from exports.marc.fields import Cataloguer
from exports.marc.record import Record

NAMESPACE = "http://www.loc.gov/MARC21/slim"
SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_SCHEMA_LOCATION = {f"{{{_XSI}}}schemaLocation": f"{NAMESPACE} {SCHEMA}"}
_COLLECTION, _RECORD, _LEADER, _CONTROL, _DATA, _SUBFIELD = (
    f"{{{NAMESPACE}}}{tag}" for tag in ("collection", "record", "leader", "controlfield", "datafield", "subfield")
)


def plain_records(units: Iterable[Described], base_url: str) -> Iterator[Record]:
    return map(Cataloguer(base_url).record, units)


def record_element(record: Record) -> etree._Element:
    """A `record` that can stand alone, as in an OAI-PMH response."""
    element = _element(record)
    element.attrib.update(_SCHEMA_LOCATION)
    return element


def write_marcxml(records: Iterable[Record]) -> bytes:
    """A record at a time, so that only one is held as a tree."""
    content = io.BytesIO()
    with etree.xmlfile(content, encoding="UTF-8") as file:
        file.write_declaration()
        with file.element(_COLLECTION, _SCHEMA_LOCATION, nsmap={None: NAMESPACE, "xsi": _XSI}):
            file.write("\n")
            for record in records:
                file.write(_element(record), pretty_print=True)
    return content.getvalue() + b"\n"


def write_iso2709(records: Iterable[Record]) -> bytes:
    return b"".join(map(_binary, records))


def _element(record: Record) -> etree._Element:
    element, add = etree.Element(_RECORD, nsmap={None: NAMESPACE}), etree.SubElement
    add(element, _LEADER).text = record.leader
    for tag, value in record.controls:
        add(element, _CONTROL, {"tag": tag}).text = value
    for tag, indicators, subfields in record.fields:
        field = add(element, _DATA, {"tag": tag, "ind1": indicators[0], "ind2": indicators[1]})
        for code, value in subfields:
            add(field, _SUBFIELD, {"code": code}).text = value
    return element


def _binary(record: Record) -> bytes:
    binary = pymarc.Record(force_utf8=True, leader=record.leader)
    binary.add_field(*(pymarc.Field(tag, data=value) for tag, value in record.controls))
    for tag, indicators, subfields in record.fields:
        binary.add_field(pymarc.Field(tag, pymarc.Indicators(*indicators), list(map(pymarc.Subfield._make, subfields))))
    return binary.as_marc()
