"""Each element is in each format, or the format says that it has no place for it."""

import re
from pathlib import Path

import pytest

from cataloguing.description.elements import ELEMENTS, PRIVATE_ELEMENTS
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from exports.deliveries.targets import TARGETS
from exports.formats.ead.mapping import IN_DID, IN_HEADER, IN_PHYSDESC, LINKS, OWN_FORM, PROSE
from tests.makers import make_unit
from tests.targets import give_settings, made, pdf_text, statements_for_every_element

MARKS = {name: f"Qx{number}z" for number, name in enumerate(ELEMENTS)} | {"closure": "2998"}


@pytest.mark.parametrize("name", ["kalliope", "full", "ddb", "marc", "pdf"])
def test_an_element_is_written_or_listed_as_having_no_place(collection, name):
    give_settings()
    statements = statements_for_every_element(MARKS.get, make_unit(collection, MARKS["enclosures"]))
    statements["related_units"][0]["unit"] = make_unit(collection, MARKS["related_units"]).identifier
    statements["holder"][0]["isil"] = "DE-1a"
    edit_unit(collection, statements, by=SYSTEM)
    target, content = TARGETS[name], made(name, collection)
    text = pdf_text(content) if name == "pdf" else content.decode()
    missing = {element for element in statements if MARKS[element] not in text}
    # Kalliope's list also has what is written but not read, and the DDB's has not what goes into the Tektonik.
    listed = target.no_place | (set() if target.is_internal else PRIVATE_ELEMENTS)
    expected = {"kalliope": {"tectonics", "location"}, "ddb": listed | {"tectonics"}}.get(name, listed)
    assert missing == expected & statements.keys()


def test_the_ead_mapping_and_the_manual_have_each_element():
    manual = (Path(__file__).parents[3] / "docs/formats/README.md").read_text(encoding="utf-8")
    assert (IN_DID | IN_PHYSDESC | PROSE | LINKS | OWN_FORM | IN_HEADER).keys() == ELEMENTS.keys()
    assert re.findall(r"^\| (?:D-\d+|–) \| `(\w+)`", manual, re.MULTILINE) == list(ELEMENTS)
