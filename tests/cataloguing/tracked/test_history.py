import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.visibility.gate import public_units
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage
from core.errors import Conflict
from core.history.comparison import differences_of, marked
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database


def route(name):
    return f"cataloguing:{name}" if name == "collection_history" else f"core:{name}"


def latest():
    return ChangeSet.objects.first()


def run(*arguments):
    call_command(*map(str, arguments), stdout=(output := io.StringIO()))
    return output.getvalue().splitlines()


def test_every_page_shows_who_changed_what(archivist_client, archivist, collection):
    unit = make_unit(collection, "Brief an <Anna>")
    edit_unit(unit, described("Karte an <Anna>"), by=archivist)
    for name, *arguments in (
        ("history",),
        ("collection_history", collection.pk),
        ("object_history", "unit", unit.pk),
        ("change_set", latest().pk),
    ):
        page = archivist_client.get(reverse(route(name), args=arguments)).text
        assert "<del>Brief</del> an &lt;Anna&gt;" in page
        assert "<ins>Karte</ins>" in page


def test_a_long_text_is_cut_down_to_what_changed():
    before, after = marked("Wort " * 5000 + "alt" + " Ende" * 5000, "Wort " * 5000 + "neu" + " Ende" * 5000)
    assert [piece.text for piece in (*before, *after) if piece.differs] == ["alt", "neu"]
    assert sum(len(piece.text) for piece in after) < 300


def test_a_move_shows_in_both_collections(archivist_client, institution, collection, series):
    other = add_collection(institution, described("Sammlung"), by=SYSTEM)
    move_units([series], other, by=SYSTEM)
    for top in (collection, other):
        events = archivist_client.get(reverse("cataloguing:collection_history", args=[top.pk])).context["events"]
        assert events[0].change_set == latest()


def test_nothing_foreign_is_shown_undone_or_restored(archivist_client, collection, foreign_collection):
    delete_units([make_unit(foreign_collection, "Geheimes")], by=SYSTEM)
    record = make_record("Kubin, Alfred")
    history, trash = (archivist_client.get(reverse(f"core:{name}")).text for name in ("history", "trash"))
    assert ("Geheim" in history + trash, "Kubin" in history) == (False, True)
    assert archivist_client.get(reverse("core:object_history", args=["record", record.pk])).status_code == 200
    deletion = trash_for(SYSTEM).get()
    for send, name, *arguments in (
        (archivist_client.get, "change_set", deletion.change_set_id),
        (archivist_client.get, "object_history", "unit", foreign_collection.pk),
        (archivist_client.post, "undo", deletion.change_set_id),
        (archivist_client.post, "restore", deletion.pk),
    ):
        assert send(reverse(route(name), args=arguments)).status_code == 404


@pytest.mark.parametrize("right", [Right.IMPORT_EXPORT, Right.ACCESSIONS])
def test_a_shared_name_does_not_give_away_what_brought_it(client, make_user, institution, foreign_collection, right):
    owner = institution.pk if right is Right.ACCESSIONS else foreign_collection.institution_id
    with changing(SYSTEM, "Added", right, owner, "Geheime Sache"):
        record = make_record("Kubin, Alfred")
        make_record("Klee, Paul")
    client.force_login(make_user("reader"))
    for name, *arguments in (("history",), ("change_set", latest().pk), ("object_history", "record", record.pk)):
        assert "Geheim" not in client.get(reverse(route(name), args=arguments)).text


def test_undo_spares_other_elements_and_names_a_conflict(archivist_client, letters):
    edit_unit(letters[0], described("Karte"), by=SYSTEM)
    retitling = latest()
    edit_unit(letters[0], described(extent="1 Bl."), by=SYSTEM)
    undo(retitling, by=SYSTEM)
    assert Unit.objects.get(pk=letters[0].pk).description == described("A", extent="1 Bl.")
    redo(retitling, by=SYSTEM)
    edit_unit(letters[0], described("Telegramm"), by=SYSTEM)
    response = archivist_client.post(reverse("core:undo", args=[retitling.pk]))
    (clash,) = response.context["clashes"]
    assert (response.status_code, str(latest().pk) in clash) == (409, True)
    assert Unit.objects.get(pk=letters[0].pk).title == "Telegramm"


def test_undoing_an_old_deletion_does_not_bring_back_an_older_text(letters):
    delete_units(letters[:1], by=SYSTEM)
    first = latest()
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    edit_unit(letters[0], described("Viel Arbeit"), by=SYSTEM)
    delete_units(letters[:1], by=SYSTEM)
    with pytest.raises(Conflict):
        undo(first, by=SYSTEM)
    assert trash_for(SYSTEM).get().label == "Viel Arbeit"


def test_a_deletion_can_be_undone_after_a_merge_and_a_restoring_were(series, letters):
    duplicate, survivor = make_record("Kubin, A."), make_record("Kubin, Alfred")
    edit_unit(letters[0], {"actors": [link(duplicate)]}, by=SYSTEM)
    delete_units(letters[:1], by=SYSTEM)
    merge_records(duplicate, into=survivor, by=SYSTEM)
    restore(trash_for(SYSTEM).get(kind="unit"), by=SYSTEM)
    assert survivor.links.count() == 1
    for change_set in list(ChangeSet.objects.all()[:3]):
        undo(change_set, by=SYSTEM)
    assert (duplicate.links.count(), titles_in(series)[0]) == (1, "A")


def test_undo_leads_back_to_a_page_that_still_exists(archivist_client, series):
    unit = make_unit(series, "Versehen")
    url = reverse("core:undo", args=[latest().pk])
    response = archivist_client.post(url, headers={"Referer": f"http://testserver{unit.get_absolute_url()}"})
    assert response.url == series.get_absolute_url()
    url = reverse("core:undo", args=[latest().pk])
    assert archivist_client.post(url, headers={"Referer": "http://example.org/verlauf/"}).url.startswith("/verlauf/")


def test_a_branch_comes_back_in_its_place_with_links_and_identifiers(archivist_client, collection, series, letters):
    kubin = make_record("Kubin, Alfred")
    edit_unit(letters[2], {"actors": [link(kubin, "Verfasser")]}, by=SYSTEM)
    make_unit(collection, "Werke", "class")
    delete_units([series], by=SYSTEM)
    (item,) = archivist_client.get(reverse("core:trash")).context["items"]
    assert (item.size, item.place.url) == (6, collection.get_absolute_url())
    archivist_client.post(reverse("core:restore", args=[item.deletion.pk]))
    assert (titles_in(collection), titles_in(series)) == (["Briefe", "Werke"], list("ABCDE"))
    assert (kubin.links.get().unit.identifier, find_damage()) == (letters[2].identifier, [])
    undo(latest(), by=SYSTEM)
    assert trash_for(SYSTEM).get().label == "Briefe"


def test_a_unit_whose_place_is_gone_can_come_back_at_the_top(archivist_client, collection, series, letters):
    delete_units(letters[:1], by=SYSTEM)
    url = reverse("core:restore", args=[trash_for(SYSTEM).get().pk])
    delete_units([series], by=SYSTEM)
    assert archivist_client.post(url).status_code == 422
    archivist_client.post(url, {"at_the_top": "1"})
    assert titles_in(collection) == ["A"]
    assert list(public_units()) == [collection]


def test_the_commands(series, letters):
    edit_unit(letters[0], described("Zwei\u2028Zeilen"), by=SYSTEM)
    newest, older = (line.split()[0] for line in run("history", "--limit", 2))
    assert int(newest) == latest().pk > int(older)
    (reversal,) = run("undo", newest)
    assert titles_in(series)[0] == "A"
    for number in (newest, 10**30):
        with pytest.raises(CommandError):
            run("undo", number)
    run("undo", reversal.split()[0])
    assert titles_in(series)[0] == "Zwei Zeilen"


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_creation_shows_what_was_entered_then(collection, is_deleted):
    unit = make_unit(collection, "Brief", dates="1921")
    creation = latest().changes.get()
    edit_unit(unit, described("Karte", extent="1 Bl."), by=SYSTEM)
    edit_unit(unit, described("Postkarte"), by=SYSTEM)
    if is_deleted:
        delete_units([unit], by=SYSTEM)
    said = {one.label: "".join(piece.text for piece in one.after) for one in differences_of(creation, SYSTEM)}
    assert (said["Titel"], said["Zeitangabe"], "Umfang" in said) == ("Brief", "1921", False)


@pytest.mark.parametrize("query", ["übersetzung", "ÜBERS", "Uebersetzung", "(?)"])
def test_the_trash_is_searched_without_regard_to_case_and_umlauts(archivist_client, collection, query):
    delete_units([make_unit(collection, "Übersetzung (?)"), make_unit(collection, "Anderes")], by=SYSTEM)
    items = archivist_client.get(reverse("core:trash"), {"q": query}).context["items"]
    assert [item.deletion.label for item in items] == ["Übersetzung (?)"]
