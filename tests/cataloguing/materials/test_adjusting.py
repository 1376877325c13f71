"""An institution's own forms and shared templates."""

import pytest
from django.urls import reverse

from cataloguing.materials.choosing import Materials
from cataloguing.materials.kinds import LETTER, PHOTOGRAPH
from cataloguing.models.preferences import UnitTemplate
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.adjust_forms import adjust_form
from cataloguing.operations.keep_preferences import keep_template
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.forms import PageForm
from tests.makers import make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def other(db):
    return Institution.objects.create(isil="DE-2", name="Anderes Archiv")


def test_a_form_is_adjusted_reset_and_both_can_be_undone(client, make_user, collection, other):
    client.force_login(make_user("administrator"))
    pk = collection.institution_id
    url = reverse("cataloguing:layout", args=[pk, "photograph"])
    form, last = PageForm(client.get(url)), len(PHOTOGRAPH.layout)
    form.type("fields", "condition", row=last).type("fields", "8", "kind").type("types", "Plakat")
    assert form.send(client, url).status_code == 302
    adjusted = PHOTOGRAPH.layout | {"title": 8, "condition": 6}
    assert list(Materials(pk).layout(PHOTOGRAPH).items()) == list(adjusted.items())
    assert Materials(pk).kind_named("item", "Plakat").material is PHOTOGRAPH
    assert Materials(other.pk).layout(PHOTOGRAPH) == PHOTOGRAPH.layout
    assert "angepasst" in client.get(reverse("cataloguing:layouts")).text

    client.post(reverse("cataloguing:reset_layout", args=[pk, "photograph"]))
    assert Materials(pk).layout(PHOTOGRAPH) == PHOTOGRAPH.layout
    assert (
        "Erhaltungszustand (6/12)" in client.get(reverse("core:change_set", args=[ChangeSet.objects.first().pk])).text
    )
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert Materials(pk).layout(PHOTOGRAPH) == adjusted


@pytest.mark.parametrize(
    ("fields", "types", "message"),
    [
        ([("dates", 6)], [], "Titel"),
        ([("title", 6), ("box", 2), ("box", 3)], [], "„Kasten“ steht zweimal"),
        ([("title", 13)], [], "Auswahl"),
        ([("title", 6), ("unmapped", 6)], [], "Auswahl"),
        ([("title", 6)], ["plakat"], "führt schon zum Formular „Fotografie“"),
    ],
)
def test_refusals(collection, fields, types, message):
    adjust_form(collection.institution, PHOTOGRAPH, [("title", 12)], ["Plakat"], by=SYSTEM)
    with pytest.raises(Refused, match=message):
        adjust_form(collection.institution, LETTER, fields, types, by=SYSTEM)


def test_only_its_administrators_adjust_an_institutions_forms(client, make_user, collection, archivist, other):
    stranger = make_user("administrator", "otto", other)
    for user in (archivist, stranger):
        with pytest.raises(Forbidden):
            adjust_form(collection.institution, LETTER, [("title", 12)], by=user)
    client.force_login(stranger)
    assert client.get(reverse("cataloguing:layout", args=[collection.institution_id, "letter"])).status_code == 404


def test_a_letter_can_be_added_with_a_form_that_has_lost_its_usual_fields(archivist_client, collection):
    adjust_form(collection.institution, LETTER, [("title", 12), ("dates", 6)], by=SYSTEM)
    url = reverse("cataloguing:new_letter", args=[collection.pk])
    PageForm(archivist_client.get(url)).type("dates", "1921").send(archivist_client, url)
    assert collection.children.get().title == "Brief von Unbekannt an Unbekannt"


def test_a_shared_template_serves_the_institution_alone(client, make_user, collection, archivist, other):
    unit = make_unit(collection, "Muster", extent="1 Bl.")
    shared, own = (keep_template("Blatt", unit, ["extent"], by=archivist, is_shared=one) for one in (True, False))
    client.force_login(make_user("trainee"))

    def extent_from(template, parent=collection):
        page = client.get(reverse("cataloguing:new_unit", args=[parent.pk]), {"vorlage": template.pk})
        return PageForm(page).typed("extent")

    assert (extent_from(shared), extent_from(own)) == ("1 Bl.", "")
    client.post(reverse("cataloguing:unit_templates", args=[unit.pk]), {"drop": shared.pk})
    assert list(UnitTemplate.objects.all()) == [own]
    assert "Umfang: 1 Bl." in client.get(reverse("core:change_set", args=[ChangeSet.objects.first().pk])).text
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert extent_from(shared) == "1 Bl."

    client.force_login(make_user("archivist", "otto", other))
    assert extent_from(shared, add_collection(other, {"title": [{"text": "Fremd"}]}, by=SYSTEM)) == ""
