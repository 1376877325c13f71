import datetime

import pytest
from django.test import Client
from django.utils import timezone
from lxml import html

from cataloguing.conservation.reach import notes_for
from cataloguing.models import ConservationNote, Unit
from cataloguing.models.stacks import StoragePlace
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.note_conservation import delete_note, edit_note
from cataloguing.stacks.contents import boxes_of
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.conservation import box_with, note_on
from tests.makers import make_unit

pytestmark = pytest.mark.database

LIST, FACT = "/magazin/erhaltung/", "Das Original kann zurzeit nicht bestellt werden."


@pytest.fixture
def folder(collection):
    return make_unit(collection, "Mappe", "file", shelfmark="NL 1/1")


@pytest.fixture
def letter(folder):
    return make_unit(folder, "Brief", shelfmark="NL 1/1/1")


def barred():
    return {unit.title for unit in Unit.objects.all() if gate.is_not_to_be_issued(unit.path)}


def test_the_mark_passes_down_until_the_work_is_done(folder, letter):
    note_on(letter, "Eselsohr")
    assert barred() == set()
    note = note_on(folder, bars_issue=True)
    assert barred() == {"Mappe", "Brief"}
    edit_note(note, {"done_on": timezone.localdate()}, by=SYSTEM)
    assert barred() == set()
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert barred() == {"Mappe", "Brief"}


def test_the_mark_on_a_box_holds_for_just_what_lies_in_it(collection, folder, letter, django_assert_num_queries):
    poster = make_unit(folder, "Plakat")
    make_unit(poster, "Beilage")
    first, second = box_with(folder, "1"), box_with(poster, "2")
    note_on(second, "Deckel lose")
    note_on(first, bars_issue=True)
    units = list(Unit.objects.all())
    assert barred() == {"Mappe", "Brief"} == {unit.title for unit in units if first in boxes_of(units)[unit.pk]}
    with django_assert_num_queries(1):
        assert [str(note) for note in notes_for(letter.path)] == ["Kasten 1: Schimmel"]


def test_notes_go_to_the_trash_with_their_unit_and_come_back(folder, letter):
    note = note_on(letter, bars_issue=True)
    delete_units([folder], by=SYSTEM)
    with pytest.raises(Refused, match="gelöscht"):
        edit_note(note, {"damage": "Riss"}, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert barred() == {"Brief"}
    delete_note(note, by=SYSTEM)
    assert barred() == set()
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert ConservationNote.objects.get().damage == "Schimmel"


def test_a_trainee_notes_damage_but_neither_sets_nor_ends_the_mark(letter, make_user):
    trainee = make_user("trainee")
    own, marked = note_on(letter, by=trainee), note_on(letter, bars_issue=True)
    marking = ChangeSet.objects.first()
    for deed in (
        lambda: edit_note(own, {"bars_issue": True}, by=trainee),
        lambda: edit_note(marked, {"done_on": timezone.localdate()}, by=trainee),
        lambda: delete_note(marked, by=trainee),
        lambda: undo(marking, by=trainee),
    ):
        with pytest.raises(Refused):
            deed()
    assert edit_note(marked, {"measure": "Reinigen"}, by=trainee).is_barring
    with pytest.raises(Forbidden):
        note_on(letter, by=make_user("reader"))


def test_the_description_is_not_typed_twice(collection, letter, archivist_client):
    torn = make_unit(collection, "Karte", condition="Eingerissen", restoration="Geglättet (1990)")
    with pytest.raises(Refused):
        note_on(letter, " ")
    note = note_on(torn, "")
    assert "Eingerissen" in archivist_client.get(LIST).text
    done = {"measure": "Riss geschlossen", "done_on": datetime.date(2024, 5, 3)}
    for _twice in range(2):
        edit_note(note, done, by=SYSTEM, as_restoration=True)
    torn.refresh_from_db()
    assert [s["text"] for s in torn.description["restoration"]] == ["Geglättet (1990)", "Riss geschlossen (03.05.2024)"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    torn.refresh_from_db()
    assert (len(torn.description["restoration"]), ConservationNote.objects.get().done_on) == (1, None)


def test_a_trainees_entry_under_restoration_awaits_review(letter, make_user):
    done = {"measure": "Geglättet", "done_on": timezone.localdate()}
    edit_note(note_on(letter), done, by=make_user("trainee"), as_restoration=True)
    assert "restoration" not in Unit.objects.get(pk=letter.pk).description
    assert ConservationNote.objects.get().done_on


def test_a_refused_form_keeps_what_was_typed(letter, archivist_client):
    note = note_on(letter)
    for typed, cause in (({"done_on": "2999-01-01"}, "Zukunft"), ({"as_restoration": "on"}, "geben Sie die Maßnahme")):
        answer = archivist_client.post(note.get_absolute_url(), {"damage": "<b>Riss", "urgency": 3, **typed})
        assert answer.status_code == 422
        assert cause in answer.text
        assert "&lt;b&gt;Riss" in answer.text
    assert ConservationNote.objects.get().damage == "Schimmel"


def listed(client, **filters):
    return html.fromstring(client.get(LIST, filters).text).xpath("//tbody/tr/td[1]/a/text()")


def test_the_list_is_ordered_filtered_and_downloaded(collection, folder, letter, archivist_client):
    box = box_with(folder, "1", place=StoragePlace.objects.create(institution=folder.institution, name="Keller"))
    note_on(letter, "Riss", urgency=1)
    note_on(box, urgency=3, bars_issue=True)
    note_on(folder, "Rost", done_on=timezone.localdate())
    assert listed(archivist_client) == listed(archivist_client, bestand=collection.pk) == ["Kasten 1", "Brief"]
    assert listed(archivist_client, stand="alle", q="keller") == ["Kasten 1", "Brief", "Mappe"]
    assert listed(archivist_client, stand="gesperrt") == listed(archivist_client, dringlichkeit=3) == ["Kasten 1"]
    assert listed(archivist_client, stand="erledigt") == ["Mappe"]
    assert listed(archivist_client, dringlichkeit="x") == []
    rows = archivist_client.get(LIST, {"q": "riss", "tabelle": "csv"}).getvalue().decode().splitlines()
    assert [row.split(";")[1:7] for row in rows[1:]] == [
        ['"NL 1/1/1"', '"Brief"', '"Kasten 1"', '"Keller"', '""', '"Riss"']
    ]


def test_a_reader_sees_the_notes_and_another_institution_nothing(folder, letter, client, make_user):
    box = box_with(folder, "1")
    note = note_on(box, bars_issue=True)
    client.force_login(make_user("reader"))
    page = html.fromstring(client.get(letter.get_absolute_url()).text)
    assert "Kasten 1: Schimmel" in page.get_element_by_id("not-to-be-issued").text_content()
    assert listed(client) == ["Kasten 1"]
    assert "Schimmel" in client.get(note.get_absolute_url(), follow=True).text
    assert client.post(note.get_absolute_url(), {"damage": "Nichts", "urgency": 1}).status_code == 403
    client.force_login(make_user("administrator", at=Institution.objects.create(isil="DE-2", name="Anderes")))
    assert listed(client, stand="alle") == []
    for address in (note.get_absolute_url(), f"/magazin/kasten/{box.pk}/erhaltung/"):
        assert client.get(address).status_code == 404
    assert "Schimmel" not in client.get("/verlauf/").text


def test_damage_is_noted_on_a_box(folder, archivist_client):
    pane = f"/magazin/kasten/{box_with(folder, '1').pk}/erhaltung/"
    archivist_client.post(f"{pane}neu/", {"damage": "Wasserrand", "urgency": 3, "bars_issue": "on"})
    assert "Wasserrand" in archivist_client.get(pane).text
    assert "Wasserrand" in archivist_client.get(f"/verlauf/aenderung/{ChangeSet.objects.first().pk}/").text
    assert barred() == {"Mappe"}


def test_a_visitor_learns_only_that_the_original_cannot_be_ordered(folder, letter):
    visitor, address = Client(), f"/katalog/einheit/{letter.identifier}/"
    visitor.cookies["merkliste"] = str(letter.pk)
    assert FACT not in visitor.get(address).text
    note = note_on(box_with(folder, "Geheim"), bars_issue=True, measure="Bestrahlen")
    for page in (visitor.get(address), visitor.get("/katalog/merkliste/")):
        assert FACT in page.text
        assert "no-cache" in page["Cache-Control"]
        assert not any(word in page.text for word in ("Schimmel", "Bestrahlen", "Geheim"))
    delete_note(note, by=SYSTEM)
    assert FACT not in visitor.get(address).text


def test_the_tree_the_box_and_the_api_show_the_mark(collection, folder, letter, archivist_client):
    apart = make_unit(folder, "Plan")
    box_with(apart, "2")
    note_on(box := box_with(folder, "1"), bars_issue=True)
    assert archivist_client.get(f"/magazin/kasten/{box.pk}/").text.count(">nicht vorlegen<") == 2
    tree = html.fromstring(archivist_client.get(letter.get_absolute_url()).text)
    rows = tree.xpath("//*[@role='treeitem'][span[.='nicht vorlegen']]/@data-key")
    assert rows == [str(folder.pk), str(letter.pk)]
    children = Client().get(f"/api/v1/units/{folder.identifier}/children").json()["items"]
    assert [child["is_not_to_be_issued"] for child in children] == [True, False]
