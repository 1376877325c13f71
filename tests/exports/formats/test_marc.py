import pytest

from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.makers import described, link, make_record, make_unit
from tests.targets import CC0, found, give_settings, made, marc_records


@pytest.mark.parametrize("target", ["marc", "marc-iso2709"])
def test_parts_link_to_their_parent_and_names_have_numbers_and_relator_codes(collection, target):
    kubin = make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365")
    others = [link(make_record("Piper-Verlag", "body"), "Adressatin"), link(make_record("Homer"), "Behandelte Person")]
    file = make_unit(collection, "Briefe", "file", dates="1920-1925")
    make_unit(
        file, "Brief", dates="3.4.1921", languages="Deutsch", actors=[*others, link(kubin, "Verfasser", "Illustrator")]
    )
    whole, part, letter = marc_records(made(target, collection))
    assert [str(record.leader)[6:10] for record in (whole, part, letter)] == ["pcaa", "pdaa", "tmaa"]
    assert [record["008"].data[6:15] for record in (whole, part, letter)] == ["nuuuuuuuu", "i19201925", "e19210403"]
    assert (letter["008"].data[35:38], letter["041"]["a"]) == ("ger", "ger")
    assert letter["773"]["w"] == f"({part['003'].data}){part['001'].data}"
    assert (
        str(letter["100"]) == "=100  1\\$aKubin, Alfred$d1877-1959$eVerfasser$eIllustrator$4aut$4ill$0(DE-588)118567365"
    )
    assert (letter["710"]["4"], letter["600"]["a"], letter["600"].indicator1) == ("rcp", "Homer", "0")


def test_over_long_fields_are_split_and_nothing_is_cut(collection):
    text, title = " ".join(f"Wört{number}" for number in range(4000)), "ü" * 7000
    edit_unit(collection, described(title, contents=text), by=SYSTEM)
    (record,) = marc_records(made("marc-iso2709", collection))
    assert " ".join(field["a"] for field in record.get_fields("520")) == text
    assert record["245"]["a"] + record["500"]["a"].removeprefix("Fortsetzung von 245 $a: ") == title


def test_a_record_too_long_for_iso_2709_is_reported_and_still_goes_out_as_marcxml(collection):
    edit_unit(collection, described(contents="Wort " * 21_000), by=SYSTEM)
    assert found("marc-iso2709", collection)["record_too_long"][0].unit.pk == collection.pk
    (record,) = marc_records(made("marc", collection))
    assert sum(field["a"].count("Wort") for field in record.get_fields("520")) == 21_000


def test_the_ddbs_record_of_the_whole_needs_a_copy_and_its_rights(collection):
    assert "no_copy" in found("marc-ddb", collection)
    make_unit(collection, "Nicht digitalisiert", dates="1900")
    make_unit(
        collection, "Tagebuch", dates="1921", languages="Latein", digital_copies=[{"url": "https://example.org/1"}]
    )
    assert found("marc-ddb", collection)["no_rights"][0].rule.is_error
    give_settings()
    whole, part = marc_records(made("marc-ddb", collection, address=""))
    assert [whole.leader[position] for position in (6, 7, 9, 19)] == ["a", "m", "a", "a"]
    fixed = whole["008"].data
    assert (whole["007"].data[0], fixed[6:15], fixed[23], fixed[35:38]) == ("t", "d19001921", "o", "lat")
    mandatory = [
        whole[tag][code]
        for tag, code in (("041", "a"), ("336", "b"), ("533", "c"), ("540", "u"), ("655", "a"), ("856", "u"))
    ]
    assert mandatory == ["lat", "txt", "Musterarchiv", CC0, "Archivgut", "https://example.org/1"]
    assert (part.leader[19], part["830"]["w"]) == ("b", f"(DE-MUS-000001){collection.identifier}")
