"""What the server does for the save protocol."""

import pytest
from django.test import Client
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import delete_accession, delete_contact, save_accession
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.forms import PageForm
from tests.makers import make_unit

SCRIPTED = {"HX-Request": "true", "HX-Target": "workspace"}


def shelfmarks():
    return dict(Unit.objects.exclude(parent=None).values_list("title", "shelfmark"))


@pytest.mark.parametrize(("route", "query"), [("new_letter", {}), ("new_unit", {"stufe": "item"})])
def test_an_untouched_proposal_is_settled_on_saving(archivist_client, collection, route, query):
    address = reverse(f"cataloguing:{route}", args=[collection.pk], query=query)
    mine, hers, typed = (PageForm(archivist_client.get(address)) for _ in range(3))
    assert mine.typed("shelfmark") == hers.typed("shelfmark") == "NL 1/1"
    mine.type("title", "Meiner").send(archivist_client, address)
    hers.type("title", "Ihrer").send(archivist_client, address)
    typed.type("title", "Getippt").type("shelfmark", "NL 1/7").send(archivist_client, address)
    assert shelfmarks() == {"Meiner": "NL 1/1", "Ihrer": "NL 1/2", "Getippt": "NL 1/7"}


def test_an_extent_that_was_not_understood_is_saved_with_a_warning(archivist_client, collection):
    address = reverse("cataloguing:new_letter", args=[collection.pk])
    saved = PageForm(archivist_client.get(address)).type("extent", "2 Br., 3 Billets").send(archivist_client, address)
    assert "„3 Billets“" in archivist_client.get(saved.url).text
    assert Unit.objects.get(parent=collection).description["extent"] == [{"text": "2 Br., 3 Billets"}]


def test_what_was_typed_during_the_first_save_changes_that_letter(archivist_client, collection):
    address = reverse("cataloguing:new_letter", args=[collection.pk])
    saved = PageForm(archivist_client.get(address)).type("extent", "1 Br.").send(archivist_client, address, SCRIPTED)
    address = saved["Konvolut-Saved"]
    PageForm(archivist_client.get(address)).type("extent", "1 Br., 2 Kt.").send(archivist_client, address)
    letter = Unit.objects.get(parent=collection)
    assert letter.title.startswith("1 Brief und 2 Karten von")
    assert (letter.level, letter.shelfmark, len(letter.description["resource_types"])) == ("file", "NL 1/1", 2)


def test_what_was_deleted_leads_to_the_trash_of_its_own_institution(archivist_client, make_user, collection):
    file = make_unit(collection, "Mappe", "file")
    letter = make_unit(file, "Brief")
    accession = save_accession(
        Accession(institution=collection.institution), {"content": "Kisten"}, by=SYSTEM, new_contact="Erben"
    )
    addresses = {
        one.get_absolute_url(): str(top) for one, top in ((letter, file), (accession,) * 2, (accession.contact,) * 2)
    }
    delete_units([file], by=SYSTEM)
    delete_accession(accession, by=SYSTEM)
    delete_contact(accession.contact, by=SYSTEM)
    stranger = Client()
    stranger.force_login(make_user("archivist", "fremd", Institution.objects.create(isil="DE-2b", name="Andere")))
    for address, label in addresses.items():
        page = archivist_client.get(address)
        assert page.status_code == 404
        assert label in archivist_client.get(page.context["trash"]).context["request"].GET["q"]
        assert "Papierkorb." not in stranger.get(address).text
