"""Where proposals meet other work: what the previews, the dialogs, the queue and the form for correcting say."""

import pytest
from django.urls import reverse

from authority.gnd.entities import Entity
from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.link_to_gnd import link_entity
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.operations.renumber_units import renumber_units
from cataloguing.operations.review_proposals import accept_proposals, discard_proposals, latest_change, return_proposals
from cataloguing.operations.sort_units import sort_children
from core.accounts.rights import SYSTEM
from core.errors import Conflict, Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution, Proposal
from core.review.waiting import touched_by
from tests.cataloguing.review.test_deciding import ACCEPT, QUEUE, everything, now
from tests.exports.imports.pages import upload_table
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database
WAITS = "Dazu wartet 1 Vorschlag von trainee."


@pytest.fixture
def letters(collection):
    return [make_unit(collection, title, shelfmark=f"S {title}", dates="1900") for title in "DCBA"]


@pytest.fixture
def elsewhere():
    other = Institution.objects.create(isil="DE-2", name="Zweites Archiv")
    return add_collection(other, described("Fremder Bestand"), by=SYSTEM, audience="external")


def test_sorting_leaves_a_returned_text_returned(collection, letters, trainee, archivist, archivist_client):
    edit_unit(letters[0], described(dates="1999"), by=trainee)
    return_proposals(everything(), "Datum ist falsch", by=archivist)
    sort_children(collection, "title", by=trainee)
    assert Proposal.objects.get(object_id=letters[0].pk).returned_by == "archivist"
    page = archivist_client.get(QUEUE)
    assert [row.has_own_card for row in page.context["items"][0]["order"].rows] == [False, False, False, True]
    archivist_client.post(ACCEPT, {"all": "1", "seen": page.context["seen"]})
    assert (now(letters[0]).date_text, len(everything())) == ("1900", 1)


def test_new_shelfmarks_do_not_get_a_returned_text_accepted_with_the_rest(collection, letters, trainee, archivist):
    edit_unit(letters[0], described(dates="1999"), by=trainee)
    return_proposals(everything(), "Datum ist falsch", by=archivist)
    renumber_units([collection], "N #", by=trainee, reach="children")
    assert (accept_proposals(everything(), by=archivist).accepted, now(letters[0]).date_text) == (3, "1900")
    assert accept_proposals(everything(), by=archivist).accepted == 1


def test_only_another_move_answers_a_returned_move(collection, trainee, archivist):
    wrong, right = (make_unit(collection, title, "file") for title in ("Falsch", "Richtig"))
    make_unit(wrong, "Z")
    move_units([letter := make_unit(collection, "A")], wrong, by=trainee)
    return_proposals(everything(), "Falsche Mappe", by=archivist)
    sort_children(wrong, "title", by=trainee)
    assert Proposal.objects.get(object_id=letter.pk).returned_by == "archivist"
    move_units([letter], right, by=trainee)
    assert Proposal.objects.get(object_id=letter.pk).returned_by == ""


def test_a_sort_is_one_card_that_is_returned_and_accepted_whole(collection, letters, trainee, archivist_client):
    sort_children(collection, "title", by=trainee)
    (card,) = archivist_client.get(QUEUE).context["items"]
    assert [(row.number, row.former, row.unit.shelfmark) for row in card["order"].rows[:2]] == [
        (1, 4, "S A"),
        (2, 3, "S B"),
    ]
    archivist_client.post(reverse("cataloguing:return_proposals"), {"one": card["proposal"].pk, "comment": "Nein"})
    assert Proposal.objects.filter(returned_by="archivist").count() == 4
    page = archivist_client.get(QUEUE, {"nummer": max(everything())})
    archivist_client.post(ACCEPT, {"one": page.context["items"][0]["proposal"].pk, "seen": page.context["seen"]})
    assert (titles_in(collection), everything()) == (list("ABCD"), [])


def test_a_move_names_its_neighbour_unless_that_has_gone_to_another_institution(
    collection, letter, elsewhere, trainee, trainee_client, archivist_client
):
    folder = make_unit(collection, "Mappe", "file")
    neighbour = make_unit(folder, "Brief", shelfmark="S 7", dates="1850")
    move_units([letter], folder, by=trainee)
    (card,) = archivist_client.get(QUEUE).context["items"]
    assert "".join(piece.text for piece in card["differences"][-1].after) == "S 7 · Brief · 1850"
    move_units([folder], elsewhere, by=SYSTEM)
    for unit in (folder, neighbour):
        edit_unit(now(unit), described("Geheimtitel"), by=SYSTEM, audience="internal")
    page = archivist_client.get(QUEUE).text
    assert ("Geheimtitel" in page, "gehört einer anderen Einrichtung" in page) == (False, True)
    for url in (QUEUE, letter.get_absolute_url()):
        assert "Geheimtitel" not in trainee_client.get(url).text
    refused = archivist_client.post(ACCEPT, {"overrule": everything(), "seen": latest_change()})
    assert (refused.status_code, now(letter).parent_id) == (403, collection.pk)


def test_a_merge_tells_of_a_proposal_and_its_card_names_the_survivor(trainee, make_user, client):
    twin, kept = make_record("Kellerman, Olaf"), make_record("Kellermann, Olaus")
    edit_record(twin, described(history="Epigraphiker"), by=trainee)
    client.force_login(make_user("authority_editor"))
    assert WAITS in client.get(reverse("authority:merge"), {"record": [kept.pk, twin.pk]}).text
    merge_records(twin, into=kept, by=SYSTEM)
    (card,) = client.get(QUEUE).context["items"]
    assert "mit „Kellermann, Olaus“ zusammengeführt" in card["warnings"][0]


def test_a_name_that_only_a_proposal_links_counts_as_used(letter, trainee, make_user, client):
    zwirn, heir = make_record("Zwirn, Hugo"), make_record("Heyne, Christian")
    edit_unit(letter, described(actors=[link(zwirn, "Verfasser")]), by=trainee)
    client.force_login(reviewer := make_user("administrator"))
    assert "In 1 Vorschlag von trainee verwendet." in client.get(zwirn.get_absolute_url()).text
    assert "Vorschlag von" not in client.get(heir.get_absolute_url()).text
    dialog = client.get(url := reverse("authority:delete_records", query={"record": zwirn.pk})).text
    assert (WAITS in dialog, "übernimmt sie" in dialog) == (True, True)
    assert client.post(url, {"links": ""}).status_code == 422
    delete_records([zwirn], by=reviewer)
    assert "„Zwirn, Hugo“" in client.get(QUEUE).context["items"][0]["warnings"][1]
    undo(ChangeSet.objects.first(), by=reviewer)
    delete_records([zwirn], by=reviewer, relink_to=heir)
    accept_proposals(everything(), by=reviewer)
    assert now(letter).description["actors"][0]["record"] == heir.pk


def test_deleting_tells_of_proposals_in_the_branch_and_into_it(
    collection, letter, elsewhere, trainee, make_user, archivist_client
):
    folder = make_unit(collection, "Mappe", "file")
    edit_unit(inner := make_unit(folder, "Darin"), described("Neu"), by=trainee)
    move_units([letter], folder, by=trainee)
    dialog = archivist_client.get(reverse("cataloguing:delete"), {"units": folder.pk}).text
    assert "Dazu warten 2 Vorschläge von trainee." in dialog
    assert touched_by(make_user("archivist", "fremd", elsewhere.institution), "unit", [inner.pk]) == []
    delete_units([inner], by=SYSTEM)
    assert "Papierkorb" in archivist_client.get(QUEUE).context["items"][0]["warnings"][0]


def test_an_imports_preview_tells_of_proposals_for_what_it_changes(collection, letters, trainee, archivist_client):
    for unit in letters[:2]:
        edit_unit(unit, described(extent="2 Bl."), by=trainee)
    rows = f"Kennung;Titel\n{letters[0].identifier};Anders\n{letters[1].identifier};C\n"
    page = upload_table(archivist_client, collection, rows)
    assert WAITS in page.text()
    assert len(page.html().xpath("//table//span[.='Vorschlag']")) == 1


def test_an_undo_does_not_take_away_what_a_proposal_waits_for(collection, letter, trainee, archivist):
    name = add_record("person", described(name="Neu, Nina"), by=archivist, is_incidental=True)
    naming = ChangeSet.objects.first()
    added = add_unit(collection, "item", described("Importiert"), by=archivist)
    adding = ChangeSet.objects.first()
    edit_unit(added, described(actors=[link(name, "Verfasser")]), by=trainee)
    with pytest.raises(Conflict, match="Vorschläge warten") as refusal:
        undo(adding, by=archivist)
    assert refusal.value.details == ["Importiert (trainee)"]
    with pytest.raises(Refused, match="inzwischen verknüpft"):
        undo(naming, by=archivist)
    discard_proposals(everything(), by=archivist)
    for change_set in (adding, naming):
        undo(change_set, by=archivist)
    assert (Unit.objects.filter(pk=added.pk).exists(), Record.objects.filter(pk=name.pk).exists()) == (False, False)


def test_the_form_for_correcting_shows_the_clash_and_what_came_after_it_was_opened(
    letter, trainee, archivist, archivist_client
):
    edit_unit(letter, described(extent="Zwei"), by=trainee)
    edit_unit(letter, described(extent="Drei"), by=archivist)
    url = reverse("cataloguing:correct_proposal", args=everything())
    page = archivist_client.get(url)
    assert ("<ins>Drei</ins>" in page.text, "Geändert von archivist am" in page.text) == (True, True)
    edit_unit(letter, described(dates="Ungesehen"), by=trainee)
    refused = PageForm(page).send(archivist_client, url)
    (news,) = refused.context["correction"].news
    assert ("<del>1921</del>" in refused.text, "<ins>Ungesehen</ins>" in refused.text) == (True, True)
    assert news.after[0].text == "Ungesehen"


def test_a_card_promises_only_names_that_will_be_public(letter, trainee, archivist, archivist_client):
    named, kept = (make_record(name, is_incidental=True) for name in ("Klenze, Leo", "Geheim, Gustav"))
    edit_unit(letter, described(actors=[link(named), link(kept, internal=True)]), by=trainee)
    assert [name.pk for name in archivist_client.get(QUEUE).context["items"][0]["names"]] == [named.pk]
    edit_unit(now(letter), {}, by=archivist, audience="internal")
    page = archivist_client.get(QUEUE).text
    assert ("öffentlich werden" in page, "Die Einheit ist nicht öffentlich" in page) == (False, True)


def test_a_proposed_number_is_shown_without_the_variant_names(trainee, archivist_client):
    said = described(name="Piper, Reinhard", variant_names="Nebenform")
    link_entity(make_record("Piper, Reinhard"), Entity("118594605", ("person",), said), by=trainee)
    page = archivist_client.get(QUEUE).text
    assert ("118594605" in page, "Nebenform" in page) == (True, False)


def test_a_trainee_is_sent_to_an_archivist_and_a_reader_to_the_administration(letter, trainee, make_user):
    with pytest.raises(Forbidden, match="Archivar/-in"):
        delete_units([letter], by=trainee)
    with pytest.raises(Forbidden, match="Administration"):
        delete_units([letter], by=make_user("reader"))


def test_a_proposal_that_a_merge_has_emptied_says_so(collection, trainee, archivist_client):
    right, misspelt = make_record("Windhauch, Agathe"), make_record("Windhauch, Agahte")
    unit = make_unit(collection, "Brief", actors=[link(right, "Verfasser")])
    edit_unit(unit, described(actors=[link(misspelt, "Verfasser")]), by=trainee)
    assert "ändert nichts mehr" not in archivist_client.get(QUEUE).text
    merge_records(misspelt, into=right, by=SYSTEM)
    assert "ändert nichts mehr" in archivist_client.get(QUEUE).text
