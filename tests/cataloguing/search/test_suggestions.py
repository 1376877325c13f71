"""“Did you mean …”. All people here are fictional."""

import pytest
from django.test import Client
from django.urls import reverse

from core.models import Institution
from tests.cataloguing.search.pages import PUBLIC, STAFF, Found
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


def similar(client, text):
    offer = client.get(reverse("authority:picker"), {"q": text, "kinds": "person"}).json()
    assert not any(option["close"] for option in offer.get("similar", ()))
    return [option["name"] for option in offer.get("similar", ())]


@pytest.fixture
def people(collection):
    names = ("Quellmann, Gerhart", "Gerhard, Udo", "Meyer, Ida", "Clausewald, Eva")
    records = [make_record(name) for name in names]
    for writer, addressee in zip(records, [*records[1:], records[0]], strict=True):
        make_unit(collection, "Brief", dates="1921", actors=[link(writer, "Verfasser"), link(addressee, "Adressat")])
    make_unit(collection, "Tagebücher des Zöllners")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Quelmann", "Quellmann"),
        ("Qeullman", "Quellmann"),
        ("Klausewald", "Clausewald"),
        ("Maier", "Meyer"),
        ("Gerhard Clausewalt", None),
        ("Ida Maier 1921", "Ida Meyer 1921"),
        ("Quelmann Klausewald", "Quellmann Clausewald"),
        ('"Gerhard Quellmann"', '"Gerhart Quellmann"'),
        ("Quelmann -Foto", "Quellmann -Foto"),
        ("Zölners", "Zöllners"),
        ("Xylophon", None),
    ],
)
def test_a_misspelt_word_gets_the_spelling_that_finds_something(search, people, typed, meant):
    assert search(q=typed).suggestions == ([meant] if meant else [])


def test_both_names_of_a_search_for_letters_are_respelt_and_its_filters_stay(search, people):
    found = search(modus="briefe", absender="Maier", empfaenger="Klausewald", von=1920)
    assert found.suggestions == ["Meyer · Clausewald"]
    respelt = found.follow("Meyer")
    assert (respelt.count, respelt.main.xpath(".//*[@name='von']/@value")) == (1, ["1920"])
    assert search(modus="briefe", absender="Meyer", von=1990).suggestions == []


def hide_in(way, collection, name):
    """The name is then known in the house only."""
    match way:
        case "internal unit":
            actors = [link(make_record(name, is_incidental=True))]
            make_unit(collection, f"Brief von {name}", audience="internal", actors=actors)
        case "internal statement":
            actors = [link(make_record(name, is_incidental=True), internal=True)]
            make_unit(collection, "Brief", notes=[{"text": name, "internal": True}], actors=actors)
        case "withdrawn record":
            make_unit(collection, "Brief", actors=[link(make_record(name, is_publishable=False))])
        case "internal variant":
            record = make_record("Anders, Udo", elements={"variant_names": [{"text": name, "internal": True}]})
            make_unit(collection, "Brief", actors=[link(record)])


@pytest.mark.parametrize("way", ["internal unit", "internal statement", "withdrawn record", "internal variant"])
def test_what_is_not_public_is_never_suggested_and_changes_no_suggestion(collection, archivist_client, way):
    make_unit(collection, "Karte", actors=[link(make_record("Geheimbach, Ida"), "Verfasser")])

    def for_visitors():
        pages = [(PUBLIC, "q"), (PUBLIC, "name"), (PUBLIC, "absender"), ("/katalog/namen/", "q")]
        texts = ("Geheimbuhc", "Geheimbuch", "Geheimbu", "Gerd Geheimbuck")
        return [Found(Client(), page, **{field: text}).texts(".") for page, field in pages for text in texts]

    before = for_visitors()
    assert "Meinten Sie … Geheimbach" in before[0][0]
    hide_in(way, collection, "Geheimbuch, Gerd")
    assert for_visitors() == before
    assert Found(archivist_client, STAFF, q="Geheimbuhc").suggestions == ["Geheimbuch"]


def test_an_account_gets_no_suggestion_from_what_another_institution_keeps_hidden(archivist_client, make_user):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    make_record("Geheimbuch, Gerd", is_publishable=False, institution=elsewhere)
    make_record("Offenbuch, Ida", institution=elsewhere)
    keeper = Client()
    keeper.force_login(make_user("archivist", "keeper", elsewhere))
    assert [similar(client, "Geheimbuck") for client in (archivist_client, keeper)] == [[], ["Geheimbuch, Gerd"]]
    assert similar(archivist_client, "Ofenbuch, Ida") == ["Offenbuch, Ida"]
    for page, field in (("/normdaten/", "q"), (STAFF, "absender")):
        found = [Found(client, page, **{field: "Geheimbuck"}).suggestions for client in (archivist_client, keeper)]
        assert found == [[], ["Geheimbuch"]]


def test_the_picker_proposes_no_other_spelling_for_a_name_that_it_knows(archivist_client):
    for name in ("Meyer, Ida", "Maier, Ida"):
        make_record(name)
    assert similar(archivist_client, "Meyer, Ida") == []
    assert similar(archivist_client, "Mayr, Ida") == []
    assert similar(archivist_client, "Meier, Ida") == ["Maier, Ida", "Meyer, Ida"]
