import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from authority.models import Record
from authority.operations.edit_record import edit_record
from cataloguing.description.letters import letter_title
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter, built_title
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.edit_letter import edit_letter
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from tests.forms import PageForm
from tests.makers import described, link, make_record, titles_in


@pytest.fixture
def between(db):
    kubin, piper = make_record("Kubin, Alfred"), make_record("Piper, Reinhard")
    return {"writers": [{"record": kubin.pk}], "addressees": [{"record": piper.pk}]}


@pytest.mark.parametrize(
    ("extent", "start"),
    [
        ("2 Bl.", "Brief"),
        ("3 Briefe, 5 Bl.", "3 Briefe"),
        ("1 Postkarte", "Postkarte"),
        ("1 E-Mail", "E-Mail"),
        ("3 Emails, 4 S.", "3 E-Mails"),
        ("2 Br. und 1 Telegramm (4 S.), beschädigt", "2 Briefe und 1 Telegramm"),
    ],
)
def test_the_title_counts_the_pieces(between, extent, start):
    assert letter_title(between | described(extent=extent)) == f"{start} von Alfred Kubin an Reinhard Piper"


def test_l2_the_title_names_nobody_who_is_unpublished(db):
    hidden, body = make_record("Geheim, Gerda", is_publishable=False), make_record("Piper, Verlag", "body")
    writers = [{"record": hidden.pk}, {"record": body.pk}]
    assert letter_title({"writers": writers}) == "Brief von N. N. und Piper, Verlag an Unbekannt"


def test_the_form_makes_the_unit_and_carries_over_the_pins(archivist_client, collection, between):
    address, place = reverse("cataloguing:new_letter", args=[collection.pk]), make_record("Zwickledt", "place")
    kubin, piper = (Record.objects.get(pk=links[0]["record"]) for links in between.values())
    form = PageForm(archivist_client.get(address)).type("writers", kubin.pk, "record").type("dates", "3.4.1921")
    form.type("addressees", piper.pk, "record").type("origins", place.pk, "record").type("extent", "2 Briefe")
    response = form.type("title", "veraltet").send(
        archivist_client, address, next=1, pin="writers", **{"title.proposed": "veraltet"}
    )
    letter = Unit.objects.get(parent=collection)
    assert (letter.title, letter.shelfmark, letter.missing) == (
        "2 Briefe von Alfred Kubin an Reinhard Piper",
        "NL 1/1",
        "languages",
    )
    assert letter.level == "file"
    assert letter.description["actors"] == [link(kubin, "Verfasser"), link(piper, "Adressat")]
    assert letter.description["places"] == [link(place, "Entstehungsort")]
    assert Record.objects.get(pk=letter.description["resource_types"][0]["record"]).gnd_id == "4008240-4"

    following = PageForm(archivist_client.get(response.url))
    assert (following.typed("writers", "record"), following.typed("addressees", "record")) == (str(kubin.pk), "")
    following.type("title", "Eigener Titel").type("shelfmark", "X 1").send(archivist_client, response.url)
    assert Unit.objects.get(title="Eigener Titel").shelfmark == "X 1"


def test_a_form_that_holds_only_the_proposed_shelfmark_is_refused(archivist_client, collection):
    address = reverse("cataloguing:new_letter", args=[collection.pk])
    assert PageForm(archivist_client.get(address)).send(archivist_client, address, next=1).status_code == 422
    assert not titles_in(collection)


def test_the_first_letter_can_be_undone_after_a_second(collection, between):
    add_letter(collection, between | described("Erster"), by=SYSTEM)
    first = ChangeSet.objects.latest("pk")
    add_letter(collection, between | described("Zweiter"), by=SYSTEM)
    undo(first, by=SYSTEM)
    assert titles_in(collection) == ["Zweiter"]
    assert Record.objects.filter(name="Brief").count() == 1


def types_of(letter):
    return [Record.objects.get(pk=link["record"]).name for link in letter.description["resource_types"]]


@pytest.mark.parametrize("kind", ["Postkarte", "Telegramm", "E-Mail"])
def test_an_extent_that_names_no_kind_leaves_type_and_title_alone(collection, between, kind):
    letter = add_letter(collection, between | described(extent=f"1 {kind}"), by=SYSTEM)
    letter = edit_letter(letter, described(extent="1 Bl."), by=SYSTEM)
    assert (types_of(letter), letter.title) == ([kind], f"{kind} von Alfred Kubin an Reinhard Piper")


def test_an_internal_extent_shows_in_neither_type_nor_title(collection, between):
    letter = add_letter(collection, between | {"extent": [{"text": "1 Telegramm", "internal": True}]}, by=SYSTEM)
    assert (types_of(letter), letter.title.split()[0]) == (["Brief"], "Brief")


def test_the_title_follows_a_public_resource_type(archivist_client, collection, between):
    card = make_record("Postkarte", "genre")
    letter = add_letter(collection, between | {"resource_types": [link(card)]}, by=SYSTEM)
    form = PageForm(archivist_client.get(letter.get_absolute_url())).type("extent", "1 Bl.")
    built = form.send(archivist_client, reverse("cataloguing:letter_title", args=[letter.pk])).json()
    assert (letter.title.split()[0], built["title"]) == ("Postkarte", letter.title)
    edit_record(card, {"name": [{"text": "Ansichtskarte"}]}, by=SYSTEM)
    assert reloaded(letter).title.startswith("Ansichtskarte von")
    hidden = edit_letter(reloaded(letter), {"resource_types": [link(card, internal=True)]}, by=SYSTEM)
    assert hidden.title.startswith("Brief von")


def test_an_imported_letter_shows_its_place_of_dispatch_and_gets_its_type(archivist_client, collection):
    sent_from = link(make_record("Frankfurt", "place"), "Absendeort")
    imported = {"actors": [link(make_record("Piper, Reinhard"), "Adressat")], "places": [sent_from]}
    letter = add_unit(collection, "item", imported | {"title": [built_title(imported)]}, by=SYSTEM)
    page = archivist_client.get(letter.get_absolute_url())
    assert page.context["form"].placeholders == {"resource_types": "Brief"}
    assert PageForm(page).typed("origins", "record") == str(sent_from["record"])
    PageForm(page).send(archivist_client, letter.get_absolute_url())
    assert (types_of(reloaded(letter)), reloaded(letter).description["places"]) == (["Brief"], [sent_from])


@pytest.mark.parametrize("method", ["get", "post"])
def test_a_page_reads_layouts_and_pins_once(archivist_client, collection, between, method):
    url = add_letter(collection, between, by=SYSTEM).get_absolute_url()
    form = PageForm(archivist_client.get(url)).type("dates", "1921")
    with CaptureQueriesContext(connection) as queries:
        form.send(archivist_client, url) if method == "post" else archivist_client.get(url)
    tables = ("cataloguing_formlayout", "cataloguing_pins")
    assert [sum(f'FROM "{table}"' in query["sql"] for query in queries) for table in tables] == [1, 1]
