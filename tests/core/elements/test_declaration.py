"""What the tables of elements have to keep to."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import Statement, Value


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
@pytest.mark.parametrize(
    ("store", "elements", "name"),
    [
        ("cataloguing.store.rows", ELEMENTS, "position"),
        ("cataloguing.store.rows", ELEMENTS, "level"),
        ("authority.store.states", RECORD_ELEMENTS, "gnd_id"),
        ("authority.store.states", RECORD_ELEMENTS, "from_gnd"),
    ],
)
def test_the_store_does_not_load_with_such_an_element(monkeypatch, store, elements, name):
    runpy.run_module(store)
    monkeypatch.setitem(elements, name, ELEMENTS["notes"])
    with pytest.raises(ImproperlyConfigured, match=name):
        runpy.run_module(store)


def test_the_type_of_a_statement_has_every_part():
    types = {Value.RECORD: int, Value.TERMS: list[str], Value.FLAG: bool}
    parts = [part for table in (ELEMENTS, RECORD_ELEMENTS) for element in table.values() for part in element.parts]
    assert {(part.name, types.get(part.value, str)) for part in parts} <= Statement.__annotations__.items()
