"""The formats in which OAI-PMH and SRU hand out single records."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.http import HttpResponse

from cataloguing.visibility.reading import UnitInContext
from exports.deliveries.pipeline import kalliope_record
from exports.formats.ead import mapping
from exports.formats.marc import writer as marc
from exports.formats.marc.fields import Cataloguer
from exports.formats.xml import SCHEMA_LOCATION, Node, as_file
from portal.interfaces.dublin_core import document
from portal.interfaces.sru import isad

OAI_DC, OAI_DC_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc/", "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
SRW_DC, SRW_DC_SCHEMA = "info:srw/schema/1/dc-schema", "info:srw/schema/1/dc-v1.1"


@dataclass(frozen=True)
class Format:
    namespace: str
    schema: str
    writer: Callable[[str], Callable[[Any], Node]]
    """Takes the site's address, and gives the function that writes each record of one reply. That may refuse one."""
    sru_identifier: str = ""
    """Its URI in the register of SRU's record schemas."""


def xml_response(root: Node) -> HttpResponse:
    return HttpResponse(as_file(root, is_indented=False), content_type="text/xml; charset=utf-8")


def _marc_writer(base: str) -> Callable[[UnitInContext], Node]:
    cataloguer = Cataloguer(base)
    return lambda unit: marc.record_element(cataloguer.record(unit))


def _ead(base: str, unit: UnitInContext) -> Node:
    root = kalliope_record(unit, base)
    root.set(SCHEMA_LOCATION, f"{mapping.NAMESPACE} {mapping.SCHEMA}")
    return root


_MARC = Format(marc.NAMESPACE, marc.SCHEMA, _marc_writer, "info:srw/schema/1/marcxml-v1.1")
_EAD = Format(mapping.NAMESPACE, mapping.SCHEMA, lambda base: partial(_ead, base), "info:srw/schema/1/ead-2002")
_DC = Format(SRW_DC, SRW_DC_SCHEMA, lambda base: partial(document, SRW_DC, "srw_dc", "", base), SRW_DC_SCHEMA)

OAI_FORMATS = {
    "oai_dc": Format(OAI_DC, OAI_DC_SCHEMA, lambda base: partial(document, OAI_DC, "oai_dc", OAI_DC_SCHEMA, base)),
    "ead": _EAD,
    "marcxml": _MARC,
}
UNIT_SCHEMAS = {
    "isad": Format(isad.ISAD, isad.ISAD, lambda base: isad.description_of),
    "dc": _DC,
    "ead": _EAD,
    "marcxml": _MARC,
}
DESCRIPTOR_SCHEMAS = {"dc": _DC}
