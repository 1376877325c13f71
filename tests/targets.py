"""Making each target's file in a test, and judging it by the official schemas and independent readers."""

import io
import re
import unicodedata
from functools import cache

import pymarc
import pypdf
from lxml import etree
from xmlschema import XMLSchema11

from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import Value
from core.models import Institution
from exports.deliveries.pipeline import check, make
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from tests.makers import make_record

ADDRESS = "https://archiv.example.org"
CC0 = "https://creativecommons.org/publicdomain/zero/1.0/"
PREFIXES = {
    "e": "urn:isbn:1-931666-22-9",
    "xlink": "http://www.w3.org/1999/xlink",
    "m": "http://www.loc.gov/MARC21/slim",
    "t": "http://www.tei-c.org/ns/1.0",
}


def give_settings(**more):
    """What the DDB and CMIF need, for every institution."""
    values = {"sector": "Sonstige", "state": "Berlin", "metadata_licence": CC0, "copy_licence": CC0}
    Institution.objects.update(**values | more)


def source_of(unit, address=ADDRESS):
    return Source(unit, Institution.objects.get(pk=unit.institution_id), address)


def made(name, unit, address=ADDRESS):
    return make(TARGETS[name], source_of(unit, address))


def found(name, unit, address=ADDRESS):
    """The findings by the name of their rule."""
    return {group.rule.name: group.findings for group in check(TARGETS[name], source_of(unit, address))}


def select(content, path):
    return etree.fromstring(content).xpath(path, namespaces=PREFIXES)


def marc_records(content):
    if content.startswith(b"<"):
        return pymarc.parse_xml_to_array(io.BytesIO(content), strict=True)
    return list(pymarc.MARCReader(content, force_utf8=True))


def pdf_text(content):
    """Without the breaks that typesetting has put into words."""
    text = "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    return unicodedata.normalize("NFKC", re.sub("[\xad\u200b]\n?|\u200e", "", text))


@cache
def _xsd(path):
    class LocalCopies(etree.Resolver):
        def resolve(self, url, _public_id, context):
            if url.startswith("http"):
                return self.resolve_filename(str(path.parents[1] / "w3c" / url.rpartition("/")[2]), context)
            return None

    parser = etree.XMLParser()
    parser.resolvers.add(LocalCopies())
    return etree.XMLSchema(etree.parse(path, parser))


@cache
def xsd_11(path):
    xlink = str(path.parents[1] / "w3c/xlink.xsd")
    return XMLSchema11(path, uri_mapper=lambda uri: xlink if uri.endswith("xlink.xsd") else uri, allow="local")


@cache
def _rng(path):
    return etree.RelaxNG(file=str(path))


def assert_valid(name, content, shared, *, strictly=True):
    """XSD 1.1 is slow, so large files go without `strictly`."""
    schemas, media_type = shared / "schemas", TARGETS[name].media_type
    if media_type == "application/pdf":
        assert pypdf.PdfReader(io.BytesIO(content), strict=True).pages
    elif name.startswith("marc"):
        _assert_valid_marc(content, schemas)
    elif name.startswith("ddb"):
        kind = "Findbuch" if name == "ddb" else "Tektonik"
        _xsd(schemas / f"ead-ddb/EAD_DDB_1.2_{kind}_XSD1.0.xsd").assertValid(etree.fromstring(content))
        if strictly:
            xsd_11(schemas / f"ead-ddb/EAD_DDB_1.2_{kind}_XSD1.1.xsd").validate(io.BytesIO(content))
    elif name == "cmif":
        _assert_valid_cmif(content, shared)
    elif name == "beacon":
        meta, links = content.decode().split("\n\n")
        assert meta.startswith("#FORMAT: BEACON\n")
        assert re.fullmatch(r"([\dX-]+(\|\d+)?\n)*", links)
    else:
        for edition in ("2008", "2021"):
            _xsd(schemas / f"ead2002/ead-{edition}.xsd").assertValid(etree.fromstring(content))


def _assert_valid_marc(content, schemas):
    if content.startswith(b"<"):
        _xsd(schemas / "marc/MARC21slim.xsd").assertValid(root := etree.fromstring(content))
        content = _unlike_records(root)
    records = marc_records(content)
    assert records and all(records)
    for record in records:
        assert len(record["008"].data) == 40
        assert len(record.get_fields("245")) == 1
        assert len(record.get_fields("100", "110")) <= 1
        assert max(len(field.as_marc("utf-8")) for field in record.fields) <= 9999


def _unlike_records(root):
    """pymarc reads XML slowly. Of short records with the same fields, one tells as much as all."""
    shape, seen = etree.XPath("*/@tag | */*/@code", smart_strings=False), set()
    for record in list(root):
        key = (*shape(record), len(record.findtext("*[@tag='008']")))
        if key in seen and len(etree.tostring(record, method="text", encoding="utf-8")) < 9000:
            root.remove(record)
        seen.add(key)
    return etree.tostring(root)


def _assert_valid_cmif(content, shared):
    """The schema, and the rules of its Schematron file."""
    root = etree.fromstring(content)
    _rng(shared / "samples/cmif/cmi-customization.rng").assertValid(root)
    (source,) = root.xpath("//t:bibl/@xml:id", namespaces=PREFIXES)
    assert re.fullmatch(r"[a-f][0-9a-f]{7}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", source)
    for letter in root.iter("{*}correspDesc"):
        assert letter.get("source") == f"#{source}"
        actions = letter.iter("{*}correspAction")
        assert [(action.get("type"), len(action) > 0) for action in actions] == [
            ("sent", True),
            ("received", True),
        ]
    allowed = [{"when"}, {"from", "to"}, {"notBefore"}, {"notAfter"}, {"notBefore", "notAfter"}]
    assert all(set(date.attrib) - {"cert", "evidence"} in allowed for date in root.iter("{*}date"))


def statements_for_every_element(mark, enclosed, *, is_incidental=False, **extra):
    """One statement for each element that can be typed, with `mark`, or `mark(name)`, in each part that takes text."""

    def value(element, part):
        word = mark(element.name) if callable(mark) else mark
        if part.value is Value.RECORD:
            return make_record(f"{word} {element.name}", element.record_kinds[0], is_incidental=is_incidental).pk
        return {
            Value.TERMS: [word],
            Value.DATE: f"1921 ({word})",
            Value.LINK: f"https://example.org/{word}",
            Value.UNIT: enclosed.identifier,
            Value.CHOICE: part.choices and part.choices[0][0],
            Value.PROSE: f"<p>{word}<br><em>kursiv</em></p><ul><li><a href='https://example.org/'>{word}</a></li></ul>",
        }.get(part.value, word)

    def statement(element):
        if element.name == "closure":
            return {"until": "2998"}
        parts = [part for part in element.parts if not (part.derive or part.check or part.name == "isil")]
        return {part.name: value(element, part) for part in parts if "gnd" not in part.name}

    typed = (element for element in ELEMENTS.values() if not (element.read_only or element.main.choices))
    return {element.name: [statement(element) | extra] for element in typed}
