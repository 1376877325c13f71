"""Statements of every element in their barest and their longest form, through every way out."""

import random

import pytest

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from authority.operations.edit_record import edit_record
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.elements.cleaning import clean_statements
from core.elements.declaration import Value
from core.errors import Invalid
from portal.interfaces.formats import OAI_FORMATS, UNIT_SCHEMAS
from tests.makers import make_record, make_unit

LONG = "".join(map(chr, random.Random(1).choices(range(0x20000, 0x2A000), k=1200)))
"""One word of four-byte letters that does not compress, and is more than a row of PostgreSQL's indexes holds."""


def candidates(element, part, text, unit):
    if part.value is Value.RECORD:
        return [make_record(f"{element.name} {text}", element.record_kinds[0]).pk]
    return {
        Value.UNIT: [unit.identifier],
        Value.CHOICE: [value for value, _label in part.choices],
        Value.LINK: [f"https://example.org/{text}"],
    }.get(part.value, [text, "0001", "1"])


def statements(element, text, unit):
    """Each essential part alone, and each other part beside the main one, as far as a form takes them."""
    values = {part.name: candidates(element, part, text, unit) for part in element.parts}
    taken, main = [], {}
    for part in sorted(element.parts, key=lambda part: part is not element.main):
        for value in values[part.name]:
            typed = ({} if part.essential else main) | {part.name: value}
            try:
                taken += clean_statements(element, [typed])
            except Invalid:
                continue
            main = main or typed
            break
    return taken


def descriptions(elements, text, unit):
    lists = {name: statements(element, text, unit) for name, element in elements.items() if not element.read_only}
    repeated = {name: found for name, found in lists.items() if elements[name].repeatable}
    single = {name: found for name, found in lists.items() if name not in repeated and found}
    for turn in range(max(map(len, single.values()))):
        yield repeated | {name: [found[turn % len(found)]] for name, found in single.items()}


@pytest.mark.parametrize("text", ["<&>", LONG], ids=["short", "long"])
def test_they_are_stored_shown_and_handed_out(collection, archivist_client, text):
    other, person = make_unit(collection, "Beilage"), make_record("Muster, Erna")
    for description in descriptions(ELEMENTS, text, other):
        edit_unit(make_unit(collection, "Brief"), description | {"closure": []}, by=SYSTEM)
    for description in descriptions(RECORD_ELEMENTS, text, other):
        edit_record(person, description, by=SYSTEM)
    last = Unit.objects.latest("pk")
    addresses = [
        *(f"/oai?verb=ListRecords&metadataPrefix={prefix}" for prefix in OAI_FORMATS),
        *(f"/sru?query=cql.allRecords=1&recordSchema={schema}" for schema in UNIT_SCHEMAS),
        "/sru/normdaten?query=cql.allRecords=1",
        "/api/v1/units",
        "/api/v1/records",
        last.get_absolute_url(),
        person.get_absolute_url(),
    ]
    for address in addresses:
        response = archivist_client.get(address)
        assert response.status_code == 200, address
        assert "<error " not in response.text
        assert "<diagnostic " not in response.text
    assert find_damage() == []
