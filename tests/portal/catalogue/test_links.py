"""A link between a unit and a record, from the unit's form to both public pages."""

from lxml import html

from tests.forms import PageForm
from tests.makers import link, make_record, make_unit
from tests.portal.catalogue.pages import address_of, hits, texts


def test_requirement_7_a_link_stands_at_its_proper_place_in_the_units_form(archivist_client, collection):
    kinds = {"actors": "person", "places": "place", "subjects": "subject", "resource_types": "genre"}
    records = {element: make_record(f"Name {kind}", kind) for element, kind in kinds.items()}
    unit = make_unit(collection, "Brief", **{element: [link(record)] for element, record in records.items()})
    page = html.fromstring(archivist_client.get(unit.get_absolute_url()).text)
    for element, record in records.items():
        assert str(record.pk) in page.xpath(f"//*[@id='element-{element}']//input[contains(@name, '.record')]/@value")


def test_requirement_23_a_link_is_entered_once_and_shows_on_both_sides(archivist_client, visit, collection):
    unit, wolf = make_unit(collection, "Brief"), make_record("Wolf")
    form = PageForm(archivist_client.get(unit.get_absolute_url())).type("actors", wolf.pk, "record")
    form.type("actors", ["Adressat"], "roles").send(archivist_client, unit.get_absolute_url())
    assert texts(visit(address_of(unit)), ".//*[@id='deskriptoren']//dd") == ["Wolf Adressat"]
    assert hits(page := visit(address_of(wolf))) == ["Brief"]
    assert [text.split()[-1] for text in texts(page, ".//*[@id='rollen']//li")] == ["1", "1"]
