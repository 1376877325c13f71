"""Validates a written file by our own rules, and by the official schema where KONVOLUT_SCHEMAS holds it."""

from collections import Counter
from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _
from lxml import etree

from exports.formats.cmif import writer as cmif
from exports.formats.ddb import frame
from exports.formats.ead.mapping import NAMESPACE
from exports.formats.xml import Node, further_grammar, further_schema, schema_faults

_PREFIXES = {"e": NAMESPACE, "t": cmif.NAMESPACE}
_CMIF_SCHEMA, _MARC_SCHEMA = "cmif/cmi-customization.rng", "marc/MARC21slim.xsd"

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


def findbuch_faults(content: bytes) -> list[str]:
    return _ddb_faults(content, "ead-ddb/EAD_DDB_1.2_Findbuch_XSD1.0.xsd")


def tektonik_faults(content: bytes) -> list[str]:
    return _ddb_faults(content, "ead-ddb/EAD_DDB_1.2_Tektonik_XSD1.0.xsd")


def marcxml_faults(content: bytes) -> list[str]:
    """Our own rules have been applied to each record; see `Record.finish`."""
    schema = further_schema(_MARC_SCHEMA)
    return _against(schema, _parsed(content)) if schema else []


def iso2709_faults(content: bytes) -> list[str]:
    """Each record must be as long as its leader says, and have a directory entry for each field."""
    return [
        _("Record %(number)s cannot be read back.") % {"number": number}
        for number, record in enumerate(content.split(b"\x1d")[:-1], 1)
        if record[:5] != b"%05d" % (len(record) + 1) or record.find(b"\x1e") != 12 + 12 * record.count(b"\x1e")
    ]


def cmif_faults(content: bytes) -> list[str]:
    root = _parsed(content)
    return [*_broken(root, _CMIF), *_against(further_grammar(_CMIF_SCHEMA), root)]


def _ddb_faults(content: bytes, schema: str) -> list[str]:
    root = _parsed(content)
    ids = Counter(node.get("id", "") for node in root.iter("{*}c", "{*}daogrp"))
    wrong = [name for name, count in ids.items() if count > 1 or not frame.XML_ID.fullmatch(name)]
    message = _("The identifier %(identifier)s is no XML ID, or is used twice.")
    return [
        *(message % {"identifier": name} for name in wrong),
        *_broken(root, _DDB),
        *_against(further_schema(schema), root),
    ]


def _parsed(content: bytes) -> Node:
    """Our own output, which may be larger and deeper than an upload is allowed to be."""
    return etree.fromstring(
        content, etree.XMLParser(huge_tree=True, resolve_entities=False, remove_blank_text=True, collect_ids=False)
    )


def _broken(root: Node, rules: Mapping[str, str]) -> Iterator[str]:
    for path, name in rules.items():
        for node in root.xpath(path, namespaces=_PREFIXES):
            yield _at(node.sourceline, _("breaks the rule “%(rule)s”") % {"rule": name})


def _against(schema: etree.XMLSchema | etree.RelaxNG | None, root: Node) -> list[str]:
    return [_at(line, message) for line, message in schema_faults(schema, root)] if schema else []


def _at(line: int, message: str) -> str:
    return _("Line %(line)s: %(message)s") % {"line": line, "message": message}
