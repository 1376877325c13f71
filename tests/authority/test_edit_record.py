import pytest
from django.urls import reverse

from authority.elements import ELEMENTS
from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.edit_record import edit_record
from cataloguing import gate
from core.errors import Forbidden, Refused
from core.history.undo import redo, undo
from core.models import ChangeSet
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit


def offered(client, url):
    return {section.element.name for section in client.get(url).context["form"].sections}


def new(kind):
    return reverse("authority:add_record", args=[kind])


def editing(record):
    return reverse("authority:edit_record", args=[record.pk])


def test_requirement_1_one_form_offers_every_isaar_element(archivist_client):
    numbers = {ELEMENTS[name].number for kind in ("person", "body") for name in offered(archivist_client, new(kind))}
    assert numbers >= {*(f"5.1.{n}" for n in range(2, 7)), *(f"5.2.{n}" for n in range(1, 9)), "5.4.3", "5.4.8"}
    assert "legal_status" not in offered(archivist_client, new("person"))


def test_requirement_2_a_place_in_one_form_that_keeps_what_was_typed(curator_client):
    country = make_record("Schweiz", "place")
    url = f"{new('place')}?unter={country.pk}"
    form = PageForm(curator_client.get(url)).type("name", "Bern").type("variant_names", "Berne")
    form.type("coordinates", "146,95", "latitude").type("coordinates", "7,45", "longitude")
    refused = form.send(curator_client, url)
    assert refused.status_code == 422
    PageForm(refused).type("coordinates", "46,95", "latitude").send(curator_client, url)
    place = country.children.get()
    assert place.description["variant_names"] == [{"text": "Berne"}]
    assert place.description["coordinates"] == [{"latitude": "46.95", "longitude": "7.45"}]
    assert (place.is_linkable, place.is_publishable, place.is_controlled) == (True, True, False)


def test_requirement_4_a_record_is_kept_out_of_the_catalogue_even_by_an_older_form(archivist_client):
    record = make_record("Muster, Erna")
    older, form = (PageForm(archivist_client.get(editing(record))) for _copy in range(2))
    del form.data["is_publishable"]
    form.send(archivist_client, editing(record))
    assert older.type("occupations", "Malerin").send(archivist_client, editing(record)).status_code == 302
    assert Record.objects.get().description["occupations"] == [{"text": "Malerin"}]
    assert not gate.public_records().exists()


def test_hidden_fields_go_from_the_form_unless_they_are_filled(curator_client, institution):
    curator_client.post(reverse("authority:hidden_fields"), {"institution": institution.pk, "shown": ["existence"]})
    assert offered(curator_client, new("person")) == {"name", "existence"}
    record = make_record("Muster, Erna", elements={"occupations": "Malerin"})
    assert offered(curator_client, editing(record)) == {"name", "existence", "occupations"}


def test_a_controlled_record_is_closed_to_others_also_by_undo(archivist, curator):
    record = edit_record(make_record("Muster, Erna"), described(occupations="Malerin"), by=archivist)
    own_edit = ChangeSet.objects.first()
    with pytest.raises(Forbidden):
        edit_record(record, {}, by=archivist, is_controlled=True)
    edit_record(record, {}, by=curator, is_controlled=True)
    for change_set in (ChangeSet.objects.first(), own_edit):
        with pytest.raises(Forbidden):
            undo(change_set, by=archivist)
    with pytest.raises(Forbidden):
        edit_record(record, described(name="Anders"), by=archivist)


def test_a_trainee_publishes_nothing(make_user):
    trainee = make_user("trainee")
    record = add_record("person", described(name="Muster", sources=[{"text": "Akte", "internal": True}]), by=trainee)
    assert not gate.public_records().exists()
    with pytest.raises(Forbidden):
        edit_record(record, {}, by=trainee, is_incidental=False)
    with pytest.raises(Forbidden):
        edit_record(record, described(sources="Akte"), by=trainee)
    edit_record(record, {}, by=trainee, is_publishable=False)
    with pytest.raises(Forbidden):
        undo(ChangeSet.objects.first(), by=trainee)


def test_a_reader_gets_no_form(client, make_user):
    client.force_login(make_user("reader"))
    record = make_record("Muster, Erna")
    assert {client.get(url).status_code for url in (new("person"), editing(record))} == {403}
    assert editing(record) not in client.get(record.get_absolute_url()).text


def test_a_linked_actor_becomes_another_actor_but_no_place(collection):
    record = make_record("Insel-Verlag")
    make_unit(collection, "Brief", actors=[link(record, "Verfasser")])
    assert edit_record(record, {}, by=None, kind="body").kind == "body"
    with pytest.raises(Refused, match="Insel-Verlag"):
        edit_record(record, {}, by=None, kind="place")


def test_an_edit_that_ends_up_undone_does_not_keep_an_incidental_record(institution):
    record = make_record("Muster, Erna", is_incidental=True)
    creation = ChangeSet.objects.first()
    edit_record(record, described(sources="Akte"), by=None)
    edit = ChangeSet.objects.first()
    for step in (undo, redo, undo):
        step(edit, by=None)
    undo(creation, by=None)
    assert not Record.objects.exists()
