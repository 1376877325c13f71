from lxml import etree

from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from exports.formats.common import code_lists
from exports.formats.ddb.frame import XML_ID, id_of
from tests.makers import link, make_record, make_unit
from tests.targets import ADDRESS, CC0, found, give_settings, made, select


def test_a_letter_fills_the_fields_of_the_profile(collection):
    give_settings()
    kubin = make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365")
    letter = make_unit(
        collection,
        "Brief",
        shelfmark="NL 1/1",
        identifiers=[{"text": "K 7", "kind": "Frühere Signatur"}],
        dates=[{"text": "3.4.1921"}, {"text": "nach 1945"}],
        actors=[link(kubin, "Verfasser"), link(make_record("Piper-Verlag", "body"), "Adressat")],
        resource_types=[link(make_record("Fotografie", "genre"))],
        languages=[{"code": "ger"}, {"text": "Schweizerdeutsch", "code": "gsw"}],
        closure=[{"until": "2900"}],
        digital_copies=[
            {"url": "https://example.org/ä 1.jpg", "rights": "https://creativecommons.org/licenses/by/4.0/"}
        ],
    )
    content = made("ddb", collection)
    for path, expected in {
        "e:did/e:unitid/text()": ["NL 1/1", "K 7"],
        "e:did/e:unitdate/@normal": ["1921-04-03"],
        "e:did/e:origination[@label='Verfasser']/e:name/@authfilenumber": ["118567365"],
        "e:index//e:persname[@source='GND'][@role='Verfasser']/text()": ["Kubin, Alfred (1877-1959)"],
        "e:index//e:corpname[not(@source)]/@role": ["Adressat"],
        "e:did/e:physdesc/e:genreform/@normal": ["Bilder"],
        "e:did//e:language/@langcode": ["ger"],
        "e:accessrestrict/e:p/text()": ["Gesperrt bis 31.12.2900"],
        "e:daogrp//e:genreform/text()": ["BILD"],
        "e:daogrp/e:daoloc[@xlink:role='image_full']/@xlink:href": ["https://example.org/%C3%A4%201.jpg"],
        "e:userestrict[@type='dao']//e:extref/text()": ["CC BY 4.0"],
        "e:otherfindaid/e:extref/@xlink:href": [f"{ADDRESS}/katalog/einheit/{letter.identifier}/"],
    }.items():
        assert select(content, f"//e:c[@level='file']/{path}") == expected
    assert select(content, "//e:archdesc/e:userestrict[@type='ead']//@xlink:href") == [CC0]
    assert set(found("ddb", collection)) == {"unknown_code", "open_date"}


def test_levels_follow_the_profile_and_the_tektonik_has_the_findbuchs_id(collection):
    give_settings()
    edit_unit(collection, {"biography": [{"text": "<p>Ein <em>Leben</em></p>"}]}, by=SYSTEM)
    part = make_unit(collection, "Teil", "fonds")
    make_unit(make_unit(part, "Loser Brief"), "Beilage")
    content = made("ddb", collection)
    assert select(content, "//e:c/@level") == ["collection", "class", "file", "item"]
    assert select(content, "string(//e:scopecontent[@encodinganalog='Einleitung']/e:p)") == "Ein Leben"
    in_tektonik = select(made("ddb-tectonics", collection), "//e:c[@level='file']/@id")
    assert in_tektonik == select(content, "//e:eadid/text()") == [collection.identifier]
    assert set(found("ddb", part)) == {"not_a_collection"}


def test_identifiers_that_are_no_xml_ids_stay_apart():
    ids = {id_of(identifier) for identifier in ("1/2", "1:2", "_1_2")}
    assert len(ids) == 3 and all(map(XML_ID.fullmatch, ids))


def test_the_lists_of_codes_are_those_of_the_schema(shared):
    schema = etree.parse(shared / "schemas/ead-ddb/EAD_DDB_1.2_Findbuch_XSD1.1.xsd")
    for name, ours in (
        ("langcode", code_lists.LANGUAGES),
        ("scriptcode", code_lists.SCRIPTS),
        ("am.role.recordtype", code_lists.RECORD_TYPES.values()),
    ):
        assert set(schema.xpath(f"//*[@name='{name}']//@value")) == set(ours)
