import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Institution
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database

LIST, NEW = reverse("cataloguing:collections"), reverse("cataloguing:new_collection")


def test_the_list_shows_own_collections_in_natural_order(archivist_client, institution, collection):
    for number in (10, 2):
        add_collection(institution, described(f"Sammlung {number}", shelfmark=f"NL {number}"), by=SYSTEM)
    add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)
    make_unit(collection, "Brief")
    rows = archivist_client.get(LIST).context["rows"]
    assert [(unit.shelfmark, size) for unit, size, _hidden in rows] == [("NL 1", 1), ("NL 2", 0), ("NL 10", 0)]
    filtered = archivist_client.get(LIST, {"q": "erna"})
    assertContains(filtered, "Nachlass Erna Muster")
    assertNotContains(filtered, "Sammlung 10")


def test_a_new_collection_gets_its_creator_and_arrangement_in_one_change_set(archivist_client):
    house = make_record("Musterverlag", "body")
    before = ChangeSet.objects.count()
    form = PageForm(archivist_client.get(NEW)).type("title", "Verlagsarchiv").type("actors", house.pk, "record")
    form.send(archivist_client, NEW, arrangement="publishers")
    collection = Unit.objects.collections().get()
    assert (collection.audience, collection.description["actors"]) == ("internal", [link(house, "Bestandsbildner")])
    assert titles_in(Unit.objects.get(title="2 Unterlagen des operativen Geschäfts"))[:2] == ["Verträge", "Lektorat"]
    assert (len(titles_in(collection)), ChangeSet.objects.count()) == (2, before + 1)


def test_the_creator_may_be_left_out(archivist_client):
    PageForm(archivist_client.get(NEW)).type("title", "Nachlass").send(archivist_client, NEW)
    collection = Unit.objects.collections().get()
    assert (collection.audience, "actors" in collection.description) == ("internal", False)
    assert titles_in(collection) == ["Werke", "Korrespondenzen", "Lebensdokumente", "Sammelstücke"]
