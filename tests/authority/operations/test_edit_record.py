import pytest
from django.urls import reverse

from authority.description.elements import ELEMENTS
from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from authority.relations.roles import relations_of
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM, Right
from core.errors import Forbidden, Refused
from core.history.recording import changing
from core.history.undo import redo, undo
from core.models import ChangeSet
from tests.forms import PageForm
from tests.gnd import GOETHE
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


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
    form.send(archivist_client, editing(record), status="withdrawn")
    assert older.type("occupations", "Malerin").send(archivist_client, editing(record)).status_code == 302
    assert Record.objects.get().description["occupations"] == [{"text": "Malerin"}]
    assert not gate.public_records().exists()


def relating(prefix, role, other, **parts):
    return {f"{prefix}-{name}": value for name, value in ({"role": role, "other": other.pk} | parts).items()}


def test_requirement_1_number_and_relations_are_one_change_with_the_rest(curator_client, gnd):
    father = make_record("Goethe, Johann Caspar")
    form = PageForm(curator_client.get(new("person"))).type("occupations", "Minister")
    sent = {"gnd_id": f"(DE-588){GOETHE}"} | relating("relation", "parent", father, dates="31.2.1749")
    refused = form.send(curator_client, new("person"), **sent)
    assert (refused.status_code, Record.objects.count()) == (422, 1)
    assert list(refused.context["relations"].rows[0].errors) == ["dates"]
    PageForm(refused).send(curator_client, new("person"), **{"relation-dates": "ab 1749"})
    goethe = Record.objects.get(gnd_id=GOETHE)
    assert (goethe.name, goethe.description) == ("Goethe, Johann Wolfgang von", described(occupations="Minister"))
    assert [(one.role.label, one.name, one.dates) for one in relations_of(father.pk)] == [
        ("Kind", str(goethe), "ab 1749")
    ]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert (Record.objects.count(), relations_of(father.pk)) == (1, [])


def test_a_row_that_was_typed_in_during_its_save_stays_one_relation(archivist_client):
    karl, anna = make_record("Muster, Karl"), make_record("Muster, Anna")
    form = PageForm(archivist_client.get(new("person"))).type("name", "Muster, Erna")
    row = relating("relation", "parent", karl)
    url = form.send(archivist_client, new("person"), **row)["Konvolut-Saved"]
    sent = row | {"relation-note": "Stiefvater"} | relating("relation-new1", "parent", anna)
    PageForm(archivist_client.get(url)).send(archivist_client, url, **sent)
    related = relations_of(Record.objects.get(name="Muster, Erna").pk)
    assert sorted((one.name, one.note) for one in related) == [("Muster, Anna", ""), ("Muster, Karl", "Stiefvater")]


def test_a_restored_draft_keeps_its_number_and_relations(archivist_client):
    erna, karl = make_record("Muster, Erna"), make_record("Muster, Karl")
    draft = PageForm(archivist_client.get(editing(erna)))
    for name in [name for name, value in draft.data.items() if not value]:
        del draft.data[name]
    sent = {"restore": "1", "gnd_id": GOETHE} | relating("relation", "spouse", karl)
    PageForm(draft.send(archivist_client, editing(erna), **sent)).send(archivist_client, editing(erna))
    assert (Record.objects.get(gnd_id=GOETHE), [one.name for one in relations_of(erna.pk)]) == (erna, ["Muster, Karl"])


def test_an_older_form_changes_only_the_relations_that_were_touched(archivist_client):
    erna, karl = make_record("Muster, Erna", gnd_id=GOETHE), make_record("Muster, Karl")
    left, changed, removed = (add_relation(erna, role, karl, by=SYSTEM) for role in ("spouse", "teacher", "client"))
    form = PageForm(archivist_client.get(editing(erna)))
    add_relation(erna, "spouse", karl, by=SYSTEM, note="inzwischen", replacing=left)
    sent = {"gnd_id": "", f"relation-{changed.pk}-role": "~teacher", f"relation-{removed.pk}-is_removed": "on"}
    form.send(archivist_client, editing(erna), **sent)
    assert [(one.role.label, one.note) for one in relations_of(erna.pk)] == [
        ("Ehepartner", "inzwischen"),
        ("Schüler", ""),
    ]
    assert not Record.objects.exclude(gnd_id=None).exists()


def test_a_mistyped_number_is_named_and_nothing_is_saved(archivist_client):
    form = PageForm(archivist_client.get(new("person"))).type("name", "Muster, Erna")
    refused = form.send(archivist_client, new("person"), gnd_id="118540239")
    assert (list(refused.context["options"].errors), Record.objects.count()) == (["gnd_id"], 0)
    assert PageForm(refused).typed("name") == "Muster, Erna"


def test_hidden_fields_go_from_the_form_unless_they_are_filled(curator_client, institution):
    url = reverse("authority:hidden_fields")
    form = PageForm(curator_client.get(url), having="institution")
    for name in [name for name, value in form.data.items() if value == "on" and not name.endswith("-existence")]:
        del form.data[name]
    form.send(curator_client, url)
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
    edit_record(record, {}, by=SYSTEM, is_publishable=False)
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
    assert edit_record(record, {}, by=SYSTEM, kind="body").kind == "body"
    with pytest.raises(Refused, match="Insel-Verlag"):
        edit_record(record, {}, by=SYSTEM, kind="place")


def test_an_edit_that_ends_up_undone_does_not_keep_an_incidental_record(institution):
    record = make_record("Muster, Erna", is_incidental=True)
    creation = ChangeSet.objects.first()
    edit_record(record, described(sources="Akte"), by=SYSTEM)
    edit = ChangeSet.objects.first()
    for step in (undo, redo, undo):
        step(edit, by=SYSTEM)
    undo(creation, by=SYSTEM)
    assert not Record.objects.exists()


def test_an_edit_that_is_redone_keeps_an_incidental_record_through_undo_redo_undo(collection):
    with changing(SYSTEM, "Import", Right.IMPORT_EXPORT) as log:
        kept, other = (make_record(name, is_incidental=True) for name in ("Muster, Erna", "Muster, Karl"))
        edit_record(other, described(sources="Datei"), by=SYSTEM)
        make_unit(collection, "Brief", actors=[link(kept, "Verfasser"), link(other, "Adressat")])
    edit_record(kept, described(sources="Akte"), by=SYSTEM)
    edit = ChangeSet.objects.first()
    undo(edit, by=SYSTEM)
    redo(edit, by=SYSTEM)
    for step, left in ((undo, [kept]), (redo, [kept, other]), (undo, [kept])):
        step(log.change_set, by=SYSTEM)
        log.change_set.refresh_from_db()
        assert list(Record.objects.order_by("pk")) == left
