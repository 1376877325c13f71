"""An element cannot take the name of a column."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from cataloguing.description.elements import ELEMENTS


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
@pytest.mark.parametrize(
    ("store", "elements", "name"),
    [
        ("cataloguing.store.rows", ELEMENTS, "position"),
        ("cataloguing.store.rows", ELEMENTS, "level"),
        ("authority.store.records", RECORD_ELEMENTS, "gnd_id"),
        ("authority.store.records", RECORD_ELEMENTS, "from_gnd"),
    ],
)
def test_the_store_does_not_load_with_such_an_element(monkeypatch, store, elements, name):
    runpy.run_module(store)
    monkeypatch.setitem(elements, name, ELEMENTS["notes"])
    with pytest.raises(ImproperlyConfigured, match=name):
        runpy.run_module(store)
