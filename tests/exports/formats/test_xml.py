from io import BytesIO

import pytest

from core.errors import Refused
from exports.formats.xml.reading import XmlSource
from exports.formats.xml.schemas import ead_schema, further_schema, schema_faults


def parsed(content, **options):
    return XmlSource(BytesIO(content), **options).parse()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "windows-1252", "iso-8859-15"])
def test_any_declared_encoding(encoding):
    assert parsed(f'<?xml version="1.0" encoding="{encoding}"?><a>Größe €</a>'.encode(encoding)).text == "Größe €"


@pytest.mark.parametrize(
    ("opening", "written", "named"),
    [
        ("", "utf-8", ""),
        ("\n\n", "utf-8-sig", ""),
        ('<?xml version="1.0" encoding="windows-1252"?>', "cp1252", "cp1252"),
        ('<?xml version="1.0" encoding="ISO-8859-15"?>', "iso8859-15", "iso8859-15"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?>', "utf-8-sig", ""),
        ('<?xml version="1.0" encoding="ISO-8859-1"?>', "cp1252", "cp1252"),
        ('<?xml version="1.0" encoding="latin-1"?>', "cp1252", "cp1252"),
        ('<?xml version="1.0" encoding="macintosh"?>', "mac-roman", "mac-roman"),
        ('<?xml version="1.0" encoding="US-ASCII"?>', "utf-8", ""),
        ('<?xml version="1.0" encoding="UTF-16"?>', "utf-8", ""),
        ('<?xml version="1.0" encoding="utf_8"?>', "utf-8", ""),
        ('<?xml encoding="UTF-8" standalone="true"?>', "utf-8", ""),
        ('\n<?xml version="1.0" encoding="ISO-8859-15"?>', "iso8859-15", "iso8859-15"),
        ('\ufeff<?xml version="1.0"?>', "utf-8-sig", ""),
        ('<?xml version="1.0" encoding="UTF-8"?>', "utf-16", "utf-16"),
        ("", "utf-16-le", "utf-16-le"),
        ("", "utf-16-be", "utf-16-be"),
        ("", "utf-32", "utf-32"),
    ],
)
def test_an_encoding_other_than_utf_8_is_named(opening, written, named):
    source = XmlSource(BytesIO(f"{opening}<a>{'x' * 300_000} Gr&ouml;ße €</a>".encode(written)))
    assert source.parse().text[300_000:] == " Größe €"
    assert (source.encoding if source.has_notable_encoding else "") == named


@pytest.mark.parametrize("encoding", ["koi8-r", "iso-8859-5", "shift_jis", "cp866"])
def test_a_declared_encoding_that_cannot_be_chosen_is_read(encoding):
    assert parsed(f'<?xml version="1.0" encoding="{encoding}"?><a>Письмо</a>'.encode(encoding)).text == "Письмо"


def test_a_chosen_encoding_overrules_the_declaration(settings):
    settings.LANGUAGE_CODE = "en"
    content = '<?xml version="1.0" encoding="UTF-8"?>\n<a>\nDvořák</a>'.encode("cp1250")
    assert parsed(content, encoding="cp1250").text == "\nDvořák"
    with pytest.raises(Refused, match=r"Line 3 cannot be read as UTF-8.*--encoding"):
        parsed(content, encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_entities_do_not_multiply_in_any_encoding(encoding):
    subset = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    content = f'<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE a [<!ENTITY e0 "x">{subset}]><a b="&e9;">&e9;</a>'
    root = parsed(content.encode(encoding))
    assert (root.get("b"), root.text) == ("&e9;", "&e9;")


def test_blank_lines_before_the_declaration_keep_line_numbers():
    assert parsed(b'\r\n\n<?xml version="1.0"?>\n<a/>').sourceline == 4


def test_entities_are_neither_fetched_nor_expanded(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("Geheim")
    subset = f'<!ENTITY file SYSTEM "{secret.as_uri()}"><!ENTITY own "Geheim">'
    content = f'<!DOCTYPE a SYSTEM "a.dtd" [{subset}]><a b="&own;">&file; &own; &auml;<![CDATA[&auml;]]></a>'
    source = XmlSource(BytesIO(content.encode()))
    ((_event, root),) = source.events()
    assert (root.get("b"), root.text) == ("&own;", "&file; &own; ä&auml;")
    assert source.entities == {"file", "own"}


def test_a_dtd_is_never_read(tmp_path):
    (dtd := tmp_path / "a.dtd").write_text('<!ATTLIST a b CDATA "Geheim"> <broken')
    subset = f'<!ENTITY % outer SYSTEM "{dtd.as_uri()}"> %outer;'
    assert parsed(f'<!DOCTYPE a SYSTEM "{dtd.as_uri()}" [{subset}]><a/>'.encode()).get("b") is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"Titel;Datum", "not an XML file"),
        (b"<a>\n<b>text", "cut off: it ends in line 2"),
        (b"<a>\n\n<b></a>", "Line 3: the file is not well-formed"),
        (b"<a>\nGr\xf6\xdfe</a>", "Line 2 cannot be read as UTF-8.*--encoding"),
        (b'<?xml version="1.0" encoding="runes"?><a>\xf6</a>', "Line 1 cannot be read as UTF-8"),
        (b'<?xml version="1.0" encoding="UTF-8"?><a>' + b"Gr\xfc\xdfe aus K\xf6ln " * 500, "Line 1 cannot be read"),
        (b"<a>" * 300 + b"</a>" * 300, "nested more than 256"),
    ],
)
def test_a_refusal_names_cause_and_line(settings, content, message):
    settings.LANGUAGE_CODE = "en"
    with pytest.raises(Refused, match=message):
        parsed(content)


def test_a_file_past_the_limit_is_refused():
    with pytest.raises(Refused, match="1 MB"):
        parsed(b"<a>" + b"<b/>" * 300_000, largest=1 << 20)


def test_the_bundled_schema_finds_faults():
    ((line, message),) = schema_faults(ead_schema(), parsed(b'\n<ead xmlns="urn:isbn:1-931666-22-9"/>'))
    assert line == 2 and "eadheader" in message


def test_further_schemas_are_optional(settings, shared):
    settings.KONVOLUT_SCHEMAS = ""
    assert further_schema("oai/oai_dc.xsd") is None
    settings.KONVOLUT_SCHEMAS = shared / "schemas"
    for name in ("oai/oai_dc.xsd", "ead-ddb/EAD_DDB_1.2_Findbuch_XSD1.0.xsd", "eac-cpf/cpf-2010-revised.xsd"):
        assert schema_faults(further_schema(name), parsed(b"<a/>"))
