"""The queue, and accepting, correcting, returning and discarding."""

import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from cataloguing.arranging.shelfmarks import stored_pattern
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.add_units import add_unit, add_units
from cataloguing.operations.change_units import ChangeUnits
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import move_units
from cataloguing.operations.review_proposals import accept_proposals, latest_change, return_proposals
from cataloguing.operations.set_shelfmark_pattern import set_shelfmark_pattern
from cataloguing.visibility.gate import public_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.errors import Conflict, Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution, Proposal
from tests.forms import PageForm
from tests.jobs import run_pending
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database
QUEUE, ACCEPT = "/pruefen/", "/pruefen/annehmen/"


def now(unit):
    return Unit.objects.get(pk=unit.pk)


def everything():
    return list(Proposal.objects.values_list("pk", flat=True))


def test_other_later_work_stays_and_a_clash_is_shown_first(letter, trainee, archivist, archivist_client):
    edit_unit(letter, described("Vorschlag"), by=trainee)
    edit_unit(letter, described("Inzwischen", dates="1930"), by=archivist)
    with pytest.raises(Conflict, match="seither geändert haben: Titel"):
        accept_proposals(everything(), by=archivist)
    page = archivist_client.get(QUEUE)
    assert "<ins>Inzwischen</ins>" in page.text
    archivist_client.post(ACCEPT, {"overrule": everything(), "seen": page.context["seen"]})
    assert (now(letter).title, now(letter).date_text, everything()) == ("Vorschlag", "1930", [])


def test_nothing_is_accepted_that_has_changed_since_it_was_shown(collection, letter, trainee, archivist):
    edit_unit(letter, described("Gelesen"), by=trainee)
    new, steady = (add_unit(collection, "item", described("Gelesen"), by=trainee) for _ in range(2))
    seen = latest_change()
    for unit in (letter, new):
        edit_unit(unit, described("Ungelesen"), by=trainee)
    outcome = accept_proposals(everything(), by=archivist, seen=seen)
    assert (outcome.accepted, len(outcome.left)) == (1, 2)
    assert set(public_units()) == {collection, letter, steady}


def test_two_proposals_for_one_unit_are_not_mixed_up(letter, trainee, make_user, archivist):
    edit_unit(letter, described("Erster"), by=trainee)
    edit_unit(letter, described(dates="1950"), by=make_user("trainee", "zweite"))
    assert [accept_proposals(everything(), by=archivist).accepted for _ in range(2)] == [1, 1]
    assert (now(letter).title, now(letter).date_text) == ("Erster", "1950")


def test_a_move_that_would_now_publish_open_or_hide_is_not_accepted_unseen(collection, trainee, archivist):
    closed = make_unit(collection, "Gesperrt", "file", closure=[{"until": "2090"}])
    folder = make_unit(collection, "Mappe", "file")
    move_units([make_unit(closed, "Eins"), make_unit(folder, "Zwei")], collection, by=trainee)
    edit_unit(folder, {}, by=archivist, audience="internal")
    group_units([make_unit(collection, "Drei")], described("Gruppe"), by=trainee)
    with pytest.raises(Conflict) as refusal:
        accept_proposals(list(Proposal.objects.filter(is_move=True).values_list("pk", flat=True)), by=archivist)
    for line, words in zip(
        refusal.value.details, ["früher enden", "früher öffentlich", "nicht mehr öffentlich"], strict=True
    ):
        assert words in line


def test_a_renamed_person_and_a_merge_are_no_clash(collection, trainee, archivist):
    kubin, twin, piper = (make_record(name) for name in ("Kubin, Alfred", "Kubin, A.", "Piper, Reinhard"))
    letter = add_letter(collection, {"writers": [{"record": twin.pk}]}, by=SYSTEM)
    edit_unit(letter, {"actors": [*letter.description["actors"], link(piper, "Adressat")]}, by=trainee)
    merge_records(twin, into=kubin, by=SYSTEM)
    accept_proposals(everything(), by=archivist)
    assert now(letter).title == "Brief von Alfred Kubin an Reinhard Piper"


def test_what_has_been_deleted_since_is_told(letter, collection, trainee, trainee_client, archivist_client):
    person, other = make_record("Weg, Willi"), make_unit(collection, "Anderer")
    edit_unit(letter, described("Neu", actors=[link(person, "Verfasser")]), by=trainee)
    edit_unit(other, described("Umsonst"), by=trainee)
    delete_records([person], by=SYSTEM)
    delete_units([other, add_unit(collection, "item", described("Flüchtig"), by=trainee)], by=SYSTEM)
    assert PageForm(trainee_client.get(letter.get_absolute_url())).typed("title") == "Neu"
    page = archivist_client.get(QUEUE).text
    assert ["Verknüpfung entfällt" in page, "Umsonst" in page, "Flüchtig" in page] == [True, True, False]


def test_a_returned_proposal_comes_back_once_its_author_has_worked_on_it(
    collection, trainee, trainee_client, archivist
):
    new = add_unit(collection, "item", described("Brif"), by=trainee)
    with pytest.raises(Refused, match="was zu ändern ist"):
        return_proposals(everything(), " ", by=archivist)
    return_proposals(everything(), "Tippfehler <im> Titel", by=archivist)
    for url in ("/", new.get_absolute_url()):
        assert "Tippfehler &lt;im&gt; Titel" in trainee_client.get(url).text
    edit_unit(new, described("Brief"), by=trainee)
    assert Proposal.objects.values_list("label", "returned_by").get() == ("Brief", "")


def test_correcting_and_accepting_is_one_change_that_can_be_undone(letter, trainee, archivist, archivist_client):
    edit_unit(letter, described("Brief an Kubbin", dates="1922"), by=trainee)
    url = reverse("cataloguing:correct_proposal", args=everything())
    PageForm(archivist_client.get(url)).type("title", "Brief an Alfred Kubin").send(archivist_client, url)
    assert (now(letter).title, now(letter).date_text, everything()) == ("Brief an Alfred Kubin", "1922", [])
    undo(ChangeSet.objects.first(), by=archivist)
    assert (now(letter).description, Proposal.objects.get().label) == (letter.description, "Brief an Kubbin")


def test_a_correction_is_kept_in_its_form_if_the_author_has_gone_on(letter, trainee, archivist_client):
    edit_unit(letter, described("Erst"), by=trainee)
    url = reverse("cataloguing:correct_proposal", args=everything())
    form = PageForm(archivist_client.get(url)).type("title", "Korrigiert")
    edit_unit(letter, described(dates="1999"), by=trainee)
    again = PageForm(refused := form.send(archivist_client, url))
    assert (refused.status_code, again.typed("title"), again.typed("dates")) == (422, "Korrigiert", "1999")
    again.send(archivist_client, url)
    assert (now(letter).title, now(letter).date_text) == ("Korrigiert", "1999")


def test_an_authority_editor_decides_on_records_alone(letter, trainee, make_user, client):
    editor, erna = make_user("authority_editor"), make_record("Muster, Erna")
    edit_record(erna, described(name="Muster, Erika", existence="1900-1980"), by=trainee)
    edit_unit(letter, described("Neu"), by=trainee)
    for by in (editor, trainee):
        with pytest.raises(Forbidden):
            accept_proposals(everything(), by=by)
    client.force_login(editor)
    (item,) = client.get(QUEUE).context["items"]
    url = reverse("cataloguing:correct_proposal", args=[item["proposal"].pk])
    assert PageForm(client.get(url)).type("name", "Muster, Erica").send(client, url).url == QUEUE
    assert str(Record.objects.get(pk=erna.pk)) == "Muster, Erica (1900-1980)"


def test_another_institution_neither_sees_a_proposal_nor_loses_its_notes_by_it(trainee, archivist, make_user, client):
    outsider = make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="Zweites Archiv"))
    erna = make_record("Muster, Erna")
    edit_record(erna, {"history": [{"text": "Fremdes Altes", "internal": True}]}, by=outsider)
    edit_record(erna, described(history="Entwurf"), by=trainee)
    edit_record(erna, {"history": [{"text": "Fremdes Neues", "internal": True}]}, by=outsider)
    for user, hidden in ((outsider, "Entwurf"), (archivist, "Fremdes"), (trainee, "Fremdes")):
        client.force_login(user)
        for url in (QUEUE, f"{QUEUE}?tabelle=csv", erna.get_absolute_url(), "/verlauf/", "/"):
            assert hidden.encode() not in client.get(url).getvalue(), (user, url)
    with pytest.raises(Refused, match="inzwischen entschieden"):
        accept_proposals(everything(), by=outsider)
    accept_proposals(everything(), by=archivist)
    history = Record.objects.get(pk=erna.pk).description["history"]
    assert [one["text"] for one in history] == ["<p>Entwurf</p>", "<p>Fremdes Neues</p>"]


def test_the_queue_filters_by_collection_and_person(letter, trainee, make_user, archivist_client):
    second = make_user("trainee", "zweite")
    edit_unit(letter, described("Einheit"), by=trainee)
    edit_record(make_record("Muster, Erna"), described(name="Name"), by=second)

    def listed(**filters):
        return [item["proposal"].label for item in archivist_client.get(QUEUE, filters).context["items"]]

    assert (listed(bestand=letter.collection_id), listed(bestand="normdaten")) == (["Einheit"], ["Name"])
    assert (listed(person=second.pk), listed(person="x"), listed(stand="zurueck")) == (["Name"], [], [])


def test_a_second_press_is_told_and_changes_nothing(letter, trainee, archivist_client):
    edit_unit(letter, described("Neu"), by=trainee)
    sent = {"one": everything(), "seen": latest_change()}
    archivist_client.post(ACCEPT, sent)
    assert "inzwischen entschieden" in archivist_client.post(ACCEPT, sent, follow=True).text


@pytest.mark.django_db(transaction=True)
def test_many_are_proposed_accepted_and_undone_in_turns(collection, trainee, archivist, archivist_client, few_are_many):
    units = [make_unit(collection, f"Brief {number}") for number in range(7)]
    ChangeUnits([unit.pk for unit in units], {"level": "file"}, by=trainee).carry_out()
    assert (Unit.objects.filter(level="file").count(), len(everything())) == (0, 7)
    archivist_client.post(ACCEPT, {"all": "1", "seen": latest_change()})
    run_pending()
    assert (Unit.objects.filter(level="file").count(), everything()) == (7, [])
    undo(ChangeSet.objects.first(), by=archivist)
    assert (Unit.objects.filter(level="file").count(), len(everything()), find_damage()) == (0, 7, [])


def test_the_queries_do_not_grow_with_the_proposals(collection, trainee, archivist, django_assert_max_num_queries):
    pks = [unit.pk for unit in add_units(collection, "item", [described("Brief")] * 200, by=SYSTEM)]
    with django_assert_max_num_queries(60):
        ChangeUnits(pks, {"level": "file"}, by=trainee).carry_out()
    with django_assert_max_num_queries(90):
        accept_proposals(everything(), by=archivist)


def test_a_new_name_that_has_changed_since_is_not_published_unseen(letter, trainee, archivist):
    person = add_record("person", {"name": [{"text": "Neuling, Otto"}]}, by=trainee, is_incidental=True)
    edit_unit(letter, described(actors=[link(person, "Verfasser")]), by=trainee)
    seen = latest_change()
    edit_record(person, {"history": [{"text": "Ungesehen"}]}, by=trainee)
    with pytest.raises(Conflict, match="Ein Name, der damit öffentlich wird"):
        accept_proposals(everything(), by=archivist, seen=seen)
    seen = latest_change()
    edit_record(Record.objects.get(pk=person.pk), {"history": [{"text": "Berichtigt"}]}, by=archivist)
    assert accept_proposals(everything(), by=archivist, seen=seen).accepted == 1


def test_the_form_for_correcting_a_new_unit_does_not_call_it_hidden(collection, trainee, archivist_client):
    add_unit(collection, "item", described("Neu"), by=trainee)
    page = archivist_client.get(reverse("cataloguing:correct_proposal", args=everything()))
    assert (page.status_code, "weder veröffentlicht noch geliefert" in page.text) == (200, False)


def test_undoing_what_has_been_accepted_says_so(letter, trainee, archivist):
    edit_unit(letter, described("Vorschlag"), by=trainee)
    proposing = ChangeSet.objects.latest("pk")
    accept_proposals(everything(), by=archivist)
    with pytest.raises(Refused, match="angenommen oder verworfen"):
        undo(proposing, by=trainee)


def test_the_table_marks_a_proposal_and_indents_the_authors_own_version(
    collection, letter, trainee, trainee_client, archivist_client
):
    enclosure = make_unit(letter, "Beilage")
    move_units([enclosure], collection, by=trainee)
    pages = [
        client.get(reverse("cataloguing:table", args=[collection.pk])) for client in (archivist_client, trainee_client)
    ]
    assert [page.text.count("proposal-mark") for page in pages] == [1, 1]
    assert [page.context["depths"][enclosure.pk] - page.context["depths"][letter.pk] for page in pages] == [1, 0]


def test_a_trainee_sets_a_shelfmark_pattern_only_in_an_internal_collection(collection, trainee):
    with pytest.raises(Forbidden):
        set_shelfmark_pattern(collection, "FALSCH #", by=trainee)
    set_shelfmark_pattern(edit_unit(collection, {}, by=SYSTEM, audience="internal"), "NL 1/#", by=trainee)
    assert stored_pattern(collection.pk) == "NL 1/#"
