"""Validates a written file by our own rules, and by the official schema where KONVOLUT_SCHEMAS holds it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _
from lxml import etree

from exports.formats.cmif import writer as cmif
from exports.formats.ddb import frame
from exports.formats.ead.mapping import NAMESPACE
from exports.formats.xml import Node
from exports.formats.xml.schemas import further_schema, schema_faults

_PREFIXES = {"e": NAMESPACE, "t": cmif.NAMESPACE}

# Each path finds what must not be there.
_DDB = {
    "/descendant::e:c[not(e:did/e:unittitle/text())]": "unittitle",
    "/descendant::e:c[@level = 'item'][not(../@level = 'file' or ../@level = 'item')]": "c@level",
    "/e:ead/e:archdesc[not((e:did | e:dsc/e:c/e:did)/e:repository/e:corpname[@role != ''])]": "corpname@role",
    "/e:ead[not(e:eadheader/e:eadid = e:archdesc/e:dsc/e:c/@id)]": "eadid = c@id",
}
_CMIF = {
    "//t:correspDesc[not(t:correspAction[@type = 'sent']/* and t:correspAction[@type = 'received']/*)]": "actions",
    "/t:TEI[t:teiHeader/t:profileDesc/*/@source != concat('#', t:teiHeader/t:fileDesc//t:bibl/@xml:id)]": "@source",
    "//t:date[not(@when or @from or @to or @notBefore or @notAfter)]": "date",
}


@dataclass(frozen=True)
class XmlValidator:
    schema_name: str
    rules: Mapping[str, str]

    def __call__(self, content: bytes) -> list[str]:
        schema = further_schema(self.schema_name)
        if not (schema or self.rules):
            return []
        # Our own output may be larger and deeper than an upload is allowed to be.
        parser = etree.XMLParser(huge_tree=True, resolve_entities=False, remove_blank_text=True, collect_ids=False)
        root = etree.fromstring(content, parser)
        faults = [
            (node.sourceline, _("breaks the rule “%(rule)s”") % {"rule": name})
            for path, name in self.rules.items()
            for node in root.xpath(path, namespaces=_PREFIXES)
        ]
        faults += schema_faults(schema, root) if schema else []
        placed = [_("Line %(line)s: %(message)s") % {"line": line, "message": message} for line, message in faults]
        return [*_id_faults(root), *placed]


findbuch_faults = XmlValidator("ead-ddb/EAD_DDB_1.2_Findbuch_XSD1.0.xsd", _DDB)
tektonik_faults = XmlValidator("ead-ddb/EAD_DDB_1.2_Tektonik_XSD1.0.xsd", _DDB)
cmif_faults = XmlValidator("cmif/cmi-customization.rng", _CMIF)
marcxml_faults = XmlValidator("marc/MARC21slim.xsd", {})  # `MarcRecord.finish` has applied our own rules


def _id_faults(root: Node) -> list[str]:
    ids = Counter(node.get("id", "") for node in root.iter("{*}c", "{*}daogrp"))
    wrong = [name for name, count in ids.items() if count > 1 or not frame.XML_ID.fullmatch(name)]
    return [_("The identifier %(identifier)s is no XML ID, or is used twice.") % {"identifier": name} for name in wrong]


def iso2709_faults(content: bytes) -> list[str]:
    """Each record must be as long as its leader says, and have a directory entry for each field."""
    return [
        _("Record %(number)s cannot be read back.") % {"number": number}
        for number, record in enumerate(content.split(b"\x1d")[:-1], 1)
        if record[:5] != b"%05d" % (len(record) + 1) or record.find(b"\x1e") != 12 + 12 * record.count(b"\x1e")
    ]
